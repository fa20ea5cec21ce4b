import fc from "fast-check";
import { expect, test } from "vitest";
import { typedRows } from "../../../src-main/engine/answer/check/typed-tables.ts";
import { asStatement, isLabel, quotableSentences } from "../../../src-main/engine/answer/source-sentences.ts";
import { splitDocument } from "../../../src-main/engine/library/passages/split.ts";
import { joinStructures, structureFrom } from "../../../src-main/engine/library/passages/structure.ts";
import { unpackRows } from "../../../src-main/engine/library/passages/table-rows.ts";
import { DocumentBuilder } from "../../../src-main/engine/read/base/builder.ts";

/** A string is a paragraph, and a table opens with its header. The passages are as the store gives them back. */
function passagesOf(parts: (string | string[][])[], maxTokens = 500) {
  const builder = new DocumentBuilder();
  for (const part of parts) {
    if (typeof part === "string") builder.add("paragraph", part);
    else {
      const table = builder.table(part[0] ?? []);
      for (const row of part) builder.row(table, row);
    }
  }
  const options = { maxTokens, windowTokens: 512, countTokens: (text: string) => text.split(" ").length };
  return splitDocument(builder.finish("text"), options).map(({ packedRows = [], ...passage }) => ({
    ...passage,
    rows: unpackRows(JSON.parse(JSON.stringify(packedRows)), passage.text, passage.columns),
  }));
}

type Passages = ReturnType<typeof passagesOf>;
const joined = (passages: Passages) => ({
  text: passages.map(({ text }) => text).join(""),
  ...joinStructures(passages),
});
const said = (passages: Parameters<typeof quotableSentences>[0][]) =>
  passages.flatMap(quotableSentences).flatMap((each) => (isLabel(each, []) ? [] : asStatement(each)));
const typed = (text: string) => quotableSentences({ text, rows: typedRows(text) }).map(asStatement);

const HEAD = ["Item", "Notes", "Price"];
const REMARKS = Array.from({ length: 30 }, (_, at) => `Batch ${at} was checked on arrival.`).join(" ");

test("a cell may hold a pipe", () => {
  expect(said(passagesOf([[HEAD, ["Bolts | nuts", "|", "4"]]]))).toEqual(["Item: Bolts | nuts; Notes: |; Price: 4"]);
});

test("prose with pipes is no row, even beside a table that is as wide", () => {
  expect(said(passagesOf([[HEAD, ["Bolts", "New", "4"]], "Home | About | Contact"]))).toEqual([
    "Item: Bolts; Notes: New; Price: 4",
    "Home | About | Contact",
  ]);
});

test("a sparse row keeps its columns, whether or not its text keeps the gaps", () => {
  const wide = Array.from({ length: 40 }, (_, at) => `Week ${at}`);
  const row = wide.map((_, at) => ({ 0: "Ada", 31: "7" })[at] ?? "");
  expect(said(passagesOf([[wide, row]]))).toEqual(["Week 0: Ada; Week 31: 7"]);
  expect(said(passagesOf([[HEAD, ["", "New", ""]]]))).toEqual(["Notes: New"]);
});

test("two tables in one passage each have their own columns", () => {
  const passages = passagesOf([
    [HEAD, ["Bolts", "New", "4"]],
    [
      ["Town", "Shop", "Staff"],
      ["Leeds", "East", "9"],
    ],
  ]);
  expect(passages).toHaveLength(1);
  expect(said(passages)).toEqual(["Item: Bolts; Notes: New; Price: 4", "Town: Leeds; Shop: East; Staff: 9"]);
});

test("a row is one statement, though a cell holds several sentences", () => {
  expect(said(passagesOf([[HEAD, ["Bolts", "They rust. Keep them dry.", "4"]]]))).toEqual([
    "Item: Bolts; Notes: They rust. Keep them dry.; Price: 4",
  ]);
});

test("each sentence of a very long cell has its column and its row's label", () => {
  const statements = said(passagesOf([[HEAD, ["Bolts", REMARKS, "4"]]]));
  expect(statements).toHaveLength(31);
  expect(statements[7]).toBe("Item: Bolts; Notes: Batch 7 was checked on arrival.");
  expect(statements.at(-1)).toBe("Item: Bolts; Price: 4");
});

test("a row that is cut between passages has its columns in each, and is whole when they are joined", () => {
  const table = [HEAD, ["Bolts", REMARKS, "4"], ["Nuts", "New", "2"]];
  const passages = passagesOf([table], 40);
  expect(passages.length).toBeGreaterThan(3);
  expect(said(passages.slice(2, 3))[0]).toMatch(/^Notes: Batch \d+ was checked/);
  expect(said(passages).at(-2)).toMatch(/Price: 4$/);
  expect(said([joined(passages)])).toEqual(said(passagesOf([table])));
});

test("a part of a passage keeps the rows that it holds", () => {
  const [passage] = passagesOf([[HEAD, ["Bolts", "New", "4"], ["Nuts", "Old", "2"], ["Pins", "Bent", "1"]]]);
  if (!passage) throw new Error("No passage");
  const [start, end] = [passage.text.indexOf("Nuts"), passage.text.indexOf("\nPins")];
  const part = { text: passage.text.slice(start, end), ...structureFrom(start, passage) };
  expect(said([part])).toEqual(["Item: Nuts; Notes: Old; Price: 2"]);
});

test("any table's cells come back from its passages, however it is cut", () => {
  const word = fc.constantFrom("|", "a", "Bolt.", "4", "x|y", "Ünï", "😀");
  const cell = fc.array(word, { maxLength: 12 }).map((words) => words.join(" "));
  const row = fc.tuple(cell, cell, cell.filter(Boolean));
  fc.assert(
    fc.property(fc.array(row, { maxLength: 8 }), fc.integer({ min: 8, max: 60 }), (body, maxTokens) => {
      const { text, rows = [] } = joined(passagesOf([[HEAD, ...body]], maxTokens));
      const found = rows.map(({ cells }) => cells.map(({ start, end, column }) => [column, text.slice(start, end)]));
      expect(found).toEqual([HEAD, ...body].map((cells) => [...cells.entries()].filter(([, each]) => each)));
    }),
    { seed: 1, numRuns: 200 },
  );
});

test.each([
  ["| Item | Price |\n|---|--:|\n| A \\| B | 4 |", "Item: A \\| B; Price: 4"],
  ["Item|Notes|Price\r\n-|-|-\r\nBolts||4", "Item: Bolts; Price: 4"],
  [" |  | Fiscal\n | 2019 | 2018\nSales | 5 | 4", "Sales; 2019: 5; Fiscal 2018: 4"],
  ["2019 | 2018\nSales | 5 | 4", "Sales; 2019: 5; 2018: 4"],
  ["Name | Ada\nTown | Leeds", "Town; Leeds"],
  ["Bolts | 4", "Bolts; 4"],
  ["See Home | About for more.", "See Home | About for more."],
  ["Then |x| is small.\nAnd |y| is not.", "And |y| is not."],
  ["```\nls | wc\nps | head", "ps | head"],
])("a table that is typed into a plain text is read as one: %j", (text, last) => {
  expect(typed(text).at(-1)).toBe(last);
});
