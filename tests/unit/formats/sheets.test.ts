import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { makeOpenDocument, makeXlsx } from "../../support/office.ts";
import { makeOldWorkbook } from "./fixtures.ts";
import { columns, outline, read, texts } from "./reading.ts";

describe("workbooks", () => {
  test("row 400 has its sheet, its number and the columns from under the title", async () => {
    const rows = Array.from({ length: 500 }, (_, at) => [null, `Boat ${at + 5}`, at]);
    const document = await read(
      "a.xlsx",
      makeXlsx({ Fees: [["Fees"], ["Made:", "May"], [], [null, "Boat", "Fee"], ...rows] }),
    );
    const row = document.blocks.find((block) => block.row === 400);
    expect(row).toEqual({
      kind: "row",
      text: "Boat 400 | 395",
      cells: ["", "Boat 400", "395"],
      sheet: "Fees",
      row: 400,
      table: 0,
    });
    expect(columns(document)).toEqual([["", "Boat", "Fee"]]);
  });

  test.each([
    [45_352, "dd.mm.yyyy", "01.03.2024"],
    [45_352, "d mmm yyyy", "1 Mar 2024"],
    [45_352, "m/d/yy", "2024-03-01"],
    [45_352, "[$-F800]dddd\\,\\ mmmm\\ dd\\,\\ yyyy", "Friday, March 01, 2024"],
    [45_352, 'yyyy"年"m"月"d"日"', "2024年3月1日"],
    [0.75, "h:mm AM/PM", "6:00 PM"],
    [0.125, "0.0%", "12.5%"],
    [-1234.5, "#,##0.00;(#,##0.00)", "(1,234.50)"],
    [1234.5, "#,##0.00\\ [$€-407]", "1,234.50 €"],
    [0.1 + 0.2, "General", "0.3"],
    [4_006_381_333_931, "General", "4006381333931"],
  ])("%d in the format %s shows as %s", async (value, format, shown) => {
    expect(texts(await read("a.xlsx", makeXlsx({ Sheet: [[{ value, format }]] })))).toEqual(["Sheet", shown]);
  });

  test("a second table has its own header, but an empty row inside a table starts none", async () => {
    const rows = [["Boat", "Fee"], ["Ada", 1], [], ["Bo", 2], [], ["Staff"], ["Name", "Age"], ["Cy", 30]];
    const document = await read(
      "a.xlsx",
      makeXlsx({
        One: rows,
        Empty: [],
        Two: [
          [1, 2],
          [3, 4],
        ],
      }),
    );
    expect(columns(document)).toEqual([["Boat", "Fee"], ["Name", "Age"], []]);
    expect(outline(document)).toContain("heading2: Staff");
  });

  test("years name columns, and so does a row of groups above the header", async () => {
    const years = [
      ["Boat", 2023, 2024],
      ["Ada", 10, 12],
    ];
    const groups = [
      [null, "North", null, "South"],
      ["Boat", "In", "Out", "In", "Out"],
      ["Ada", 1, 2, 3, 4],
    ];
    expect(columns(await read("a.xlsx", makeXlsx({ years, groups })))).toEqual([
      ["Boat", "2023", "2024"],
      ["Boat", "North In", "North Out", "South In", "South Out"],
    ]);
  });

  test("a formula gives its saved result, the one that it works out to, or a warning", async () => {
    const document = await read(
      "a.xlsx",
      makeXlsx({ S: "<row><c><f>6*7</f><v>42</v></c><c><f>A1+1</f></c><c><f>RAND()</f></c></row>" }),
    );
    expect(texts(document)).toEqual(["S", "42 | 43 | #UNCALCULATED"]);
    expect(document.warnings).toEqual([expect.stringContaining("no saved result")]);
  });

  test("a cell in the last corner costs no more than any other", async () => {
    const corner = '<row r="1"><c r="A1"><v>1</v></c></row><row r="1048576"><c r="XFD1048576"><v>2</v></c></row>';
    expect((await read("a.xlsx", makeXlsx({ S: corner }))).blocks.at(-1)).toMatchObject({
      row: 1_048_576,
      cells: ["", "2"],
    });
  });

  test.each(["xls", "xlml"] as const)("Excel's older %s format", async (type) => {
    const document = await read(
      "a.xls",
      makeOldWorkbook(
        [
          ["Boat", "Due"],
          ["Zoë", { t: "n", v: 45_352, z: "d mmm yyyy" }],
        ],
        type,
      ),
    );
    expect(texts(document)).toEqual(["Fees", "Boat | Due", "Zoë | 1 Mar 2024"]);
  });

  test("ODS repeats are counted where they are empty, and refused where they would flood", async () => {
    const row = (rows: number, cells: number, text: string) =>
      `<table:table-row table:number-rows-repeated="${rows}"><table:table-cell table:number-columns-repeated="${cells}"><text:p>${text}</text:p></table:table-cell></table:table-row>`;
    const ods = (rows: string) => makeOpenDocument("spreadsheet", `<table:table table:name="S">${rows}</table:table>`);
    const document = await read("a.ods", ods(row(1_000_000, 16_384, "") + row(1, 2, "x")));
    expect(document.blocks.at(-1)).toMatchObject({ text: "x | x", row: 1_000_001 });
    await expect(read("a.ods", ods(row(1_000_000, 16_384, "x")))).rejects.toMatchObject({ code: "too-large" });
  });
});

describe("CSV", () => {
  const rows = [
    ["name", "note", "fee"],
    ["Zoë Müller", '"a, b; ""c""\nd"', '"1,5"'],
    ["José", '5" nail', "2"],
  ];
  const expected = ["name | note | fee", 'Zoë Müller | a, b; "c" d | 1,5', 'José | 5" nail | 2'];
  const csv = (separator: string, end = "\n") => rows.map((cells) => cells.join(separator)).join(end);

  test.each([
    ["commas", csv(",")],
    ["semicolons and CRLF", csv(";", "\r\n")],
    ["tabs and CR", csv("\t", "\r")],
    ["bars", csv("|")],
    ["spaces after commas", csv(", ")],
    ["a declared separator", `sep=;\n${csv(";")}`],
    ["empty rows", `\n,,\n${csv(",", "\n\n")}\n,,\n`],
    ["Windows-1252", iconv.encode(csv(";"), "windows-1252")],
    ["UTF-16", iconv.encode(csv("\t"), "utf-16le", { addBOM: true })],
  ])("with %s", async (_way, content) => {
    const document = await read("a.csv", content);
    expect(texts(document)).toEqual(expected);
    expect(columns(document)).toEqual([rows[0]]);
  });

  test("a title above the header is the title", async () => {
    const document = await read("a.csv", `Fees, by name\n\n${csv(";")}`);
    expect(document.title).toBe("Fees, by name");
    expect(columns(document)).toEqual([rows[0]]);
  });

  test("decimal commas don't pass for separators", async () => {
    expect(texts(await read("a.csv", "a;1,5;2,5\nb;3,5;4,5"))).toEqual(["a | 1,5 | 2,5", "b | 3,5 | 4,5"]);
  });

  test.each(["export.txt", "export.xls"])("%s is a table if its content is", async (name) => {
    expect(await read(name, "a\tb\n1\t2\n3\t4\n")).toMatchObject({ format: "csv", tables: [{ columns: ["a", "b"] }] });
  });
});

test("an empty cell keeps its place, so that a value stays under its column", async () => {
  const document = await read("bank.csv", "Payee,Debit,Credit\nRent,900,\nSalary,,2400\nCorrection,5,7");
  expect(texts(document)).toEqual(["Payee | Debit | Credit", "Rent | 900 |", "Salary | | 2400", "Correction | 5 | 7"]);
});
