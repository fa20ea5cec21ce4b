import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { typedOf } from "../../../src-main/engine/answer/extract/values.ts";
import { indexTerms } from "../../../src-main/engine/library/passages/keyword-index.ts";
import { parseQuery } from "../../../src-main/engine/search/query.ts";
import { mayBeOneCurrency, signOf } from "../../../src-main/engine/text/facts/currencies.ts";
import { addDays, addTime, addWorkdays, isoOf } from "../../../src-main/engine/text/facts/days.ts";
import { factsIn } from "../../../src-main/engine/text/facts/facts.ts";
import { fractionsIn } from "../../../src-main/engine/text/facts/fractions.ts";
import { readNumber, readWrittenNumber } from "../../../src-main/engine/text/facts/numbers.ts";
import { sizeOf } from "../../../src-main/engine/text/facts/quantities.ts";
import { TIME_UNITS } from "../../../src-main/engine/text/facts/units.ts";

const SEEDED = { seed: 27, numRuns: 400 };
const LANGUAGES = ["en-GB", "en-US", "de", "fr", "es", "it", "pt", "nl", "sv", "da", "pl", "ru"];

const read = (text: string) =>
  factsIn(text).quantities.map((each) =>
    [sizeOf(each), each.currency ? signOf(each.currency) : each.unit].join(" ").trim(),
  );
const days = (text: string) => factsIn(text).dates.map(({ day }) => day);

test.each([
  ["$3M", 3_000_000, "$"],
  ["$2.5 billion", 2_500_000_000, "$"],
  ["1,2 Mio. €", 1_200_000, "€"],
  ["£1,23,456", 123_456, "£"],
  ["Rs. 5 lakh", 500_000, "₹"],
  ["3.650,00 €", 3650, "€"],
  ["EUR 1.500", 1500, "€"],
  ["1 200,50", 1200.5, undefined],
  ["CHF 1'200", 1200, "CHF"],
  ["(£50.00)", -50, "£"],
  ["$(1,200)", -1200, "$"],
  ["GBP 500", 500, "£"],
  ["500 pounds", 500, "£"],
  ["US$40", 40, "$"],
  ["120 zł", 120, "PLN"],
  ["12,5 %", 12.5, "%"],
  ["two hundred and fifty", 250, undefined],
  ["three million dollars", 3_000_000, "$"],
  ["eighteen months", 18, "month"],
  ["dreißig Tage", 30, "day"],
  ["quarante-huit heures", 48, "hour"],
  ["quarantadue mesi", 42, "month"],
])("%s is %d in a sentence, a sheet, a grid and a search", (written, value, unit) => {
  expect(read(`Result: ${written}, as agreed.`)).toEqual([`${value} ${unit ?? ""}`.trim()]);
  expect(typedOf(written, "number")).toEqual({ typed: value, unit });
  expect(readNumber(written)).toBe(value);
  expect([...parseQuery(written).terms.keys()]).toContain(String(Math.abs(value)));
});

test.each([
  ["The fee (£50) is due.", ["50 £"]],
  ["The balance is (£50.00).", ["-50 £"]],
  ["Films | (1,200) | (3.5)% | $ (40)", ["-1200", "-3.5 %", "-40 $"]],
  ["within thirty (30) business days, for Five Hundred Dollars ($500)", ["30 day", "500 $"]],
  ["between two hundred and three hundred guests", ["200", "300"]],
  ["two and a half years, or 1½ hours", ["2.5 year", "1.5 hour"]],
  ["It is 12 m long, and shot in 4K.", ["12", "4"]],
  ["Payment is due once, from time to time, at 12 an hour.", ["12"]],
  ["The scores were 200 300 and 450.", ["200", "300", "450"]],
  ["Die Stadt hat 12.500 Einwohner und eine Frist von einem Monat.", ["12500", "1 month"]],
  ["Il est très content de ses trois enfants pour un an.", ["3", "1 year"]],
  ["The ratio is 1.250, and not 2.5.", ["1.25", "2.5"]],
  ["It costs $500 CAD, or 400 US dollars.", ["500 CA$", "400 $"]],
  ["Die Frist beträgt 10 Werktage, und der Zins ist fünf Prozent.", ["10 day", "5 %"]],
  ["売上は500万円です", ["5000000 ¥"]],
])("the quantities of “%s”", (text, wanted) => expect(read(text)).toEqual(wanted));

test.each([
  ["Bis zum 31. März", [331]],
  ["le 1er mars, puis le 18 février 2027", [301, 2027_02_18]],
  ["dal 1° ottobre 2025", [2025_10_01]],
  ["on the twenty-first of May, and the first day of March 2025", [521, 2025_03_01]],
  ["March 4th and 04-Mar-25", [304, 2025_03_04]],
  ["15 марта 2024", [2024_03_15]],
  ["5 out of 6 may go, as 3 may not, nor on 31 April; set 2025 aside", []],
])("the days of “%s”", (text, wanted) => expect(days(text)).toEqual(wanted));

test.each([
  ["3650", "Es kostet 3.650,00 €."],
  ["£123,456", "The fine is £1,23,456."],
  ["€1200.50", "Le loyer est de 1 200,50 €."],
  ["CHF 1'200", "It costs 1,200.00."],
  ["18 months", "It lasts eighteen moons."],
  ["eighteen months", "It lasts 18 moons."],
  ["30 Tage", "Es sind dreißig."],
  ["$3M", "It sold for 3,000,000."],
  ["$2,500,000", "It sold for 2.5 million."],
])("a search for %s finds “%s”", (query, text) => {
  const indexed = indexTerms(text).split(" ");
  expect([...parseQuery(query).terms.keys()].filter((term) => indexed.includes(term))).not.toEqual([]);
});

test("parts and multiples are told from ordinals", () => {
  const found = fractionsIn("Half, two thirds, a fifth, 3/4, double, die Hälfte; the third in the last quarter");
  expect(found.map(({ numerator, denominator }) => `${numerator}/${denominator}`).join(" ")).toBe(
    "1/2 2/3 1/5 3/4 2/1 1/2",
  );
});

test("a sign and its code are one currency, and two countries' dollars are two", () => {
  expect(["£5", "5 GBP", "5 pounds"].map((text) => readWrittenNumber(text)?.currency)).toEqual(["£", "£", "£"]);
  const pairs = [
    ["£", "GBP"],
    ["$", "CAD"],
    ["kr", "SEK"],
    ["USD", "CAD"],
    ["$", "£"],
  ];
  expect(pairs.map(([a, b]) => mayBeOneCurrency(a, b))).toEqual([true, true, true, false, false]);
});

test("days are counted by the calendar", () => {
  expect([addTime(2024_01_31, 1, "month"), addTime(2024_02_29, -1, "year"), addTime(2025_12_25, 2, "week")]).toEqual([
    2024_02_29, 2023_02_28, 2026_01_08,
  ]);
  expect([addWorkdays(2025_03_07, 1), addWorkdays(2025_03_10, -6)]).toEqual([2025_03_10, 2025_02_28]);
});

describe("what a locale writes is read back", () => {
  const language = fc.constantFrom(...LANGUAGES);

  test("money", () => {
    const locale = fc.constantFrom(...LANGUAGES, "de-CH", "de-AT", "en-IN", "fr-CH", "pt-PT", "nb");
    const currency = fc.constantFrom("EUR", "GBP", "CHF");
    const display = fc.constantFrom("symbol", "code");
    const cents = fc.integer({ min: -1e11, max: 1e11 }).chain((most) => fc.constantFrom(most, most % 1e6, most % 1e3));
    fc.assert(
      fc.property(locale, currency, display, cents, (tag, code, currencyDisplay, count) => {
        fc.pre(count !== 0);
        const written = new Intl.NumberFormat(tag, { style: "currency", currency: code, currencyDisplay }).format(
          count / 100,
        );
        expect(read(`Total: ${written}.`), written).toEqual([`${count / 100} ${signOf(code)}`]);
        expect(readNumber(written), written).toBe(count / 100);
      }),
      SEEDED,
    );
  });

  test("durations", () => {
    fc.assert(
      fc.property(language, fc.constantFrom(...TIME_UNITS), fc.integer({ min: 1, max: 999 }), (tag, unit, count) => {
        const written = new Intl.NumberFormat(tag, { style: "unit", unit, unitDisplay: "long" }).format(count);
        expect(read(written), written).toEqual([`${count} ${unit}`]);
      }),
      SEEDED,
    );
  });

  test("millions", () => {
    fc.assert(
      fc.property(language, fc.integer({ min: 11, max: 99 }), fc.constantFrom(1e5, 1e6, 1e7), (tag, count, size) => {
        const written = new Intl.NumberFormat(tag, { notation: "compact", compactDisplay: "long" }).format(
          count * size,
        );
        expect(read(written), written).toEqual([String(count * size)]);
      }),
      SEEDED,
    );
  });

  test("days, with a year and without", () => {
    fc.assert(
      fc.property(language, fc.nat(9000), fc.boolean(), (tag, after, hasYear) => {
        const day = addDays(2001_01_01, after);
        const options = {
          day: "numeric",
          month: "long",
          timeZone: "UTC",
          ...(hasYear && { year: "numeric" }),
        } as const;
        const written = new Date(isoOf(day)).toLocaleDateString(tag, options);
        expect(factsIn(`(${written})`), written).toMatchObject({
          dates: [{ day: hasYear ? day : day % 10_000 }],
          quantities: [],
        });
      }),
      SEEDED,
    );
  });

  test.each([
    "en-GB",
    "en-US",
    "de-DE",
    "fr-FR",
    "fr-BE",
    "es-ES",
    "it-IT",
    "pt-PT",
    "nl-NL",
    "sv-SE",
    "da-DK",
    "pl-PL",
    "ru-RU",
  ])("numbers in words: %s", async (tag) => {
    const { toCardinal } = await import(`n2words/${tag}`);
    const number = fc.oneof(fc.integer({ min: 3, max: 1200 }), fc.integer({ min: 3, max: 999_999_999 }));
    fc.assert(
      fc.property(number, (value) => {
        expect(read(`${toCardinal(value)} EUR`), toCardinal(value)).toEqual([`${value} €`]);
      }),
      { ...SEEDED, numRuns: 200 },
    );
  });
});

test("facts lie in their text, in order and apart, whatever it holds", () => {
  const pieces =
    "$ € EUR 1 30 200 1,200.50 3.650 ( ) - . , / % two hundred and days million M March 2025 th ½ ß | first of";
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces.split(" "), " ", " ", " "), { maxLength: 16 }), (some) => {
      const text = some.join("");
      let end = 0;
      for (const { numeral, value, ...whole } of factsIn(text).quantities) {
        expect(end <= numeral.start && whole.start <= numeral.start && numeral.end <= whole.end, text).toBe(true);
        expect(Number.isFinite(value) && whole.start >= 0 && whole.end <= text.length, text).toBe(true);
        end = numeral.end;
      }
    }),
    { ...SEEDED, numRuns: 2000 },
  );
});
