import { utils, write } from "@e965/xlsx";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { outlineTables } from "../../../src-main/engine/library/table-outline.ts";
import { readContent } from "../../../src-main/engine/read/read-document.ts";
import { loadDataset } from "../../../src-main/engine/tables/dataset/load.ts";
import { notesOn } from "../../../src-main/engine/tables/dataset/notes.ts";
import { makeDocx, makeOpenDocument, makeXlsx } from "../../support/office.ts";
import { makePdf } from "../../support/pdf.ts";
import { csv, openTable } from "./support.ts";

const sumOf = (column: string) => ({ measure: { of: "sum" as const, column } });
const open = (...lines: string[]) => openTable({ "a.csv": lines.join("\n") });
const read = (name: string, content: string | Uint8Array) =>
  readContent({ name, bytes: Buffer.from(content) }, { modelFolder: "" });
const ask = async (table: ReturnType<typeof open>, ...questions: string[]) =>
  (await (await table).ask(...questions)).computation;
const totals = async (table: ReturnType<typeof open>, of: string, column: string, by?: "month") =>
  Object.fromEntries((await (await table).compute({ ...sumOf(of), groupBy: [{ column, by }] })).rows);

describe("a row that sums others", () => {
  test.each([
    ["lacks a column", ["Ost,Kiel,417", "Ost,Jena,238", "Beide,,655", "West,Bonn,90"], 745],
    ["ends each group", ["a,x,417", "b,x,238", "c,x,655", "d,x,91", "e,x,33", "f,x,124"], 779],
    ["heads each group", ["a,x,655", "b,x,417", "c,x,238", "d,x,124", "e,x,91", "f,x,33"], 779],
  ])("is found by its figures where it %s", async (_, rows, value) => {
    const result = await (await open("Area,Town,Visits", ...rows)).compute(sumOf("Visits"));
    expect(result).toMatchObject({ value, caveats: [] });
    expect(result.remarks.join()).toMatch(/655.* taken for/);
  });

  test.each([
    ["in the middle", ["a,41", "b,23", "c,64", "d,7"], 135, "It was counted"],
    ["in round figures", ["a,500", "b,300", "c,800"], 1600, "It was counted"],
    ["in small figures", ["a,41", "b,23", "c,64"], 64, "taken for a total"],
    ["by name alone", ["a,41", "b,23", "Total,70"], 64, "don't add up"],
  ])("is a stated doubt %s", async (_, rows, value, doubt) => {
    const result = await (await open("Town,Visits", ...rows)).compute(sumOf("Visits"));
    expect(result).toMatchObject({ value, caveats: [expect.stringContaining(doubt)] });
  });
});

describe("what is written once", () => {
  test("a date applies to its day's rows, and a shop called Total is one", async () => {
    const table = open("Day,Shop,Cost", "2025-03-30,Mill,4", ",Total Gym,7", ",Inn,20", "2025-04-02,Mill,1", ",Inn,2");
    expect(await totals(table, "Cost", "Day", "month")).toEqual({ "2025-03": 31, "2025-04": 3 });
  });

  test("a name applies to its group, in a document too", async () => {
    const rows = [
      ["Boat", "Job", "Hours"],
      ["Tern", "Hull", "4"],
      ["", "Mast", "7"],
      ["Skua", "Keel", "1"],
      ['"', "Sail", "2"],
    ];
    expect(await totals(openTable({ "a.docx": makeDocx([{ table: rows }]) }), "Hours", "Boat")).toEqual({
      Tern: 11,
      Skua: 3,
    });
  });

  test("a column that is only sometimes filled in stays so", async () => {
    const table = await open("Flag,Job,Note,Hours", "x,Hull,late,4", ",Mast,,7", "x,Keel,wet,1", ",Sail,,2");
    expect((await table.compute({})).rows[1]).toEqual([null, "Mast", null, 7]);
  });

  test("a heading names its section, and is no record", async () => {
    const table = open("Job,Yard,Cost", "Deck", "Oil,Holm,41", "Caulk,Holm,7", "Rigging", "Rope,Vik,19");
    expect(await totals(table, "Cost", "Section")).toEqual({ Deck: 48, Rigging: 19 });
    expect((await (await table).describe()).rows).toBe(3);
  });
});

describe("several tables on a sheet", () => {
  test.each([
    ["stacked", ["Dues", "Who,Sum", "Ann,5", "Bo,7", "", "Fines", "Who,Sum", "Cy,20"]],
    ["stacked without a gap", ["Dues", "Who,Sum", "Ann,5", "Bo,7", "Fines", "Who,Sum", "Cy,20"]],
    ["side by side without a gap", ["Dues,,Fines", "Who,Sum,Who,Sum", "Ann,5,Cy,20", "Bo,7"]],
    ["side by side", ["Dues,,,Fines", "Who,Sum,,Who,Sum", "Ann,5,,Cy,20", "Bo,7"]],
  ])("%s keep their titles, and are added together only with a word", async (_, lines) => {
    const table = openTable({ "a.xlsx": makeXlsx({ Club: lines.map((line) => line.split(",")) }) });
    expect(await totals(table, "Sum", "Section")).toEqual({ Dues: 12, Fines: 20 });
    expect((await (await table).compute(sumOf("Sum"))).caveats).toEqual([expect.stringContaining("Dues, Fines")]);
  });

  test("an empty column inside a table does not part it", async () => {
    const document = await read("a.csv", "Who,Age,,Town,Fee\nAnn,31,,Kiel,5\nBo,40,,Jena,7");
    expect(document.tables).toEqual([{ columns: ["Who", "Age", "Town", "Fee"] }]);
  });

  test("none drops out of a file that has hundreds", async () => {
    const sheets = Array.from({ length: 520 }, (_, at) => `Who,Fee\nn${at},2`);
    const document = await read("a.csv", sheets.join("\n\n"));
    expect(outlineTables(document)).toHaveLength(520);
  });
});

describe("columns that run across", () => {
  const months = () =>
    openTable({
      "boat 2024.csv": "Item,Yard,Jan,Feb,Mar,Year\nDiesel,Holm,10,21,45,76\nPaint,Holm,3,,5,8\nRope,Vik,1,1,2,4",
    });

  test.each([
    [["How much did I spend on diesel from February to March?"], 66],
    [["How much did I spend on paint?", "And in January?"], 3],
    [["How many rows have the yard Holm?"], 2],
  ])("%j", async (questions, value) => expect((await ask(months(), ...questions))?.value).toBe(value));

  test("a query may still name a month's column", async () => {
    expect((await (await months()).compute(sumOf("Feb"))).value).toBe(22);
  });

  test.each([
    ["Boat,2023,,2024,", ",Trips,Catch,Trips,Catch", "What is the total catch in 2024?"],
    ["Boat,Trips,,Catch,", ",2023,2024,2023,2024", "What is the total catch in 2024?"],
    ["Boat,Planned,,Actual,", ",Trips,Catch,Trips,Catch", "What is the total catch for actual?"],
  ])("under a header of two rows: %s", async (upper, lower, question) => {
    expect((await ask(open(upper, lower, "Tern,1,20,3,400", "Skua,5,60,7,800"), question))?.value).toBe(1200);
  });
});

describe("dates", () => {
  test.each([
    ["From 15 December 2023 to 14 January 2024", ["28 Dec", "3 Jan"], 0],
    ["Auszug vom 14.01.2024", ["28.12.", "03.01."], 0],
    ["Closing date January 14 2024", ["12/28", "01/03"], 0],
    ["Trips 2024", ["Dec 28", "Jan 3"], 1],
  ])("without a year take it from “%s”", async (title, [first, second], doubts) => {
    const table = await open(title, "Day,Shop,Cost", `${first},Mill,4`, `${second},Inn,7`);
    const { rows, caveats } = await table.compute({ sort: { column: "Day", descending: false } });
    expect([rows.map(([day]) => day), caveats.length]).toEqual([["2023-12-28", "2024-01-03"], doubts]);
  });

  test("that are serial numbers are days, and say so", async () => {
    const result = await ask(open("Date,Cost,Salary", "45688,4,45000", "45689,7,46000"), "total cost in February 2025");
    expect(result).toMatchObject({
      value: 7,
      caveats: [expect.stringContaining("45688 was taken for 31 January 2025")],
    });
  });
});

test.each([
  ["(in thousands of euros)", "Sales", 3_500_000],
  ["Alle Beträge in Mio. €", "Sales", 3_500_000_000],
  ["Fleet", "Sales (£000)", 3_500_000],
  ["Fleet", "Sales ($m)", 3_500_000_000],
  ["Fleet", "Length (m)", 3500],
  ["Fleet", "Lead (parts per million)", 3500],
  ["We passed 2 million visitors", "Sales", 3500],
  ["Shops in Thousand Oaks", "Sales", 3500],
])("under “%s”, %s comes to %d", async (caption, name, value) => {
  expect((await (await open(caption, `Boat,${name}`, "Tern,1200", "Skua,2300")).compute(sumOf(name))).value).toBe(
    value,
  );
});

test("where only credits are marked, the rest are debits", async () => {
  const table = open("Shop,Amount", "Mill,40.00", "Thanks,25.00 CR", "Inn,7.50");
  expect((await ask(table, "How much did I spend?"))?.value).toBe(47.5);
});

describe("what is hidden", () => {
  function workbook(bookType: "xlsx" | "xlsb", total?: number) {
    const rows = [["Job", "Cost"], ["Hull", 41], ["Mast", 700], ["Keel", 23], ...(total ? [["Total", total]] : [])];
    const sheet = Object.assign(utils.aoa_to_sheet(rows), { "!rows": [{}, {}, { hidden: true }] });
    return openTable({ [`a.${bookType}`]: write(utils.book_new(sheet, "Jobs"), { type: "buffer", bookType }) });
  }

  test.each([
    ["xlsx", 64, 64, "is left out"],
    ["xlsb", 64, 64, "is left out"],
    ["xlsx", 764, 764, "is counted"],
    ["xlsx", undefined, 764, "is counted"],
  ] as const)("in %s with the total %s", async (type, total, value, said) => {
    const result = await (await workbook(type, total)).compute(sumOf("Cost"));
    expect(result.value).toBe(value);
    expect([...result.caveats, ...result.remarks].join()).toContain(`1 hidden row of a.${type} ${said}`);
  });

  test("a row of an ODS file", async () => {
    const cell = "<table:table-cell><text:p>a</text:p></table:table-cell>";
    const rows = `<table:table-row>${cell}</table:table-row><table:table-row table:visibility="filter">${cell}</table:table-row>`;
    const { blocks } = await read("a.ods", makeOpenDocument("spreadsheet", `<table:table>${rows}</table:table>`));
    expect(blocks.map(({ hidden }) => hidden)).toEqual([undefined, true]);
  });

  test.each(["xlsx", "biff8"] as const)("a sheet beside its like, in %s", async (bookType) => {
    const book = utils.book_new(
      utils.aoa_to_sheet([
        ["Job", "Cost"],
        ["Hull", 41],
      ]),
      "Final",
    );
    utils.book_append_sheet(
      book,
      utils.aoa_to_sheet([
        ["Job", "Cost"],
        ["Mast", 700],
      ]),
      "Draft",
    );
    utils.book_set_sheet_visibility(book, "Draft", 1);
    const table = await openTable({ "a.xls": write(book, { type: "buffer", bookType }) });
    expect(await table.compute(sumOf("Cost"))).toMatchObject({
      value: 41,
      caveats: ["The sheet Draft is hidden, and is left out, with its 1 row."],
    });
  });
});

function edited(file: Uint8Array, part: string, from: string, to: string) {
  const parts = unzipSync(file);
  return zipSync({ ...parts, [part]: strToU8(strFromU8(parts[part] as Uint8Array).replaceAll(from, to)) });
}

describe("a formula without its result", () => {
  const row = (at: number, formula: string, saved = "") =>
    `<row r="${at}"><c><v>${at}</v></c><c><f>${formula}</f>${saved}</c></row>`;

  test.each([
    ["-A1^2+3*A2%", "1.06"],
    ["SUM(A:A)*'Rate card'!$A$1+B2", "34"],
    ['IF(A1>=A2,"late",ROUND(-2.675,2))', "-2.68"],
    ["B1+1", "#UNCALCULATED"],
    ["A1/0", "#UNCALCULATED"],
    ["VLOOKUP(1,A1:A2,1)", "#UNCALCULATED"],
  ])("%s is %s", async (formula, shown) => {
    const { blocks } = await read("a.xlsx", makeXlsx({ S: row(1, formula) + row(2, "A2*2"), "Rate card": [[10]] }));
    expect(blocks[1]?.cells?.[1]).toBe(shown);
  });

  test("may be saved as 0, in a workbook that asks to be calculated", async () => {
    const file = edited(
      makeXlsx({ S: row(3, "A3*2", "<v>0</v>") }),
      "xl/workbook.xml",
      "</sheets>",
      '</sheets><calcPr fullCalcOnLoad="1"/>',
    );
    expect((await read("a.xlsx", file)).blocks[1]?.cells).toEqual(["3", "6"]);
  });
});

test("a whole cell in a symbol font shows its sign", async () => {
  const file = edited(
    makeXlsx({ S: [["ü", "û", "þ", 12]] }),
    "xl/styles.xml",
    "<cellXfs><xf ",
    '<fonts><font><name val="Wingdings"/></font></fonts><cellXfs><xf fontId="0" ',
  );
  expect((await read("a.xlsx", file)).blocks[1]?.cells).toEqual(["✓", "✗", "☑", "12"]);
});

test("names that differ by an accent stay apart, and classes are no numbers", async () => {
  const table = openTable({
    "a.csv": csv([
      ["Name", "Class", "Fee"],
      ["Söder", "4A", 5],
      ["Soder", "4B", 7],
      ["SÖDER", "4B", 20],
      ["Zoë", "4A", 1],
    ]),
  });
  expect(await totals(table, "Fee", "Name")).toEqual({ Söder: 25, Soder: 7, Zoë: 1 });
  expect(await totals(table, "Fee", "Class")).toEqual({ "4A": 6, "4B": 27 });
  expect((await ask(table, "What is the total fee for Söder?"))?.value).toBe(25);
  expect((await (await table).compute({ where: [{ column: "Name", test: "is", values: ["zoe"] }] })).matched).toBe(1);
});

test("a copy of a file counts once, and the answer says so", async () => {
  const document = await read("may.csv", "Job,Cost\nHull,41\nMast,7");
  const source = { path: "/may.csv", table: 0, version: "", title: "", document, copies: ["/june.csv"] };
  expect(notesOn(await loadDataset([source], () => {}), [], true)).toEqual([
    "june.csv has the same content as may.csv, and is not counted again.",
  ]);
});

test("a whole cell in a symbol font shows its sign in XLS too", async () => {
  const file = write(utils.book_new(utils.aoa_to_sheet([["Tern", "ü"]]), "S"), { type: "buffer", bookType: "biff8" });
  // The only font that the library writes gets a name of the same record length.
  const at = file.indexOf(Buffer.from("Arial", "utf16le"));
  file.set([9, 0, ...Buffer.from("Wingdings")], at - 2);
  expect((await read("a.xls", file)).blocks[1]?.cells?.[1]).toBe("✓");
});

test("what is left of one total after another is no record", async () => {
  const table = open(
    "Item,Sum",
    "In",
    "Dues,410",
    "Bar,95",
    "Total,505",
    "Out",
    "Rent,310",
    "Heat,62",
    "Total,372",
    "Spare,133",
  );
  expect(await totals(table, "Sum", "Section")).toEqual({ In: 505, Out: 372 });
});

test("a year may stand only in each page's header", async () => {
  const page = (day: string) => ({
    texts: [
      { text: "Account from 1 March 2024 to 31 March 2024", x: 72, y: 50 },
      ...[
        ["Day", "Shop", "Cost"],
        [day, "Mill", "4.00"],
        ["", "Inn", "7.50"],
      ].flatMap((cells, line) =>
        cells.flatMap((text, at) => (text ? { text, x: 72 + 130 * at, y: 200 + 16 * line } : [])),
      ),
    ],
  });
  const table = openTable({ "a.pdf": makePdf([page("03 Mar"), page("09 Mar")]) });
  expect(await totals(table, "Cost", "Day")).toEqual({ "2024-03-03": 11.5, "2024-03-09": 11.5 });
});

test("a day whose year nothing tells is no number", async () => {
  expect((await (await open("Who,Born", "Ann,3 Mar", "Bo,9 Mar")).describe()).columns[1]?.type).toBe("text");
});
