import fc from "fast-check";
import { expect, test } from "vitest";
import { dateInName, dateInOpening } from "../../../src-main/engine/library/document-date.ts";
import { indexTerms } from "../../../src-main/engine/library/passages/keyword-index.ts";
import { timesIn } from "../../../src-main/engine/search/time/times.ts";
import { definitionsIn } from "../../../src-main/engine/text/abbreviations.ts";
import { addDays, isoOf } from "../../../src-main/engine/text/facts/days.ts";

test("any spelling of a day finds any other", () => {
  const spelt = fc.constantFrom(
    ...["en-GB", "en-US", "de", "fr", "es"].map(
      (language) => (date: Date) => date.toLocaleDateString(language, { dateStyle: "long", timeZone: "UTC" }),
    ),
    ...["en-GB", "en-US", "de"].map(
      (language) => (date: Date) => date.toLocaleDateString(language, { timeZone: "UTC" }),
    ),
    (date: Date) => date.toISOString().slice(0, 10),
    (date: Date) => date.toISOString(),
  );
  fc.assert(
    fc.property(fc.nat(9000), spelt, spelt, (days, written, asked) => {
      const day = addDays(20_010_101, days);
      const date = new Date(isoOf(day));
      expect(indexTerms(`It came on ${written(date)} by post.`).split(" ")).toContain(`@${day}`);
      expect(timesIn(`What came on ${asked(date)}?`, 20_300_101).flatMap(({ terms }) => terms)).toContain(`@${day}`);
    }),
  );
});

test.each([
  ["last week", 20_250_303, 20_250_309],
  ["last month", 20_250_200, 20_250_299],
  ["the past 3 days", 20_250_310, 20_250_312],
])("on Wednesday 12 March 2025, %s is a range", (query, from, to) => {
  expect(timesIn(query, 20_250_312)).toMatchObject([{ period: { from, to } }]);
});

test.each([
  ["From: Una; Date: Mon, 2 Sep 2024 09:00:00 +0000", 20_240_902],
  ["Invoice 12\nDue date: 1 April 2025\nInvoice date: 2 March 2025", 20_250_302],
  ["München, 4. März 2025\nSehr geehrte Frau Reyes", 20_250_304],
  ["Ada Lovelace was born on 10 December 1815 in London.", undefined],
  ["Day | Amount\n2025-03-04 | 12", undefined],
])("the date that this gives itself: %s", (text, day) =>
  expect(dateInOpening([{ kind: "paragraph", text }])).toBe(day),
);

test("a mail is dated by its header, whatever its subject says", () => {
  const date = "Tue, 4 Jun 2024 23:30:00 -0700";
  const subject = { kind: "heading", text: "Invoice dated 3 March 2024" } as const;
  expect(dateInOpening([subject, { kind: "paragraph", text: `Date: ${date}`, mail: { date } }])).toBe(20240604);
});

test.each([
  ["/a/IMG_20250312_1015.jpg", 20_250_312],
  ["/a/bill-2025-03.pdf", 20_250_300],
  ["/a/minutes_12_March_2025.docx", 20_250_312],
  ["/a/2025/03/12.md", 20_250_312],
  ["/a/policy_2023.md", 20_230_000],
  ["/a/invoice 120255.pdf", undefined],
])("the date in the name %s", (file, day) => expect(dateInName(file)).toBe(day));

test.each([
  ["Staff earn paid time off (PTO) monthly.", "pto", "paid time off"],
  ['the Department of Health and Human Services (the "DHHS")', "dhhs", "department of health and human services"],
  ["WFH stands for work from home.", "wfh", "work from home"],
  ["Research and Development (R&D)", "rd", "research and development"],
])("%s defines an abbreviation", (text, short, long) => expect(definitionsIn(text)).toEqual([{ short, long }]));

test("brackets alone define none", () => expect(definitionsIn("Prices are in dollars (USD).")).toEqual([]));
