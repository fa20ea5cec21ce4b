import fc from "fast-check";
import { expect, test } from "vitest";
import { fileSentences } from "../../../src-main/engine/answer/extract/file-sentences.ts";
import { nameFinder } from "../../../src-main/engine/answer/extract/names.ts";
import { typedOf, valuesIn } from "../../../src-main/engine/answer/extract/values.ts";
import { arrangeRows } from "../../../src-renderer/grids/arrange-rows.ts";

test.each([
  ["date", "made this 25th day of May, 1999 by", [["25th day of May, 1999", "1999-05-25"]]],
  [
    "date",
    "from Oct. 1, 2019 to 2020-02-29",
    [
      ["Oct. 1, 2019", "2019-10-01"],
      ["2020-02-29", "2020-02-29"],
    ],
  ],
  [
    "date",
    "am 3. März 2025 oder 04.05.2025",
    [
      ["3. März 2025", "2025-03-03"],
      ["04.05.2025", "2025-05-04"],
    ],
  ],
  ["date", "on 3/4/2025, under clause 3.1.12, not 31 April", [["3/4/2025", undefined]]],
  ["date", "2024年3月4日に", [["2024年3月4日", "2024-03-04"]]],
  [
    "amount",
    "pay $1.2 million or 1.234,50 € by 4 March 2025",
    [
      ["$1.2 million", 1_200_000],
      ["1.234,50 €", 1234.5],
    ],
  ],
  ["amount", "VAT 20.00% on 3 items: 45.60", [["45.60", 45.6]]],
  [
    "amount",
    "VAT 19 of EUR 1.500, less -£20",
    [
      ["EUR 1.500", 1500],
      ["-£20", -20],
    ],
  ],
  [
    "period",
    "within thirty (30) business days or two years, for 5 users",
    [
      ["thirty (30) business days", 30],
      ["two years", 2],
    ],
  ],
  [
    "number",
    "12.5% of 40 seats, from 4 March 2025",
    [
      ["12.5%", 12.5],
      ["40", 40],
    ],
  ],
] as const)("the %s values of “%s”", (shape, text, wanted) => {
  expect(valuesIn(text, shape).map((value) => [value.text, value.typed])).toEqual(wanted);
});

test("a value is always the text at its place", () => {
  const piece = fc.constantFrom(
    ...'$ € EUR 1 30 1,200.50 ( ) - . / % two days million March 2025 th İ ß "'.split(" "),
    " ",
    " ",
  );
  const shape = fc.constantFrom("date", "amount", "number", "period");
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 14 }), shape, (pieces, wanted) => {
      const text = pieces.join("");
      for (const value of [...valuesIn(text, wanted), ...nameFinder([text])(text)])
        expect([value.text, value.start >= 0 && value.start < value.end]).toEqual([
          text.slice(value.start, value.end),
          true,
        ]);
    }),
  );
});

test("a sentence that holds a figure is not that figure", () => {
  expect(typedOf("about 40 dollars", "amount")).toEqual({ typed: 40, unit: "$" });
  for (const written of ["(£50.00)", "(GBP 50.00)", "£50.00-", "50.00 GBP DR"])
    expect(typedOf(written, "amount")).toEqual({ typed: -50, unit: "£" });
  expect(typedOf("SIX (6) MONTHS", "period")).toEqual({ typed: 6, unit: "month" });
  expect(typedOf("It is set out in clause 4 of the schedule below.", "number")).toEqual({});
});

test("names are told from defined terms, and found in capitals", () => {
  const namesIn = nameFinder(["The Buyer is a Kenya company.", "The goods go to the Buyer."]);
  expect(namesIn("Then the Buyer pays Bank of Ghana.").map(({ text }) => text)).toEqual(["Bank of Ghana"]);
  expect(namesIn("ALL GOODS ARE TO BE SHIPPED TO THE PORTS OF KENYA ALONE.").map(({ text }) => text)).toEqual([
    "KENYA",
  ]);
});

test("rows sort by what their figures mean, and blanks come last either way", () => {
  const rows = ["2 years", "", "90 days", "6 months"].map((value) => ({
    path: `/${value}`,
    cells: [
      {
        state: value ? ("filled" as const) : ("blank" as const),
        found: value !== "",
        value,
        ...typedOf(value, "period"),
      },
    ],
  }));
  const sorted = (descending: boolean) =>
    arrangeRows(rows, { match: "", shown: "all", sort: { column: 0, descending } }).map(({ cells }) => cells[0]?.value);
  expect(sorted(false)).toEqual(["90 days", "6 months", "2 years", ""]);
  expect(sorted(true)).toEqual(["2 years", "6 months", "90 days", ""]);
});

test("a section's label that ends a passage heads the next one, and is no sentence by itself", async () => {
  const [first, second] = ["Notices are in writing. 7.2 Storage.", "Goods are kept indoors. 7.3 The End."];
  const sentences = await fileSentences([
    { text: first, start: 0, end: first.length, headings: [] },
    { text: second, start: first.length + 1, end: first.length + 1 + second.length, headings: [] },
  ]);
  expect(sentences.map(({ shown }) => shown)).toEqual([
    "Notices are in writing.",
    "7.2 Storage.: Goods are kept indoors.",
    "7.3 The End.",
  ]);
});
