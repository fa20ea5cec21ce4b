import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { comparisonsIn } from "../../../src-main/engine/answer/check/figures/comparison.ts";
import { FigureCheck } from "../../../src-main/engine/answer/check/figures/figure-check.ts";
import { SourceIndex } from "../../../src-main/engine/answer/check/source-index.ts";
import { typedRows } from "../../../src-main/engine/answer/check/typed-tables.ts";
import { addDays, wordsOf } from "../../../src-main/engine/text/facts/days.ts";

const indexOf = (sources: string[], known = "") =>
  SourceIndex.of(
    sources.map((text) => ({ text, rows: typedRows(text) })),
    new AbortController().signal,
    known,
  );

/** Of the answer's last line. */
async function check(answer: string, sources: string[], question = "") {
  const figures = new FigureCheck(await indexOf(sources, question), question);
  const { fault, absent, calculations } = answer.split("\n").map((line) => figures.check(line))[
    answer.split("\n").length - 1
  ];
  return { marked: (fault ?? absent)?.reason, calculations };
}

const LEASE = [
  `The tenancy starts on 1 March 2026. The term is eighteen months. The rent is £1,240 a month.
The deposit is half the rent. A late fee of 5% of the rent applies. Cleaning costs £500.
Invoices are payable within 30 days. The last invoice is dated 11 December 2026.
Repairs are made within ten working days. The leak was reported on 6 March 2026.`,
  "The parking charge was £420. The parking charge is now £445. The agent's commission is capped at £30.",
];
const GERMAN = [
  `Die Rechnung vom 04.02.2025 lautet über 3.650,00 €. Sie ist binnen dreißig Tagen zu zahlen.
Die Anfahrt kostet 160 €. Es gab drei Angebote und 7 Termine für 1 Haus. Die Abnahme ist am Dienstag, dem 1. April, um 14:00 Uhr.
Der Umsatz lag bei 1,2 Mio. € und die Stadt hat 12.500 Einwohner.`,
];

describe("a figure that the sources state", () => {
  test.each([
    ["The invoice of 4 February 2025 is for €3,650.", GERMAN],
    ["It is payable within 30 days.", GERMAN],
    ["There were 3 offers.", GERMAN],
    ["The handover is on Tuesday, April 1 at 2pm.", GERMAN],
    ["Turnover was EUR 1,200,000, and the town has 12,500 inhabitants.", GERMAN],
    ["Die Miete beträgt 1.240 £ und der Vertrag läuft achtzehn Monate ab dem 1. März 2026.", LEASE],
    ["Le loyer est de 1 240,00 GBP depuis le 1er mars.", LEASE],
    ["The term is 1.5 years, from Sunday 1 March 2026.", LEASE],
    ["The fine is 123,456 pounds.", ["The fine is £1,23,456."]],
    ["The fair runs from 3 June 2025 to 5 June 2025.", ["The fair is on 3–5 June 2025."]],
    ["One of the first two steps is to give one month's notice.", ["Give a month's notice."]],
  ])("passes in any spelling and language: %s", async (answer, sources) => {
    expect(await check(answer, sources)).toEqual({ marked: undefined, calculations: [] });
  });

  test.each([
    ["The invoice is for €3.65.", GERMAN, "“€3.65” is not"],
    ["There were nine offers.", GERMAN, "“nine” is not"],
    ["The handover is on Friday.", GERMAN, "“Friday” is not"],
    ["The handover is in June.", GERMAN, "“June” is not"],
    ["The handover is on 7 April.", GERMAN, "“7 April”"],
    ["The town was founded in 1871.", GERMAN, "“1871” is not"],
    ["Der Vertrag läuft vierzig Monate.", LEASE, "“vierzig” is not"],
    ["The fine is £1.23.", ["The fine is £1,23,456."], "“£1.23” is not"],
    ["Cleaning costs $500.", LEASE, "The source has “£500” where this has “$500”"],
    ["Invoices are payable within 30 weeks.", LEASE, "The source has “30 days” where this has “30 weeks”"],
    ["The tenancy starts on Monday 1 March 2026.", LEASE, "1 March 2026 is a Sunday"],
  ])("and one that they don't is marked: %s", async (answer, sources, reason) => {
    expect((await check(answer, sources)).marked).toContain(reason);
  });

  test("each that lacks a source is given with its place", async () => {
    const claim = "In 1999 the rent was £1,240, and £77 more in July.";
    const { unsourced = [] } = new FigureCheck(await indexOf(LEASE), "").check(claim);
    expect(unsourced.map(({ start, end }) => claim.slice(start, end))).toEqual(["1999", "£77", "July"]);
  });
});

describe("reasoning", () => {
  test.each([
    ["The last invoice is due by 10 January 2027.", "12 January", "11 December 2026 + 30 days = 10 January 2027"],
    [
      "It is due on 10 January, 30 days after 11 December 2026.",
      "11 January",
      "11 December 2026 + 30 days = 10 January",
    ],
    [
      "The tenancy's term ends on 31 August 2027.",
      "30 September",
      "1 March 2026 + eighteen months − 1 day = 31 August 2027",
    ],
    ["The leak must be repaired by 20 March 2026.", "16 March", "6 March 2026 + ten working days = 20 March 2026"],
    ["The deposit is £620.", "£640", "£1,240 × 1/2 = £620"],
    ["Half of the £1,240 rent is £620.", "£500", "£1,240 × 1/2 = £620"],
    ["A third of the rent is £413.33.", "£403.33", "£1,240 × 1/3 = £413.33"],
    ["Three quarters of the cleaning comes to £375.", "£385", "£500 × 3/4 = £375"],
    ["Double the rent would be £2,480.", "£2,840", "£1,240 × 2 = £2,480"],
    ["The late fee is £62.", "£64", "£1,240 × 5% = £62"],
    ["With the 5% late fee, the rent comes to £1,302.", "£1,320", "£1,240 + 5% = £1,302"],
    ["The rent comes to £14,880 a year.", "£14,800", "£1,240 × 12 = £14,880"],
    ["Over the eighteen months, the rent is £22,320.", "£22,230", "£1,240 × 18 = £22,320"],
    ["The parking charge rose 6% from £420 to £445.", "5%", "(£445 − £420) ÷ £420 = 5.95%"],
    ["The parking charge went from £420 to £445, a rise of £25.", "£30", "£445 − £420 = £25"],
  ])("passes with its calculation, and is marked with another result: %s", async (answer, wrong, calculation) => {
    expect(await check(answer, LEASE)).toEqual({ marked: undefined, calculations: [calculation] });
    const result = calculation.endsWith("%") ? "6%" : (/= (\S+(?: \p{L}+)?)/u.exec(calculation)?.[1] ?? "");
    expect((await check(answer.replace(result, wrong), LEASE)).marked).toBeDefined();
  });

  test.each([
    ["The parking charge rose 5% from £420 to £445.", "(£445 − £420) ÷ £420 is 5.95%, not 5%."],
    ["Die Gebühr stieg um 5 % von 420 £ auf 445 £.", "is 5.95 %, not 5 %."],
    ["That is a 5% rise in the charge, from £420 to £445.", "is 5.95%, not 5%."],
    ["The parking charge fell 6% from £420 to £445.", "It is a rise"],
    ["Half of £1,240 is £500.", "£1,240 × 1/2 is £620, not £500."],
    ["30 days after 11 December 2026 is 11 November 2026.", "+ 30 days is 10 January 2027, not 11 November 2026."],
  ])("that is wrong is put right, though its figures have a source: %s", async (answer, reason) => {
    expect((await check(answer, LEASE)).marked).toContain(reason);
  });

  test.each([
    "The parking charge rose from £420 to £445, and the late fee is 5%.",
    "Despite the 5% late fee, the parking charge rose from £420 to £445.",
    "The charge is £30 or 5% of the £1,240 rent.",
  ])("is not read into figures that only stand together: %s", async (answer) => {
    expect(await check(answer, LEASE)).toEqual({ marked: undefined, calculations: [] });
  });

  test.each(["The rent is £620.", "The tenancy starts on 1 September 2027."])(
    "does not make a figure's own value out of it: %s",
    async (answer) => expect((await check(answer, LEASE)).marked).toBeDefined(),
  );

  test.each([
    ["Die Rechnung und die Anfahrt für die Termine am Haus kosten zusammen 3.818 €.", GERMAN],
    ["Die Anfahrt und die 7 Termine kosten zusammen 167 €.", GERMAN],
    ["The hotel and the flight total £750.", ["The hotel was £500. The flight was $250."]],
    ["The hotel and the flight total $750.", ["The hotel was £500. The flight was £250."]],
    ["The bolts total 167 €.", ["Item | Count | Price\nBolts | 7 | 160 €"]],
  ])("never adds things of different kinds: %s", async (answer, sources) => {
    expect(await check(answer, sources)).toEqual({ marked: expect.any(String), calculations: [] });
  });

  test("a year, and a day of a source in another language", async () => {
    const sources = [
      "Il contratto decorre dal 1° ottobre 2025. La durata è di quarantadue mesi, per un canone di euro 1.450,00.",
    ];
    for (const answer of ["The lease ends on 31 March 2029.", "The lease ends in 2029.", "The rent is €1,450."])
      expect((await check(answer, sources)).marked, answer).toBeUndefined();
    for (const answer of ["The lease ends on 31 May 2029.", "The lease ends in 2030.", "The rent is $1,450."])
      expect((await check(answer, sources)).marked, answer).toBeDefined();
  });

  test("the years between two", async () => {
    const sources = ["The mill ran from 1816 to 1828."];
    expect((await check("The mill ran for 12 years.", sources)).calculations).toEqual(["1828 − 1816 = 12 years"]);
    expect((await check("The mill ran for 14 years.", sources)).marked).toBeDefined();
  });

  test("a day plus any number of days", async () => {
    for (const [after, days, off] of fc.sample(
      fc.tuple(fc.nat(3000), fc.integer({ min: 32, max: 200 }), fc.constantFrom(-7, -1, 1, 30)),
      { seed: 1, numRuns: 40 },
    )) {
      const start = addDays(2020_01_01, after);
      const sources = [
        `The notice was served on ${wordsOf(start)}. An appeal must follow within ${days} days of the notice.`,
      ];
      const say = (count: number) => `You can appeal until ${wordsOf(addDays(start, count))}.`;
      expect((await check(say(days), sources)).marked, say(days)).toBeUndefined();
      expect((await check(say(days + off), sources)).marked, say(days + off)).toBeDefined();
    }
  });

  test("a dozen amounts, in a sentence, a list, a column or as many bills", async () => {
    const pounds = (pence: number) => `£${(pence / 100).toLocaleString("en", { minimumFractionDigits: 2 })}`;
    const amounts = fc.array(fc.oneof(fc.integer({ min: 1000, max: 90_000 }), fc.constant(2790)), {
      minLength: 12,
      maxLength: 12,
    });
    for (const all of fc.sample(amounts, { seed: 2, numRuns: 8 })) {
      const total = all.reduce((sum, each) => sum + each);
      const bills = all.map(
        (each, at) => `Water bill ${100 + at}.\nMeter 7, with 3 readings.\nAmount due: ${pounds(each)}.`,
      );
      const sheet = ["Payee | Amount", ...all.flatMap((each) => [`Aqua | ${pounds(each)}`, "Baker | £3.10"])].join(
        "\n",
      );
      const ways: [(sum: string) => string, string[]][] = [
        [(sum) => `The bills of ${all.map(pounds).join(", ")} come to ${sum}.`, bills],
        [(sum) => [...all.map((each) => `Due: ${pounds(each)}`), `Total: ${sum}`].join("\n"), bills],
        [(sum) => `Your twelve water bills come to ${sum}.`, bills],
        [(sum) => `You paid Aqua ${sum} in all.`, [sheet]],
      ];
      for (const [say, sources] of ways) {
        const { marked, calculations } = await check(say(pounds(total)), sources);
        expect([marked, calculations[0]?.split(" + ").length], say(pounds(total))).toEqual([undefined, 12]);
        for (const wrong of [total + 1000, total - all[0]])
          expect((await check(say(pounds(wrong)), sources)).marked, say(pounds(wrong))).toBeDefined();
      }
    }
  });
});

test("two stated figures of one kind are compared", async () => {
  const index = await indexOf(["Model | Score\nAlder | 52.35\nBirch | 52.88", ...LEASE, "Tools cost $90."]);
  const compare = (claim: string) =>
    comparisonsIn(claim, index).map(({ first, second, kind, greater }) => [first.shown, second.shown, kind, greater]);
  expect(compare("Yes, Alder beats Birch, with 52.35 against 52.88.")).toEqual([
    ["52.35", "52.88", "number", "second"],
  ]);
  expect(compare("Eighteen months is less than 30 days.")).toEqual([["Eighteen", "30", "duration", "first"]]);
  expect(compare("At £445 it is £25 dearer than £420.")).toEqual([["£445", "£420", "money", "first"]]);
  expect(compare("£500 is more than $90, and than 5%.")).toEqual([]);
});
