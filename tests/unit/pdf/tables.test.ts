import { expect, test } from "vitest";
import { makePdf, type PdfPage, type PdfText, rectangle, ruling, textLines } from "../../support/pdf.ts";
import { read, texts } from "./support.ts";

const readPage = (page: PdfPage) => read(makePdf([page]));
/** A line of cells, at these edges. An empty one is not drawn. */
const line = (xs: number[], y: number, ...cells: string[]): PdfText[] =>
  cells.flatMap((text, at) => (text ? { text, x: xs[at] + 4, y } : []));
const lines = (xs: number[], y: number, rows: string[][]) =>
  rows.flatMap((cells, at) => line(xs, y + 16 * at, ...cells));

test("an empty cell keeps its place, so a debit can't read as a credit", async () => {
  const rows = [
    ["Date", "Details", "Debit", "Credit"],
    ["3 May", "Mooring", "40.00", ""],
    ["9 May", "Refund", "", "15.00"],
  ];
  const expected = ["Date | Details | Debit | Credit", "3 May | Mooring | 40.00 |", "9 May | Refund | | 15.00"];
  const xs = [72, 150, 300, 380, 460];
  expect(texts(await readPage({ texts: lines(xs, 200, rows) }))).toEqual(expected);
  // As on a statement, where only the columns and the header are ruled.
  expect(texts(await readPage({ texts: lines(xs, 200, rows), under: ruling(xs, [188, 204, 300]) }))).toEqual(expected);
});

test("rules tell wrapped cells from rows, a header from its caption, and the columns under a group", async () => {
  const xs = [72, 200, 330, 420];
  const document = await readPage({
    texts: [
      { text: "Berths let in the season", x: 190, y: 182 },
      ...line(xs, 200, "Boat", "Owner"),
      ...line(xs, 216, "", "Name", "Paid"),
      ...lines(xs, 232, [
        ["Grey Heron", "Northern Salvage", "Yes"],
        ["Of Leith", "Company", ""],
        ["Tern", "Ada Holm", "No"],
      ]),
    ],
    under: [
      ...ruling([72, 200, 420], [188, 220, 252, 268]),
      rectangle(200, 204, 220, 0.5),
      rectangle(330, 204, 0.5, 64),
    ],
  });
  expect(texts(document)).toEqual([
    "Berths let in the season",
    "Boat | Owner Name | Owner Paid",
    "Grey Heron Of Leith | Northern Salvage Company | Yes",
    "Tern | Ada Holm | No",
  ]);
  expect(document.tables).toEqual([{ columns: ["Boat", "Owner Name", "Owner Paid"] }]);
});

test("rows of words above the first figure are no part of the header", async () => {
  const rows = [
    ["Port", "Pilot", "Cranes"],
    ["Leith", "Yes", "none"],
    ["Oban", "No", "none"],
    ["Wick", "Yes", "4"],
  ];
  expect(texts(await readPage({ texts: lines([72, 200, 300], 200, rows) }))).toEqual(
    rows.map((cells) => cells.join(" | ")),
  );
});

test("a caption stays out of the column names", async () => {
  const table = lines([72, 200, 300], 200, [
    ["Port", "Boats", "Cranes"],
    ["Leith", "12", "3"],
    ["Oban", "7", "1"],
  ]);
  const document = await readPage({ texts: [{ text: "Table 2. Boats and cranes", x: 200, y: 184 }, ...table] });
  expect(document.tables).toEqual([{ columns: ["Port", "Boats", "Cranes"] }]);
});

test("on an invoice, labels keep their values, and addresses stay out of the column names", async () => {
  const document = await readPage({
    texts: [
      ...lines([350, 450], 100, [
        ["Date:", "3 May 2031"],
        ["Terms:", "Net 30 days"],
        ["Due:", "$140.00"],
      ]),
      ...lines([72, 300], 200, [
        ["Bill to", "Ship to"],
        ["Ada Holm", "Holm Boats"],
        ["Quay Street", "North Pier"],
      ]),
      ...lines([72, 300, 380, 460], 262, [
        ["Item", "Hours", "Rate", "Amount"],
        ["Caulking", "4", "$35.00", "$140.00"],
      ]),
    ],
  });
  expect(texts(document)).toEqual(expect.arrayContaining(["Terms: | Net 30 days", "Caulking | 4 | $35.00 | $140.00"]));
  expect(document.tables?.at(-1)).toEqual({ columns: ["Item", "Hours", "Rate", "Amount"] });
});

test.each([true, false])("a table beside a paragraph is read apart from it (ruled: %s)", async (isRuled) => {
  const prose = [
    "The harbour opened early that spring and the",
    "first boats came in before the ice had gone from",
    "the upper river, loaded with timber and salt for",
    "the towns that lay beyond the marshes and the",
    "hills, where nobody had seen a stranger since",
    "the autumn fair.",
  ];
  const rows = [
    ["Harbour", "Boats"],
    ["Lerwick", "12"],
    ["Kirkwall", "7"],
    ["Ullapool", "30"],
  ];
  const xs = [340, 420, 490];
  const document = await readPage({
    texts: [...textLines(prose, { y: 200 }), ...lines(xs, 202, rows)],
    under: isRuled ? ruling(xs, [190, 206, 222, 238, 254]) : [],
  });
  expect(texts(document)).toEqual([prose.join(" "), ...rows.map((cells) => cells.join(" | "))]);
});

test("names that stand a space apart go to the columns that they end with", async () => {
  const ending = (right: number, y: number, text: string, width: number): PdfText => ({
    text,
    x: right - width,
    y,
    size: 10,
    font: "mapped",
  });
  const cells = (y: number, ...words: string[]) =>
    words.map((text, at) => ending([120, 200, 243][at], y, text, 6 * text.length));
  const document = await readPage({
    texts: [
      ...cells(200, "home", "under", "twenty"),
      ...cells(212, "port", "ten", "metres"),
      ...cells(228, "wick", "12", "7"),
      ...cells(240, "oban", "30", "4"),
    ],
  });
  expect(document.tables).toEqual([{ columns: ["home port", "under ten", "twenty metres"] }]);
});

const STATEMENT = [72, 150, 300, 380, 460];
const NAMES = ["Date", "Details", "Debit", "Credit", "Balance"];
const debits = (day: number) =>
  [0, 1, 2].map((at) => [`${day + at} May 2025`, `Mooring ${"ABC"[at]}`, `${day}.50`, "", `9${day}.0${at}`]);
const rowsIn = (document: Awaited<ReturnType<typeof read>>, table: number) =>
  document.blocks.filter((block) => block.table === table).map(({ cells }) => cells);

test("a column with no value keeps its name", async () => {
  const rows = [NAMES, ...debits(10)];
  expect(rowsIn(await readPage({ texts: lines(STATEMENT, 200, rows) }), 0)).toEqual(rows);
});

test.each([
  ["without its header", [], []],
  ["with its header", [NAMES], []],
  ["under a line of text", [], [{ text: "Continued from the last sheet", x: 72, y: 150 }]],
])("a table goes on over pages %s, whichever columns are empty there", async (_, header, above) => {
  const credits = [14, 15].map((day) => [`${day} May 2025`, "Refund", "", `${day}.00`, "950.00"]);
  const pages = [
    [NAMES, ...debits(10)],
    [...header, ...credits],
    [...header, ...debits(20)],
  ];
  const document = await read(
    makePdf(pages.map((rows, at) => ({ texts: [...(at === 1 ? above : []), ...lines(STATEMENT, 200, rows)] }))),
  );
  expect(document.tables).toEqual([{ columns: NAMES }]);
  expect(rowsIn(document, 0)).toEqual(pages.flat());
});

test("a summary on the next page is no part of the table", async () => {
  const summary = [
    ["Interest", "", "", "1.20"],
    ["Fees", "", "", "3.00"],
  ];
  const pages = [[NAMES, ...debits(10)], summary].map((rows) => ({ texts: lines(STATEMENT, 200, rows) }));
  expect(rowsIn(await read(makePdf(pages)), 0)).toHaveLength(4);
});
