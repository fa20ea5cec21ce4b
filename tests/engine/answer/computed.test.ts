import fs from "node:fs";
import path from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import type { InputOf } from "../../../src-shared/contract/index.ts";
import { documentText } from "../../../src-shared/document-text.ts";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import { makePdf } from "../../support/pdf.ts";
import { csv } from "../../unit/tables/support.ts";
import { askWithEvents, citationsOf, expectExactPlaces, FILES, useScriptedModel } from "./support.ts";

const two = (number: number) => String(number).padStart(2, "0");
const statements = Array.from({ length: 12 }, (_, month) => [
  `statements/${two(month + 1)}.csv`,
  csv([
    ["Date", "Payee", "Category", "Amount"],
    ...Array.from({ length: 20 }, (_, day) => [
      `2025-${two(month + 1)}-${two(day + 1)}`,
      ...(day % 4 ? ["Corner Shop", "Groceries", "-£10.50"] : ["Landlord", "Rent", "-£100.00"]),
    ]),
  ]),
]);
const members = csv([
  ["Name", "Section", "Gender", "Fee"],
  ...Array.from({ length: 900 }, (_, at) => [
    `Member ${at} *x* | <b>`,
    at % 3 ? "Tennis" : "Rowing",
    at % 2 ? "F" : "M",
    10 + (at % 7),
  ]),
]);
const deliveries = [
  ["Crate", "Depot", "Weight"],
  ...Array.from({ length: 24 }, (_, at) => [`C-${at + 10}`, at % 2 ? "Hull" : "Bath", `${at + 10}.5`]),
];

const engine = await openTestEngine();
afterAll(() => engine.close());
const folder = await addFiles(engine, {
  ...FILES,
  ...Object.fromEntries(statements),
  "members.csv": members,
  "faq.csv": csv([
    ["Question", "Answer"],
    ["How many days of leave do I get?", "You get 28 days of paid leave a year."],
    ["Where can I park my bicycle?", "There is a rack behind the main building."],
  ]),
  "deliveries.pdf": makePdf([
    {
      texts: deliveries.flatMap((cells, row) =>
        cells.map((text, column) => ({
          text,
          x: 72 + column * 140,
          y: 80 + row * 20,
          font: row === 0 ? ("bold" as const) : undefined,
        })),
      ),
    },
  ]),
});
const ask = (question: string, more: Partial<InputOf<"ask">> = {}) => engine.call("ask", { question, ...more });
const MEMBERS = [{ path: path.join(folder, "members.csv") }];

test("twelve statements are added up as one, with the working and a citation of each", async () => {
  const { answer, streamed } = await askWithEvents(engine, { question: "How much did I spend on groceries in 2025?" });
  expect(answer).toMatchObject({
    method: "computed",
    found: true,
    confidence: { level: "high" },
    coverage: { read: 240, of: 240, unit: "rows" },
    steps: [expect.stringMatching(/^Searching/), "Computing from 12 files"],
    computation: {
      value: 1890,
      matched: 180,
      description:
        "Sum of Money out where Category is Groceries and Date is in 2025 and Kind is payment: 180 of 240 rows",
    },
  });
  expect(answer.text).toMatch(/^\*\*£1,890.00\*\*\n\nSum of Money out/);
  expect(streamed).toBe(answer.text);
  expect(citationsOf(answer).map(({ row }) => row)).toEqual(Array(12).fill(3));
  await expectExactPlaces(answer);
});

test("the rows that a result rests on are found in their file", async () => {
  const { computation } = await ask("How much rent did I pay in March?");
  const file = path.join(folder, "statements/03.csv");
  const { stretches, total } = await engine.call("tables.matches", {
    query: computation?.query ?? { tables: [] },
    path: file,
  });
  const text = documentText((await engine.call("documents.blocks", { path: file })).blocks);
  expect(total).toBe(5);
  expect(stretches.map(({ start, end }) => text.slice(start, end))).toEqual(
    [1, 5, 9, 13, 17].map((day) => `2025-03-${two(day)} | Landlord | Rent | -£100.00`),
  );
});

test("a table in a PDF is computed from, and cited by its page", async () => {
  const answer = await ask("What is the total weight for the Hull depot?");
  expect(answer.computation).toMatchObject({ value: 270, matched: 12 });
  expect(citationsOf(answer)).toMatchObject([{ page: 1 }]);
});

test("a list has every row, as text, and says where it is cut", async () => {
  const rowers = await ask("Which members are in Rowing?");
  expect(rowers.text.match(/Member \d+ \\\*x\\\* \\\| \\<b>/g)).toHaveLength(300);
  const players = await ask("List the members in Tennis");
  expect(players.text).toContain("The first 500 of 600 rows are shown");
  const { base64 } = await engine.call("tables.export", {
    query: players.computation?.query ?? { tables: [] },
    format: "csv",
  });
  expect(Buffer.from(base64, "base64").toString().trim().split("\r\n")).toHaveLength(601);
});

test.each(["a chat", "the caller's history"])("follow-ups carry on from the last query, in %s", async (keeper) => {
  const chatId = keeper === "a chat" ? (await engine.call("chats.create", {})).id : undefined;
  const history: { role: "user" | "assistant"; text: string }[] = [];
  const next = async (question: string) => {
    const answer = await ask(question, chatId ? { chatId } : { history });
    history.push({ role: "user", text: question }, { role: "assistant", text: answer.text });
    return answer;
  };
  await next("How much did I spend on groceries?");
  expect((await next("and in March?")).computation).toMatchObject({ value: 157.5, matched: 15 });
  expect((await next("what about rent?")).computation?.value).toBe(500);
  expect((await next("Break that down by day")).computation?.rows).toHaveLength(5);
  expect((await next("What does error E119 mean?")).text).toContain("pressure is low");
});

test("a word that is not understood stops the calculation", async () => {
  const answer = await ask("How many women are in the Rowing section?");
  expect(answer).toMatchObject({
    found: false,
    method: "reply",
    proposal: { where: [{ column: "Section", values: ["Rowing"] }] },
  });
  expect(answer.text).toContain("I can't tell what “women” means in members.csv");
  expect(answer.computation).toBeUndefined();
});

test("a list is left to search, with a word on what was not understood", async () => {
  const answer = await ask("Which members in Rowing are coxes?");
  expect(answer.computation).toBeUndefined();
  expect(answer.notice).toContain("“coxes” means in members.csv, so other rows may fit too");
});

test("where two tables fit it asks, and takes a name for the answer", async () => {
  const { id: chatId } = await engine.call("chats.create", {});
  expect((await ask("How many records are there?", { chatId })).text).toMatch(/More than one table fits.*members\.csv/);
  expect((await ask("members.csv", { chatId })).computation?.value).toBe(900);
  expect(
    (await ask("How many records are there?", { filter: { paths: [path.join(folder, "statements")] } })).computation
      ?.value,
  ).toBe(240);
});

test.each([
  ["How much is the rent for the flat?", "900 euros"],
  ["How many days of leave do I get?", "28 days"],
  ["How many days of notice must the tenant give?", "sixty days"],
])("“%s” is still for search", async (question, words) => {
  const answer = await ask(question);
  expect(answer.method).toBe("quotes");
  expect(answer.text).toContain(words);
});

test("a query can be given, but not for another library's table or one outside the filter", async () => {
  const query = { tables: MEMBERS, measure: { of: "max" as const, column: "fee" } };
  expect((await ask("Highest fee", { query })).computation?.value).toBe(16);
  expect((await ask("Which crate has the highest weight?")).text).toMatch(/^\*\*C-33: 33.5\*\*/);
  await engine.call("libraries.create", { name: "other" });
  await expect(engine.call("tables.query", { library: "other", query })).rejects.toMatchObject({ code: "not-found" });
  await expect(ask("Highest fee", { query, filter: { types: ["md"] } })).rejects.toMatchObject({ code: "not-found" });
  const mixed = { tables: [...MEMBERS, { path: path.join(folder, "faq.csv") }] };
  await expect(engine.call("tables.query", { query: mixed })).rejects.toThrow("different columns");
});

describe("with a chat model", () => {
  const question = "How many women are in the Rowing section?";
  const call = { tool: "compute" };
  const plan = { figure: "Count of rows", rows: ["Section is Rowing", "Gender is F"], by: "none", extra: "none" };
  const planned = async (asked: string, choices: object, more: Partial<InputOf<"ask">> = {}) => {
    const prompts = await useScriptedModel(engine, { reply: "Lots.", call, plan: { ...plan, ...choices } });
    return Object.assign(await ask(asked, { fresh: true, ...more }), { prompts });
  };

  test("what the rules understand is not put to it", async () => {
    const { computation, prompts } = await planned("How many members are in Rowing?", {});
    expect([computation?.value, prompts.length, prompts.plans.length]).toEqual([300, 0, 0]);
  });

  test("it chooses among the table's own values, in one request", async () => {
    const answer = await planned(question, {});
    expect(answer.prompts.plans).toEqual([expect.stringContaining('- "Gender": "M", "F"')]);
    expect(answer).toMatchObject({ confidence: { level: "medium" }, computation: { value: 150 } });
    expect(answer.text).toContain("where Section is Rowing and Gender is F");
  });

  test("it plans in any language, and must use the question's numbers", async () => {
    const asked = "Wie viele Frauen im Rowing zahlen über 15 Euro?";
    expect((await planned(asked, {})).computation).toBeUndefined();
    const { computation } = await planned(asked, { rows: [...plan.rows, "Fee is above 15"] });
    expect(computation?.description).toMatch(/Gender is F and Fee is above 15: 21 of/);
  });

  test("it compares and ranks", async () => {
    const rows = ["Section is Tennis", "Section is Rowing"];
    expect((await planned("Tennis gegen Rowing?", { rows, extra: "difference" })).computation?.value).toBe(300);
    const top = await planned("Welche Section ist am größten?", { rows: [], by: "Section", extra: "top 1" });
    expect(top.computation?.rows).toEqual([["Tennis", 600]]);
  });

  test("a condition that it leaves out of a breakdown is not put back", async () => {
    const choices = { figure: "Sum of Fee", rows: [], by: "Section" };
    const { computation } = await planned("Total fees of Rowing alongside the remaining sections", choices);
    expect(computation).toMatchObject({ matched: 900, rowCount: 2 });
  });

  test("a word that changes nothing in its query is named, and the confidence is low", async () => {
    const answer = await planned("How many folks are in the Rowing section?", { rows: ["Section is Rowing"] });
    expect(answer).toMatchObject({ computation: { value: 300 }, confidence: { level: "low" } });
    expect(answer.text).toContain("Nothing in the working stands for “folks”");
  });

  test("where the model calls no tool, it has the sums of the rows", async () => {
    const prompts = await useScriptedModel(engine, { reply: "Viel." });
    await ask("Was zahlt Rowing an Fee?");
    expect(prompts[0]).toContain("The 300 rows of members.csv whose Section is Rowing come to 3,899 of Fee.");
  });

  test.each([
    ["makes up a value", { rows: ["Section is Rowing", "Gender is Woman"] }],
    ["loses a value that the question names", { rows: ["Gender is F"] }],
    ["sets conditions that no row meets", { rows: ["Section is Rowing", "Section is not Rowing"] }],
    ["says that the table can't answer", { figure: "none" }],
  ])("no figure is computed if it %s", async (_, choices) => {
    expect((await planned(question, choices)).computation).toBeUndefined();
  });
});

test("a changed file gives the new figure", async () => {
  fs.appendFileSync(path.join(folder, "members.csv"), "\nLate joiner,Rowing,F,12");
  await engine.call("sync", {});
  expect((await ask("How many members are in Rowing?")).computation?.value).toBe(301);
});

test("the items of an invoice are not counted as invoices", async () => {
  const items = Array.from({ length: 24 }, (_, at) => `| Bolt M${at + 3} | Steel | £${at + 1}.00 |`);
  const invoice = ["# Invoice", "", "| Item | Material | Amount |", "| --- | --- | --- |", ...items].join("\n");
  await addFiles(engine, { "invoice.md": invoice }, "Bolts");
  const counted = async (question: string) => (await engine.call("ask", { library: "Bolts", question })).computation;
  expect(await counted("How many invoices are there?")).toBeUndefined();
  expect(await counted("How many items are on the invoice?")).toMatchObject({ value: 24 });
});

test("a follow-up still names the table that was not used", async () => {
  const own = csv([
    ["Tool", "Cost"],
    ["Adobe", "£50"],
    ["Adobe", "£55"],
    ["Figma", "£12"],
    ["Figma", "£13"],
  ]);
  const other = csv([
    ["Vendor", "Amount"],
    ["Adobe Systems", "£9"],
    ["Adobe Systems", "£8"],
    ["Zoom", "£7"],
  ]);
  await addFiles(engine, { "tools.csv": own, "card.csv": other }, "Tools");
  const { id: chatId } = await engine.call("chats.create", { library: "Tools" });
  const next = (question: string) => engine.call("ask", { library: "Tools", chatId, question });
  for (const question of ["What is the total cost for Adobe?", "and figma?"]) {
    const { text, confidence } = await next(question);
    expect([text, confidence?.level]).toEqual([expect.stringContaining("card.csv fits the question too"), "medium"]);
  }
});

test("a chat model chooses between two readings", async () => {
  const rows = [
    ["Client", "Amount", "Due"],
    ["Alpha", 100, "2025-02-05"],
    ["Alpha", 300, ""],
    ["Beta", 50, "2025-03-07"],
  ];
  await addFiles(engine, { "owed.csv": csv(rows) }, "Owed");
  const asked = () => engine.call("ask", { library: "Owed", question: "What is the total due from Alpha?" });
  expect(await asked()).toMatchObject({ found: false, text: expect.stringMatching(/: 100\..*: 400\./) });
  const plan = { calculation: "Sum of Amount where Client is Alpha: 2 of 3 rows" };
  await useScriptedModel(engine, { reply: "Lots.", call: { tool: "compute" }, plan });
  expect(await asked()).toMatchObject({ computation: { value: 400 }, confidence: { level: "medium" } });
});
