import path from "node:path";
import { read, utils } from "@e965/xlsx";
import { afterAll, expect, test } from "vitest";
import { readFile } from "../../../src-main/engine/read/read-file.ts";
import { documentText } from "../../../src-shared/document-text.ts";
import { STARTING_COLUMNS, TONE_COLUMN } from "../../../src-shared/starting-columns.ts";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import { INVOICES, LEASES } from "../../support/invoices.ts";
import { makePdf } from "../../support/pdf.ts";
import { useScriptedModel } from "../answer/support.ts";
import { LAW, pick, picking, RENT, valuesOf } from "./support.ts";

const engine = await openTestEngine();
afterAll(() => engine.close());
const folder = await addFiles(engine, { ...INVOICES, ...LEASES, "Invoices/torn.pdf": "%PDF-1.4 torn" });
const [invoices, leases] = ["Invoices", "Leases"].map((name) => ({ paths: [path.join(folder, name)] }));
const elm = { paths: [path.join(folder, "Leases", "elm.md")] };

test("with no model a cell is narrowed to its value, and a blank differs from a file that can't be read", async () => {
  const events = [];
  const request = { columns: STARTING_COLUMNS.Invoices ?? [], filter: invoices };
  const reply = await engine.call("extract", request, { onEvent: (event) => events.push(event) });
  expect(valuesOf(reply)).toEqual({
    "alder-1041.txt": ["Alder Timber Ltd", "Not stated", "A-1041", "4 March 2025", "3 April 2025", "£1,200.00"],
    "alder-1077.txt": ["Alder Timber Ltd", "Not stated", "A-1077", "19 May 2025", "18 June 2025", "£300.00"],
    "brook-88.md": ["Brook Plumbing", "Not stated", "88", "January 12, 2025", "Not stated", "£95.50"],
    "cove-2.html": ["Cove Glass", "Not stated", "Not stated", "2025-02-27", "2025-03-29", "£2,040.00"],
    "torn.pdf": Array(6).fill("Could not be read"),
  });
  expect(events.filter(({ type }) => type === "row").map(({ type: _, ...row }) => row)).toEqual(reply.rows);
  for (const { path: file, cells } of reply.rows.slice(0, -1)) {
    const text = documentText((await readFile(file, { modelFolder: "" })).blocks);
    for (const { value, citations } of cells.filter(({ found }) => found)) {
      expect(citations).toMatchObject([{ path: file, quote: expect.stringContaining(value) }]);
      expect(text.slice(citations[0]?.start, citations[0]?.end)).toBe(citations[0]?.quote);
    }
  }
});

test("a type follows from the question, and a choice must be named", async () => {
  const columns = [
    LAW,
    { name: "Notice", question: "How much notice is needed?" },
    { name: "Land", question: LAW.question, type: "choice" as const, choices: ["Ireland", "Wales"] },
  ];
  expect(valuesOf(await engine.call("extract", { columns, filter: leases }))).toEqual({
    "elm.md": ["Ireland", "sixty (60) days", "Ireland"],
    "mill.md": ["Scotland", "Three months", "The law of Scotland governs this lease."],
    "quay.md": ["Not stated", "Not stated", "Not stated"],
  });
});

test("a value deep in a long file is found, with its page", async () => {
  const pages = Array.from({ length: 40 }, (_, at) => `Shelf ${at + 1} holds crates. The keeper counts them weekly.`);
  const pdf = makePdf(pages.with(32, "A deposit of $4,500 is held by the bank."));
  await addFiles(engine, { "long.pdf": pdf }, "Long");
  const columns = [{ name: "Deposit", question: "How much is the deposit?" }];
  const { rows } = await engine.call("extract", { library: "Long", columns });
  expect(rows[0]?.cells).toMatchObject([{ value: "$4,500", typed: 4500, unit: "$", citations: [{ page: 33 }] }]);
});

test("a model's value is checked against its quote, and is kept for that model alone", async () => {
  const prompts = await useScriptedModel(engine, { reply: "", plan: picking(/€[\d,]+/) });
  const request = { columns: [RENT], filter: leases };
  const { rows } = await engine.call("extract", request);
  expect(rows.map(({ cells: [cell] }) => [cell?.typed, cell?.by, cell?.warning])).toEqual(
    [900, 1150, 780].map((rent) => [rent, "model", undefined]),
  );
  await engine.call("extract", { ...request, columns: [{ ...RENT, name: "Renamed" }] });
  expect(prompts.plans).toHaveLength(3);
  expect((await engine.call("extract", { ...request, quotesOnly: true })).rows[0]?.cells[0]?.by).toBe("quotes");

  const cellFor = async (question: string, plan: object) => {
    prompts.script.plan = plan;
    return (await engine.call("extract", { columns: [{ ...RENT, question }], filter: elm })).rows[0]?.cells[0];
  };
  expect(await cellFor("What is the rent?", picking(/€900/, "€950"))).toMatchObject({
    value: "€950",
    warning: "Its quote does not hold this value.",
  });
  expect(await cellFor("What is paid?", picking(/cat/, "$900.00"))).toMatchObject({
    value: "€900",
    citations: [{ quote: "The rent is €900 a month." }],
    warning: undefined,
  });
  expect(await cellFor("How much is the deposit?", picking(/deposit/))).toMatchObject({ state: "blank" });
});

test("a model reads a short file whole, once for all columns, and a value may rest on two sentences", async () => {
  const text = "The landlord lets the barn.\n\nThe rent is €400.\n\nHeating adds €35.\n\nSwallows nest in the loft.";
  await addFiles(engine, { "barn.txt": text }, "Barn");
  const plan = {
    q1: { value: "€400 plus €35", from: [2, 3] },
    q2: { value: "No", from: [1] },
    q3: { value: "Swallows", from: [4] },
  };
  const prompts = await useScriptedModel(engine, { reply: "", plan });
  const questions = ["What does it cost?", "Is smoking allowed?", "What wildlife is there?"];
  const columns = questions.map((question) => ({ name: question, question }));
  const { rows } = await engine.call("extract", { library: "Barn", columns });
  expect(prompts.plans).toHaveLength(1);
  expect(rows[0]?.cells.map(({ value, warning, citations }) => [value, warning, citations.length])).toEqual([
    ["€400 plus €35", undefined, 2],
    ["", undefined, 0],
    ["Swallows", undefined, 1],
  ]);
});

test("a contract's value is its amendment's, and a clause's number is no term", async () => {
  const parties = 'between Fenwick Pumps Ltd (the "Supplier") and Orchard Dairies Ltd (the "Buyer")';
  const files = {
    "supply.txt": `Supply Agreement\n\nThis Supply Agreement is made on 4 March 2021 ${parties}.\n\n3. Term of the agreement\n\nThis agreement runs for two years.\n\nThe fee is £900.\n\nThis is the entire agreement between the parties.`,
    "change.txt": `Amendment to the Supply Agreement\n\nThis amendment of 9 June 2022 amends the Supply Agreement dated 4 March 2021 ${parties}.\n\nThe fee is £950.`,
  };
  await addFiles(engine, files, "Supply");
  const columns = [...STARTING_COLUMNS.Contracts.slice(0, 3), { name: "Fee", question: "What is the fee?" }];
  const reply = await engine.call("extract", { library: "Supply", columns, quotesOnly: true });
  expect(valuesOf(reply)["supply.txt"]).toEqual([
    "Fenwick Pumps Ltd and Orchard Dairies Ltd",
    "4 March 2021",
    "two years",
    "£950",
  ]);
  expect(reply.rows[1]?.cells[3]).toMatchObject({
    reason: "As amended by change.txt.",
    citations: [{ quote: "The fee is £950." }, { quote: "The fee is £900." }],
  });
});

test("a server that keeps to no schema leaves the cells to the files' own words", async () => {
  await useScriptedModel(engine, "Anything.");
  const { rows } = await engine.call("extract", { columns: [RENT, TONE_COLUMN], filter: elm });
  expect(rows[0]?.cells).toMatchObject([
    { value: "€900", by: "quotes" },
    { state: "failed", warning: expect.stringContaining("response_format") },
  ]);
});

test("a tone covers the whole file, and needs a chat model", async () => {
  const plain = Array.from({ length: 150 }, (_, at) => `The parcel passed depot ${at}.`).join(" ");
  const [glad, cross] = ["I was delighted at first.", "In the end I was furious."];
  await addFiles(engine, { "both.txt": `${glad} ${plain} ${cross}`, "late.txt": `${plain} ${cross}` }, "Reviews");
  const request = { library: "Reviews", columns: [TONE_COLUMN] };
  expect((await engine.call("extract", request)).rows[0]?.cells[0]?.warning).toContain("needs a chat model");

  const plan = (prompt: string) => {
    const { value, sentence } = pick(/delighted|furious/)(prompt);
    const [tone, emotion] = { delighted: ["positive", "joy"], furious: ["negative", "anger"] }[value] ?? [
      "neutral",
      "none",
    ];
    return { tone, emotion, sentence: sentence || 1, reason: `It is ${tone}.` };
  };
  await useScriptedModel(engine, { reply: "", plan });
  expect((await engine.call("extract", request)).rows.map(({ cells }) => cells[0])).toMatchObject([
    { value: "Mixed", citations: [{ quote: glad }, { quote: cross }] },
    { value: "Negative", emotion: "anger", reason: "It is negative.", citations: [{ quote: cross }] },
  ]);
});

test("an export has typed values beside their quotes, and no text becomes a formula", async () => {
  await addFiles(engine, { "a.txt": "Payee: =cmd|calc\n\nTotal: $12.50\n\nDate: 4 March 2025" }, "Hostile");
  const columns = [
    { name: "=Payee", question: "What is the payee?" },
    { name: "Total", question: "What is the total?" },
    { name: "Day", question: "What is the date?" },
    { name: "Cat", question: "Is there a cat?" },
  ];
  const bytesOf = async (format: "csv" | "xlsx") =>
    Buffer.from(
      (await engine.call("extract", { library: "Hostile", columns, export: format })).spreadsheet?.base64 ?? "",
      "base64",
    );
  const sheet = read(await bytesOf("xlsx")).Sheets.Result ?? {};
  expect(utils.sheet_to_json(sheet)).toMatchObject([
    { Total: 12.5, "Total: unit": "$", "Total: quote": "Total: $12.50", Day: 45_720, "Cat: note": "Not stated." },
  ]);
  expect(Object.values(sheet).filter((cell) => cell.f)).toEqual([]);
  expect((await bytesOf("csv")).toString()).toContain(`"'=Payee"`);
});

test("bad columns and too many files are refused with the cause", async () => {
  const refusals = [
    [{ columns: [RENT, RENT] }, /same name/],
    [{ columns: [{ ...LAW, type: "choice" as const }] }, /two choices/],
    [{ columns: [RENT], mostFiles: 3 }, /8 files.*Narrow it/],
  ] as const;
  for (const [request, message] of refusals) await expect(engine.call("extract", request)).rejects.toThrow(message);
});
