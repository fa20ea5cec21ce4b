import { afterAll, expect, test } from "vitest";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import { csv } from "../../unit/tables/support.ts";
import { useScriptedModel } from "./support.ts";

let balance = 1000;
function statement(header: string[], month: string, slip = 0) {
  const entries = [
    ["01", "HARBOUR PAYROLL", 2000],
    ["05", "OAKLANE RENT", -800],
    ["12", "BEANERY", -12.5],
    ["20", "TRANSFER TO OWN SAVINGS", -300],
    ["28", "BEANERY", -7.5],
  ] as const;
  const rows = entries.map(([day, text, amount], at) => {
    balance += amount + (at === 3 ? slip : 0);
    const sides = amount > 0 ? [amount.toFixed(2), ""] : ["", (-amount).toFixed(2)];
    return [`2025-${month}-${day}`, text, ...sides, balance.toFixed(2)];
  });
  return csv([header, ...rows]);
}
const [OLD, NEW] = [
  ["Date", "Details", "Paid in", "Paid out", "Balance"],
  ["Booked", "Narrative", "Credit", "Debit", "Balance"],
];

const engine = await openTestEngine();
afterAll(() => engine.close());
await addFiles(engine, {
  "a.csv": statement(OLD, "01"),
  "b.csv": statement(NEW, "02"),
  "c.csv": statement(NEW, "03", 40),
});
const ask = (question: string) => engine.call("ask", { question, fresh: true });

test.each([
  ["total income in 2025", 6000],
  ["How much did I spend in February?", 820],
  ["what has beanery cost me", 60],
  ["total for beanery over 2025", 60],
  ["How much did I pay to own savings in January?", 300],
])("%s", async (question, value) => {
  expect((await ask(question)).computation?.value).toBe(value);
});

test("a period that no statement covers gets no figure", async () => {
  const answer = await ask("How much did I spend in June 2025?");
  expect(answer).toMatchObject({
    found: false,
    text: expect.stringContaining("Your statements don't cover June 2025"),
  });
  expect(answer.computation).toBeUndefined();
});

test("what was paid is not given for what was invoiced", async () => {
  expect((await ask("How much has Oaklane invoiced me in all?")).computation).toBeUndefined();
});

test("the confidence is low only for the statement that disagrees with its balance", async () => {
  expect((await ask("How much did I spend in March?")).confidence?.level).toBe("low");
  expect((await ask("How much did I spend in January?")).confidence?.level).toBe("high");
});

test("a chat model is given the sums of the rows that a question names", async () => {
  const prompts = await useScriptedModel(engine, "Vierzig.");
  await ask("Was hat mich Beanery von Januar bis Februar gekostet?");
  expect(prompts[0]).toMatch(
    /The 4 rows of the account whose Description is BEANERY from January .* 40.00 of Money out/,
  );
});

test("a chat model sorts spending under the user's own headings", async () => {
  const query = { figure: "Spending, without transfers", rows: [], by: "Category", extra: "none" };
  const plan = (prompt: string) =>
    prompt.startsWith("You sort")
      ? Object.fromEntries(
          [...prompt.matchAll(/^(\d+)\. (.*)/gm)].map(([, at, line = ""]) => [
            at,
            /RENT/.test(line) ? "rent" : "coffee",
          ]),
        )
      : { ...query, headings: ["rent", "coffee"] };
  await useScriptedModel(engine, { reply: "Lots.", call: { tool: "compute" }, plan });
  expect((await ask("Sort my outlay under rent and coffee")).computation?.rows).toEqual([
    ["rent", 2400],
    ["coffee", 60],
  ]);
});
