import fs from "node:fs";
import path from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { DATABASE_FILE } from "../../../src-main/engine/storage/database.ts";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import { scratchFolder } from "../../support/folders.ts";
import { statementPdf } from "../../unit/ledger/support.ts";
import { expectExactPlaces, useScriptedModel } from "./support.ts";

const FILES = {
  "January.pdf": statementPdf(
    ["Account number 40017788", "From 01/01/2025 to 31/01/2025. All amounts are in euro."],
    [
      ["Posted", "Narrative", "Paid in", "Paid out", "Balance"],
      ["02/01/25", "PINE WORKS SALARY", "2,000.00", "", "2,500.00"],
      ["15/01/25", "BIRCH BAKERY CARD 1234", "", "4.50", "2,495.50"],
      ["15/01/25", "BIRCH BAKERY CARD 1234", "", "4.50", "2,491.00"],
      ["28/01/25", "QUINCE CLINIC", "", "300.00", "2,191.00"],
    ],
  ),
  "export.csv": `Account,Booking date,Payee,Reference,Amount,Saldo
****7788,2025-03-28,OWN SAVINGS,TRANSFER,-500.00,4400.00
****7788,2025-03-27,BIRCH BAKERY,CARD 1234,-20.00,4900.00
****7788,2025-03-14,OAK GARAGE,TYRES,-80.00,4920.00
****7788,2025-03-02,PINE WORKS,SALARY,2000.00,5000.00`,
};
const engine = await openTestEngine();
afterAll(() => engine.close());
const folder = await addFiles(engine, FILES);
const ask = (question: string) => engine.call("ask", { question });
const categories = async (own = engine) =>
  (await own.call("categories.list", {})).counterparties.flatMap(({ name, category }) =>
    category ? `${name}: ${category}` : [],
  );

test("statements of two formats are asked as one, and the query runs again, is exported and marks its rows", async () => {
  const answer = await ask("How much did I spend at Birch Bakery?");
  expect(answer.computation).toMatchObject({ figure: "€29.00", ledger: { covers: "part", balance: "agrees" } });
  expect(answer.text).toContain("February 2025 is missing");
  await expectExactPlaces(answer);
  const query = answer.computation?.query ?? { tables: [] };
  expect((await engine.call("tables.query", { query })).value).toBe(29);
  expect((await engine.call("tables.matches", { query, path: path.join(folder, "January.pdf") })).total).toBe(2);
  const { base64 } = await engine.call("tables.export", { query, format: "csv" });
  expect(Buffer.from(base64, "base64").toString()).toContain("February 2025 is missing");
});

test("a file's own columns serve, in a query of that file and in a question", async () => {
  const query = {
    tables: [{ path: path.join(folder, "export.csv") }],
    measure: { of: "sum" as const, column: "Amount" },
  };
  expect(await engine.call("tables.query", { query })).toMatchObject({ value: 1400, of: 4 });
  expect((await ask("What is the highest Saldo?")).computation?.value).toBe(5000);
  expect((await ask("What is the total Paid in?")).computation?.value).toBe(4000);
});

test("a correction changes the next answer, is in a backup, and goes when its only file is forgotten", async () => {
  await engine.call("categories.set", { counterparty: "Quince Clinic", category: "Health" });
  await engine.call("categories.set", { counterparty: "Birch Bakery", category: "Food" });
  expect((await ask("How much did I spend on food?")).computation?.value).toBe(29);
  await engine.call("categories.set", { counterparty: "Oak Garage", category: "Food" });
  expect((await ask("How much did I spend on food?")).computation?.value).toBe(109);
  await engine.call("categories.set", { counterparty: "Oak Garage", category: "" });
  await expect(engine.call("categories.set", { counterparty: "Nobody", category: "Food" })).rejects.toMatchObject({
    code: "not-found",
  });

  const backup = path.join(scratchFolder(), "all.fnb");
  await engine.call("backup.create", { path: backup });
  const restored = await openTestEngine();
  try {
    await restored.call("backup.restore", { path: backup });
    await restored.call("sync", {});
    expect(await categories(restored)).toEqual(["BIRCH BAKERY: Food", "QUINCE CLINIC: Health"]);
  } finally {
    await restored.close();
  }

  await engine.call("files.forget", { paths: [path.join(folder, "January.pdf")] });
  expect(await categories()).toEqual(["BIRCH BAKERY: Food"]);
  expect(fs.readFileSync(path.join(engine.home, DATABASE_FILE), "latin1")).not.toMatch(/quince/i);
});

describe("with a chat model", () => {
  const NO_ROWS = { figure: "Spending, without transfers", rows: [], by: "none", extra: "none", headings: [] };

  test("a follow-up that it restates is computed, and the answer says how it was taken", async () => {
    const text = "How much did I spend in March 2025?";
    await useScriptedModel(engine, { reply: "Lots.", call: { tool: "search", text } });
    const history = [
      { role: "user" as const, text: "Who fitted the tyres?" },
      { role: "assistant" as const, text: "Oak Garage." },
    ];
    const answer = await engine.call("ask", { question: "und der ganze Monat?", history });
    expect(answer).toMatchObject({ computation: { value: 100 }, confidence: { level: "low" } });
    expect(answer.text).toContain(text);
  });

  test("its query that leaves out what was asked about has low confidence", async () => {
    await useScriptedModel(engine, { reply: "Lots.", call: { tool: "compute" }, plan: NO_ROWS });
    const answer = await ask("How much did I spend on knitting wool in March 2025?");
    expect(answer.confidence?.level).toBe("low");
    expect(answer.text).toContain("Nothing in the working stands for");
  });

  test("a list of files that finds none gives way to a search", async () => {
    const reply = "Oak Garage was paid €80.00 for tyres.";
    await useScriptedModel(engine, { reply, call: { tool: "list_files", text: "zeppelins" } });
    expect(await ask("oak garage tyres, any payment there")).toMatchObject({ method: "model", text: reply });
  });
});
