import { expect, test } from "vitest";
import { csv, openTable } from "./support.ts";

const fees = await openTable({
  "fees.csv": csv(
    [
      ["Nr", "Datum", "Kunde", "Netto", "Stand"],
      ["R-11", "14.01.2025", "Bäckerei am Markt", "100,50", "bezahlt"],
      ["R-12", "15.02.2025", "Gärtnerei Lindqvist", "200,00", "bezahlt"],
      ["R-13", "16.03.2025", "Bäckerei am Markt", "300,00", "offen"],
      ["R-14", "17.03.2025", "Praxis van Doorn", "400,00", "bezahlt"],
      ["R-15", "18.05.2025", "Gärtnerei Lindqvist", "500,00", "offen"],
      ["R-16", "19.12.2024", "Bäckerei am Markt", "600,00", "bezahlt"],
    ],
    ";",
  ),
});
const said = async (...turns: Parameters<typeof fees.summarise>) =>
  (await fees.summarise(...turns)).map(({ text }) => text).join(" ");

test.each([
  [
    "was hat die backerei 2025 gezahlt",
    /^The 2 rows .* names Bäckerei in 2025 \(R-11 and R-13\) come to 400.50 of Netto/,
  ],
  ["total for lindqvsit", /^The 2 rows .* Lindqvist .* come to 700.00/],
  ["combien en mars 2025 ?", /^All 2 rows of the file in March 2025 .* 700.00/],
  ["billed in febuary", /in February .* 200.00/],
  ["Umsatz im letzten Jahr", /in 2024 .* 600.00/],
  ["von Februar bis März 2025", /from February 2025 up to March 2025 .* 900.00/],
  ["welche sind offen?", /Stand is offen .*\(R-13 and R-15\) come to 800.00/],
  ["offen bei Lindqvist", /^The 1 row .*\(R-15\) comes to 500.00/],
  ["Bäckerei in 2021", /^There are no records in 2021 [^€]* from 19 December 2024 to 18 May 2025\.$/],
  ["Doorn im Januar 2025", /^There is no row .* Doorn in January 2025/],
  ["hoeveel van alles?", /^All 6 rows .* 2,100.50 of Netto\. .* offen in 2 rows \(R-13 and R-15\) with 800.00/],
])("%s", async (question, expected) => {
  expect(await said(question)).toMatch(expected);
});

test("a follow-up keeps the last period, and the last values unless it names its own", async () => {
  expect(await said("und Lindqvist?", ["Bäckerei im Februar 2025"])).toMatch(
    /^The 1 row .* Lindqvist in February 2025/,
  );
  expect(await said("zusammen?", ["welche sind offen?"])).toMatch(/^The 2 rows .* 800.00/);
  expect(await said("zusammen?", ["die ersten?"], "R-11, R-12, R-14.")).toMatch(/^The 3 rows .* 700.50/);
});

test("a running balance is known by its figures, and gives its closing value", async () => {
  const till = await openTable({
    "till.csv": csv([
      ["Dag", "Vad", "Summa", "Kvar"],
      ["2025-03-04", "Mjölk", "-5.00", "65.00"],
      ["2025-03-04", "Kaffe", "-10.00", "70.00"],
      ["2025-03-02", "Frimärken", "-20.00", "80.00"],
      ["2025-03-01", "Insats", "100.00", "100.00"],
    ]),
  });
  const [{ text = "" } = {}] = await till.summarise("hur mycket?");
  expect(text).toContain("Kvar closed at 65.00 on 4 March 2025.");
  expect(text).toContain("100.00 in positive amounts and −35.00 in negative ones");
  expect(text).not.toContain("315");
});

test("the rows of every file are cited, and a table without figures gives nothing", async () => {
  const month = (at: number) =>
    csv([
      ["Date", "Payee", "Paid"],
      ...Array.from({ length: 28 }, (_, day) => [`2025-0${at}-${10 + (day % 18)}`, "Shop", day + at * 0.25]),
    ]);
  const [{ rows = [] } = {}] = await (await openTable({ "a.csv": month(1), "b.csv": month(2) })).summarise("shop");
  expect([0, 1].map((at) => rows.filter(({ source }) => source === at).length)).toEqual([12, 12]);
  const names = await openTable({ "c.csv": "Name,Town\nAda,Bath\nBen,Hull" });
  expect(await names.summarise("Bath")).toEqual([]);
});

test("the lines of many bills are not added up", async () => {
  const bill = (at: number) =>
    `| Charge | Sum |\n| --- | --- |\n| Units | ${at}.10 |\n| Meter | 4.00 |\n| Levy | 1.00 |`;
  const bills = await openTable(Object.fromEntries(Array.from({ length: 9 }, (_, at) => [`${at}.md`, bill(at)])));
  expect(await bills.summarise("units")).toEqual([]);
});
