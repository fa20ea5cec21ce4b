import { expect, test } from "vitest";
import { csv, openTable } from "./support.ts";

const outlay = await openTable({
  "outlay.csv": csv([
    ["Category", "Amount"],
    ["Travel", "-£300.00"],
    ["Travel", "-£100.00"],
    ["Groceries", "-£40.00"],
    ["Groceries", "-£30.00"],
    ["Groceries", "-£30.00"],
    ["Wages", "£900.00"],
  ]),
});
const orders = await openTable({
  "book.csv": csv([
    ["Order date", "Customer", "Region", "Revenue", "Due"],
    ["2025-01-05", "Alpha", "West", 100, "2025-02-05"],
    ["2025-01-05", "Alpha", "West", 300, ""],
    ["2025-02-07", "Beta", "West", 200, "2025-03-07"],
    ["2025-03-09", "Beta", "East", 700, "2025-04-09"],
  ]),
});

test("amounts below zero are compared by their size", async () => {
  const { computation } = await outlay.ask("How much more went on travel than on groceries?");
  expect(computation).toMatchObject({ value: 300, caveats: [] });
  expect(computation?.rows.flat()).toEqual(["Travel", 400, "Groceries", 100]);
});

test("a share that names neither rows nor an amount gives both", async () => {
  const { computation } = await outlay.ask("What share went on travel?");
  expect(computation?.value).toBe(80);
  expect(computation?.caveats.join()).toMatch(/could also mean .*Count of rows.*: 40%/);
  expect((await outlay.ask("What share of rows is travel?")).computation?.caveats).toEqual([]);
});

test("a column's name that may be a condition or not is asked about, with both figures", async () => {
  const { understanding } = await orders.ask("What is the total due from Alpha?");
  expect(understanding).toMatchObject({
    isAmbiguous: true,
    problem: expect.stringMatching(/filled in .*: 100\..*Alpha: 400\./),
  });
  expect((await orders.ask("What is the total due from Beta?")).computation?.value).toBe(900);
});

test("a mean per row is one figure, and one per customer names its other reading", async () => {
  const { computation } = await orders.ask("Mean revenue per order in the West");
  expect(computation).toMatchObject({ value: 200, caveats: [] });
  expect((await orders.ask("Mean revenue per customer")).computation?.caveats.join()).toContain("mean of those: 650");
});

test("a period outside the table gets no figure", async () => {
  const { understanding } = await orders.ask("How many orders were there in 2019?");
  expect(understanding?.problem).toContain("Its rows are from 5 January 2025 to 9 March 2025");
});

test("a running balance is never added up, and customers' balances are", async () => {
  const sheet = (balances: number[]) =>
    openTable({
      "a.csv": csv([
        ["Name", "Change", "Balance"],
        ...balances.map((each, at) => [`N${at}`, [50, -20, 70, 15][at] ?? 0, each]),
      ]),
    });
  const { understanding } = await (await sheet([150, 130, 200, 215])).ask("What is the total balance?");
  expect(understanding?.problem).toContain("running balance, so its sum means nothing. It closed at 215.");
  expect((await (await sheet([10, 400, 35, 5])).ask("What is the total balance?")).computation?.value).toBe(450);
});
