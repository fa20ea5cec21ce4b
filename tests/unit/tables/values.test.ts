import { read, utils, write } from "@e965/xlsx";
import { describe, expect, test } from "vitest";
import { readWrittenDay } from "../../../src-main/engine/text/facts/days.ts";
import { readNumber } from "../../../src-main/engine/text/facts/numbers.ts";
import { makeDocx, makeOpenDocument, makeXlsx } from "../../support/office.ts";
import { csv, openTable } from "./support.ts";

const sumOf = (column: string) => ({ measure: { of: "sum" as const, column } });
const oneColumn = (cells: string[]) =>
  openTable({ "a.csv": csv([["Name", "Value"], ...cells.map((cell, at) => [`n${at}`, cell])], ";") });

test.each([
  ["1.234,50 €", 1234.5],
  ["£31,000", 31_000],
  ["(450)", -450],
  ["$(1,200.00)", -1200],
  ["12%", 12],
  ["-£4.20", -4.2],
  ["£-4.20", -4.2],
  ["−7", -7],
  ["19,90-", -19.9],
  ["45,- €", 45],
  ["1 234 567,8 kr", 1_234_567.8],
  ["CHF 1’250.75", 1250.75],
  ["₹1,23,456", 123_456],
  ["45.00 DR", -45],
  ["45.00 CR", 45],
  ["£1.5k", 1500],
  ["80 kg", 80],
  ["12 m", 12],
  ["1.2E+3", 1200],
  ["7:30", 7.5],
  ["2h 15m", 2.25],
  ["T-102", undefined],
  ["12-345", undefined],
  ["1,23,4", undefined],
  ["about 40", undefined],
  ["5 to 10", undefined],
])("%s is %s", (text, number) => expect(readNumber(text)).toBe(number));

test.each([
  ["4 Mar 2025", 2025_03_04],
  ["Tuesday, March 4th, 2025", 2025_03_04],
  ["04-Mar-25", 2025_03_04],
  ["4. März 2025", 2025_03_04],
  ["4 de marzo de 2025", 2025_03_04],
  ["2025/3/4", 2025_03_04],
  ["2025-03-04T23:10:00Z", 2025_03_04],
  ["24.12.24 18:00", 2024_12_24],
  ["Mar 2025", 2025_03_00],
  ["30 Feb 2025", undefined],
  ["Room 12 2025", undefined],
])("%s is the day %s", (text, day) => expect(readWrittenDay(text)?.dayFirst).toBe(day));

describe("a whole column decides", () => {
  test.each([
    [["03/04/2024", "25/04/2024"], "2024-04-03", 0],
    [["03/04/2024", "04/25/2024"], "2024-03-04", 0],
    [["03/04/2024", "05/06/2024"], "2024-04-03", 1],
    [["03/11/2024", "04/02/2024", "04/09/2024", "05/01/2024"], "2024-03-11", 1],
  ])("the order of %j", async (cells, first, guesses) => {
    const { rows, caveats } = await (await oneColumn(cells)).compute({ sort: { column: "Value", descending: false } });
    expect(rows.find(([name]) => name === "n0")?.[1]).toBe(first);
    expect(caveats.filter((caveat) => caveat.includes("whether the day or the month comes first"))).toHaveLength(
      guesses,
    );
  });

  test.each([
    [["1.234", "5,50"], 1239.5, 0],
    [["1.234", "5.50"], 6.734, 0],
    [["1,234", "2,000"], 3234, 0],
    [["1.234", "2.000"], 3.234, 1],
    [["1.234 €", "2.000 €"], 3234, 1],
  ])("the decimal mark of %j", async (cells, total, guesses) => {
    const { value, caveats } = await (await oneColumn(cells)).compute(sumOf("Value"));
    expect([value, caveats.length]).toEqual([total, guesses]);
  });

  test("that codes are text", async () => {
    const table = await oneColumn(["007", "012", "120"]);
    expect((await table.compute({})).rows.map(([, code]) => code)).toEqual(["007", "012", "120"]);
    await expect(table.compute(sumOf("Value"))).rejects.toThrow("Value holds text. Choose a column of numbers.");
  });
});

test("a cell that is no number is reported, and is not zero", async () => {
  const table = await oneColumn(["10 kg", "20 kg", "see note", "", "30 kg", "500 g"]);
  const { value, caveats } = await table.compute({ measure: { of: "mean", column: "Value" } });
  expect(value).toBe(20);
  expect(caveats).toEqual(["2 cells of Value could not be read as numbers (such as “see note”), and are left out."]);
  const elsewhere = await table.compute({ ...sumOf("Value"), where: [{ column: "Name", test: "is", values: ["n1"] }] });
  expect(elsewhere.caveats).toEqual([]);
});

test("a sheet's own values count, and not their rounded looks", async () => {
  const rows = [1.4, 1.4, 1.4].map((value, at) => [`r${at}`, { value, format: "0" }, { value: 0.125, format: "0%" }]);
  const table = await openTable({ "a.xlsx": makeXlsx({ A: [["Name", "Size", "Part"], ...rows] }) });
  expect((await table.compute(sumOf("Size"))).value).toBe(4.2);
  expect((await table.compute(sumOf("Part"))).figure).toBe("37.5%");
});

test("totals, subtotals, captions and repeated headers are no rows, but a shop called Total is", async () => {
  const head = ["Date", "Shop", "Amount"];
  const table = await openTable({
    "a.csv": csv([
      head,
      ["", "Opening balance", 500],
      ["January", "", ""],
      ["2025-01-03", "Total", 40],
      ["2025-01-09", "Total Fitness", 25],
      ["", "Subtotal January", 65],
      head,
      ["2025-02-01", "Baker", 7],
      ["2025-02-02", "Baker", 3],
      ["", "", 10],
      ["Grand total", "", 75],
    ]),
  });
  expect(await table.compute(sumOf("Amount"))).toMatchObject({
    value: 75,
    of: 4,
    remarks: ["4 rows of totals and 1 row with only a caption are left out."],
  });
});

describe("a merged cell applies to all its rows, and a merged amount counts once", () => {
  function workbook(bookType: "xlsx" | "biff8" | "ods") {
    const sheet = utils.aoa_to_sheet([
      ["Ward", "Nurse", "Budget"],
      ["Oak", "Ann", 100],
      [null, "Bo"],
      ["Elm", "Cy", 50],
    ]);
    sheet["!merges"] = ["A2:A3", "C2:C3"].map(utils.decode_range);
    return write(utils.book_new(sheet, "Rota"), { type: "buffer", bookType });
  }
  const wordCell = (text: string, merge = "") =>
    `<w:tc><w:tcPr>${merge}</w:tcPr><w:p><w:r><w:t>${text}</w:t></w:r></w:p></w:tc>`;
  const [starts, goesOn] = ['<w:vMerge w:val="restart"/>', "<w:vMerge/>"];
  const wordRows = [
    ["Ward", "Nurse", "Budget"].map((text) => wordCell(text)),
    [wordCell("Oak", starts), wordCell("Ann"), wordCell("100", starts)],
    [wordCell("", goesOn), wordCell("Bo"), wordCell("", goesOn)],
    ["Elm", "Cy", "50"].map((text) => wordCell(text)),
  ];
  const openCell = (text: string) =>
    text
      ? `<table:table-cell table:number-rows-spanned="${/Oak|100/.test(text) ? 2 : 1}"><text:p>${text}</text:p></table:table-cell>`
      : "<table:covered-table-cell/>";
  const openRows = [
    ["Ward", "Nurse", "Budget"],
    ["Oak", "Ann", "100"],
    ["", "Bo", ""],
    ["Elm", "Cy", "50"],
  ];

  test.each([
    ["a.xlsx", workbook("xlsx")],
    ["a.xls", workbook("biff8")],
    ["a.ods", workbook("ods")],
    [
      "a.html",
      "<table><tr><th>Ward<th>Nurse<th>Budget<tr><td rowspan=2>Oak<td>Ann<td rowspan=2>100<tr><td>Bo<tr><td>Elm<td>Cy<td>50</table>",
    ],
    [
      "a.docx",
      makeDocx([{ xml: `<w:tbl>${wordRows.map((cells) => `<w:tr>${cells.join("")}</w:tr>`).join("")}</w:tbl>` }]),
    ],
    [
      "a.odt",
      makeOpenDocument(
        "text",
        `<table:table>${openRows.map((cells) => `<table:table-row>${cells.map(openCell).join("")}</table:table-row>`).join("")}</table:table>`,
      ),
    ],
  ])("%s", async (name, content) => {
    const table = await openTable({ [name]: content });
    expect((await table.compute({})).rows).toEqual([
      ["Oak", "Ann", 100],
      ["Oak", "Bo", 100],
      ["Elm", "Cy", 50],
    ]);
    expect((await table.compute(sumOf("Budget"))).value).toBe(150);
    expect(
      (await table.compute({ ...sumOf("Budget"), where: [{ column: "Nurse", test: "is", values: ["bo"] }] })).value,
    ).toBe(100);
  });
});

test.each([
  [["$3M", "$2.5 million", "$400,000"], 5_900_000],
  [["£10.00", "GBP 5.00", "2.50 pounds", "(£1.00)"], 16.5],
  [["18 months", "six months", "12 Monate"], 36],
])("%j are one column, however each is written", async (cells, total) => {
  expect(await (await oneColumn(cells)).compute(sumOf("Value"))).toMatchObject({ value: total, caveats: [] });
});

test.each([
  ["total amount over two hundred and fifty", 2_001_500],
  ["total amount over 1.5 million", 2_000_000],
  ["total amount over 1 200", 2_001_500],
  ["total amount on the first of May 2025", 1500],
  ["total amount since 2 may", 2_000_000],
  ["total amount on 31. März", 200],
])("a question writes its figures as a text does: %s", async (question, total) => {
  const table = await openTable({ "a.csv": "Date,Amount\n2025-03-31,200\n2025-05-01,1500\n2025-05-09,2000000" });
  expect((await table.ask(question)).computation?.value).toBe(total);
});

test("amounts in several currencies are not added together", async () => {
  const { value, rows } = await (await oneColumn(["£10.00", "€5.00", "£2.50"])).compute(sumOf("Value"));
  expect([value, rows]).toEqual([
    undefined,
    [
      ["£", 12.5],
      ["€", 5],
    ],
  ]);
});

describe("files with the same columns", () => {
  test("are one table, each in its own way of writing", async () => {
    const table = await openTable({
      "jan.csv": 'Date,Shop,Amount\n25/01/2025,Baker,"1,200.50"\n02/01/2025,Mill,1',
      "feb.csv": "amount;date;shop\n1.000,25;02/27/2025;Baker\n2;02/03/2025;Mill",
    });
    const { computation } = await table.ask("total amount by month");
    expect(computation).toMatchObject({
      rows: [
        ["2025-01", 1201.5],
        ["2025-02", 1002.25],
      ],
      caveats: [],
    });
  });

  test("are not added up where they are versions of one", async () => {
    const table = await openTable({
      "staff 2024.csv": "Name,Salary\nAnn,100\nBo,200\nCy,300",
      "staff 2025.csv": "Name,Salary\nAnn,110\nBo,220\nDi,330",
    });
    expect((await table.ask("What is the total salary?")).understanding?.problem).toMatch(
      /versions.*staff 2024.csv or staff 2025.csv\?/,
    );
    expect((await table.ask("What is the total salary in 2025?")).computation?.value).toBe(660);
  });
});

test("names and values stay text in a query and in an export", async () => {
  const [name, nasty] = ['x"); DROP TABLE t; --', "=1+1' OR 1=1"];
  const table = await openTable({
    "a.csv": csv([
      [name, "N", "Day"],
      [nasty, -1.5, "2025-03-04"],
      ["007", 2, "2025-03-05"],
    ]),
  });
  expect((await table.compute({ where: [{ column: name, test: "is", values: [nasty] }] })).matched).toBe(1);
  await expect(table.compute({ where: [{ column: "N", test: "above", values: ["0 OR 1"] }] })).rejects.toThrow(
    "“0 OR 1” is not one",
  );
  await expect(table.compute(sumOf("c0) FROM t; --"))).rejects.toThrow("The table has no column");
  expect(Buffer.from(await table.export({}, "csv")).toString()).toContain(`"'${nasty}",-1.5,"2025-03-04"`);
  const { A2, B2, C2, A3 } = read(await table.export({}, "xlsx")).Sheets.Result ?? {};
  expect([A2, B2, C2, A3]).toMatchObject([
    { t: "s", v: nasty },
    { t: "n", v: -1.5 },
    { t: "n", w: "2025-03-04" },
    { t: "s", v: "007" },
  ]);
  expect(A2.f).toBeUndefined();
});

test("an export has the figure, its currency and its conditions", async () => {
  const table = await openTable({ "a.csv": "Shop,Paid\nNorth,£10.50\nSouth,£4.00\nNorth,£1.00" });
  const at = (shop: string) => [{ column: "Shop", test: "is" as const, values: [shop] }];
  const query = { ...sumOf("Paid"), where: at("North"), versus: { as: "difference" as const, where: at("South") } };
  const lines = Buffer.from(await table.export(query, "csv"))
    .toString()
    .trim()
    .split("\r\n");
  expect(lines[1]).toMatch(/^"North",11.5,"£","Sum of Paid where Shop is North, minus the same where Shop is South/);
  expect(lines[3]).toBe('"Difference",7.5,"£",');
  expect(read(await table.export(query, "xlsx")).Sheets.Result?.B4).toMatchObject({ v: 7.5, w: "£7.50" });
});
