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

describe("a rise or a fall in percent", () => {
  test.each([
    ["Sales at the kiosk were $50,000, up from $40,000."],
    ["Sales at the kiosk were $50,000, against $40,000 in 2023."],
    ["Sales at the kiosk went to $50,000 from $40,000."],
    ["Kiosk sales were $50,000 in April. Kiosk sales were $40,000 in March."],
    ["Shop | Now | In 2023\nKiosk sales | 50,000 | 40,000\nVan | 7,100 | 6,900"],
  ])("is from the earlier figure: %s", async (source) => {
    expect((await check("Kiosk sales grew by 25%.", [source])).marked).toBeUndefined();
    for (const wrong of ["grew by 20%", "fell by 20%", "fell by 25%"])
      expect((await check(`Kiosk sales ${wrong}.`, [source])).marked, wrong).toBeDefined();
  });

  test("is neither confirmed nor corrected where nothing says which is earlier", async () => {
    const sources = ["Kiosk sales were $50,000. Kiosk sales were $40,000."];
    for (const change of ["grew by 25%", "fell by 20%"])
      expect((await check(`Kiosk sales ${change}.`, sources)).marked).toContain("No source");
    expect((await check("Kiosk sales were $40,000 and are $50,000, up 25%.", sources)).marked).toBeUndefined();
  });
});

describe("figures in everyday wording", () => {
  const HOURS = ["The doors open at 8.30 am and close at noon. The talk runs 14:00–16:00."];
  const GYM = "Plan | Fee | Joining\nBasic | $31 | $15\nFull | $60 | $20\nPensioners get 30% off the Full plan's fee.";
  const CLAIM = "Cost | Amount\nBus | £12.40\nLunch | £9.15\nRoom | £71.00\nMap | £4.30";
  test.each([
    ["Geöffnet ist von 8:30 bis 12 Uhr.", "12 Uhr", "11 Uhr", HOURS],
    ["The talk is from 2 to 4 pm.", "4 pm", "5 pm", HOURS],
    [
      "El curso empieza el 3 de abril de 2026.",
      "3 de abril",
      "4 de marzo",
      ["El curso es para los socios y las socias.\nInicio: 03/04/2026"],
    ],
    ["It was sent on 3 April 2026.", "3 April", "4 March", ["Sent 03/04/2026. Paid 19/04/2026."]],
    ["You go home on 9 May.", "9 May", "10 May", ["Check-in: 2 May 2026. Guests: two. Stay: 7 nights."]],
    ["Pensioners pay $42 on the Full plan.", "$42", "$44", [GYM]],
    ["Her costs add up to £96.85.", "£96.85", "£98.65", [CLAIM]],
    ["Orm outnumbered Vale by 3,000 men.", "3,000", "4,000", ["In 1644 Orm had 9,000 men; Vale had 6,000."]],
    [
      "Consumption fell by 15% from 2022 to 2023.",
      "15%",
      "12%",
      ["You used 1,700 kWh in 2023, against 2,000 kWh in 2022."],
    ],
    [
      "Shop: Quay; 2022 sales: $700; 2023 sales: $900; Staff: 4",
      "2022 sales: $700",
      "2022 sales: $900",
      ["Quay sales were $700 in 2022 and $900 in 2023. It has 4 staff."],
    ],
    ["Die Gebühr sinkt auf 40 €.", "40 €", "45 €", ["Die Gebühr sinkt von 60 € auf 40 € je Fall. Der Beitrag bleibt."]],
    [
      "It runs at 1.52 times the speed of the control.",
      "1.52",
      "1.62",
      ["System | Speed\nControl | 1.00\nOurs | 1.52"],
    ],
    ["There are three kinds: oak, ash and elm.", "three", "four", ["We sell oak, ash and elm."]],
    ["The deposit is three months' rent.", "three", "four", ["The rent is £850 a month. The deposit is £2,550."]],
  ])("pass, and are marked with another value: %s", async (answer, right, wrong, sources) => {
    expect((await check(answer, sources)).marked).toBeUndefined();
    expect((await check(answer.replace(right, wrong), sources)).marked).toBeDefined();
  });

  test("a date that its source leaves open may be read either way", async () => {
    for (const day of ["3 April", "4 March"])
      expect((await check(`It was sent on ${day} 2026.`, ["Las Vegas, sent 03/04/2026."])).marked).toBeUndefined();
  });

  test("the first half of a year is no fraction", async () => {
    const sources = ["Sales were $900 million in the first half, and $420 million in Q2."];
    expect(await check("Q1: $480 million (first half of $900 million less Q2)", sources)).toEqual({
      marked: undefined,
      calculations: ["$900 million − $420 million = $480 million"],
    });
  });

  test("a figure is not corrected from bare counts", async () => {
    const sources = ["Ada left school at 12 to help her three brothers."];
    expect((await check("Ada dropped out of school at 14 to help her brothers.", sources)).marked).toContain(
      "No source",
    );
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
