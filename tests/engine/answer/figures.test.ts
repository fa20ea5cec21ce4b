import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { openTestEngine } from "../../support/engine.ts";

const engine = await openTestEngine();
afterAll(() => engine.close());

const check = async (answer: string, sources: string[], question?: string) =>
  (await engine.call("check", { answer, sources, question })).sentences;
const quotes = (cited: { quote: string }[] = []) => cited.map(({ quote }) => quote);

const TABLE = `(in thousands) | 2024 | 2023
Cartons | 5,300 | 4,800
Films | 2,820 | 3,100
Labels | 1,240 | 1,190
Total sales | 9,360 | 9,090`;
const NOTES = `The boiler part is £85. Labour on the boiler is £60.
The works began on 3 March 2025. The works were finished on 17 April 2025.
The rent was £1,150 a month in 2024. The rent is £1,200 a month in 2025.`;
const SOURCES = [TABLE, NOTES];

describe("a figure that follows from the sources", () => {
  test.each([
    ["Cartons rose by 500 thousand from 2023 to 2024.", "5,300 − 4,800 = 500 thousand", 1],
    ["Cartons grew about 10% in 2024.", "(5,300 − 4,800) ÷ 4,800 = 10.42%", 1],
    ["Films fell 9.0% from 2023 to 2024.", "(2,820 − 3,100) ÷ 3,100 = −9.03%", 1],
    ["Films averaged $2.96 million over 2023 and 2024.", "(2,820 + 3,100) ÷ 2 = $2.96 million", 1],
    ["The share of Labels in 2024 was 13.2%.", "1,240 ÷ 9,360 = 13.25%", 2],
    ["Cartons and Films together came to 8,120 in 2024.", "5,300 + 2,820 = 8,120", 2],
    ["The ratio of Cartons to Films in 2024 was 1.88.", "5,300 ÷ 2,820 = 1.88", 2],
    ["The change in Labels was (1,240 - 1,190) / 1,190 = 4.2%.", "(1,240 - 1,190) / 1,190 = 4.2%", 1],
    ["The boiler costs £145: £85 for the part plus £60 labour.", "£85 + £60 = £145", 2],
    ["The boiler part and labour total £145.", "£85 + £60 = £145", 2],
    ["The works took 45 days.", "3 March 2025 to 17 April 2025 = 45 days", 2],
    ["The rent is £50 more in 2025 than in 2024.", "£1,200 − £1,150 = £50", 2],
  ])("is worked out again, and cites its operands: %s", async (answer, calculation, operands) => {
    const [sentence] = await check(answer, SOURCES);
    expect(sentence).toMatchObject({ support: "supported", calculations: [calculation] });
    expect(sentence.citations).toHaveLength(operands);
  });

  test.each([
    ["Cartons rose by 600 thousand from 2023 to 2024.", "is 500 thousand, not 600 thousand"],
    ["The change in Labels was (1,240 - 1,190) / 1,190 = 5.2%.", "is 4.2%, not 5.2%"],
    ["The boiler costs £155: £85 for the part plus £60 labour.", "£85 + £60 is £145, not £155"],
    ["Films rose 9.0% from 2023 to 2024.", "It is a fall"],
    ["The works took 54 days.", "is 45 days, not 54 days"],
  ])("is marked with the right value where it is wrong: %s", async (answer, reason) => {
    const [sentence] = await check(answer, SOURCES);
    expect(sentence).toMatchObject({ support: "unsupported", reason: expect.stringContaining(reason), citations: [] });
    expect(sentence.contradicts?.length).toBeGreaterThan(0);
  });

  test.each([
    "Labels rose by 500 thousand from 2023 to 2024.",
    "Staff costs rose by 500 thousand in 2024.",
    "The change in Labels was 5,555 - 4,800 = 755.",
    "Cartons rose by 500 thousand in 2024, thanks to cheap imported Baltic timber pulp.",
  ])("does not pass on the figures of something else, or carry an invention: %s", async (answer) => {
    expect(await check(answer, SOURCES)).toMatchObject([{ support: "unsupported" }]);
  });

  test("may use the question's figures, an earlier sentence's, and decimal commas", async () => {
    expect(
      await check("You would owe £700 of the rent in 2025.", SOURCES, "I paid £500 of the rent. How much is left?"),
    ).toMatchObject([{ support: "supported", calculations: ["£1,200 − £500 = £700"] }]);
    expect((await check("- Boiler part: £85\n- Labour: £60\n- Total: £145", SOURCES)).at(-1)?.calculations).toEqual([
      "£85 + £60 = £145",
    ]);
    const german = "Die Miete beträgt 1.250,50 € im Monat. Die Nebenkosten betragen 199,90 € im Monat.";
    expect(await check("Miete und Nebenkosten betragen zusammen 1.450,40 € im Monat.", [german])).toMatchObject([
      { unchecked: true, calculations: ["1.250,50 € + 199,90 € = 1.450,40 €"] },
    ]);
  });

  test("a right result passes and one that is off does not, in any table", async () => {
    const value = fc.integer({ min: 200, max: 90_000 });
    const ITEMS = ["Freight", "Wages", "Rent", "Fuel", "Tools", "Advertising"];
    const table = fc.array(fc.tuple(value, value), { minLength: 6, maxLength: 6 });
    const cases = fc.sample(fc.tuple(table, fc.nat(5), fc.nat(2), fc.constantFrom(0.7, 0.85, 1.12, 1.4)), 30);
    let passedWrongly = 0;
    for (const [rows, at, kind, error] of cases) {
      const [now, before] = rows[at];
      const source = ` | 2024 | 2023\n${rows.map((row, line) => [ITEMS[line], ...row.map((each) => each.toLocaleString("en"))].join(" | ")).join("\n")}`;
      const say = (factor: number) =>
        [
          `The change in ${ITEMS[at]} from 2023 to 2024 was ${Math.round((now - before) * factor)}.`,
          `${ITEMS[at]} averaged ${(((now + before) / 2) * factor).toFixed(1)} over 2023 and 2024.`,
          `The percentage change in ${ITEMS[at]} in 2024 was ${(((now - before) / before) * 100 * factor).toFixed(2)}%.`,
        ][kind];
      expect(await check(say(1), [source]), say(1)).toMatchObject([{ support: "supported" }]);
      passedWrongly += Number(say(1) !== say(error) && (await check(say(error), [source]))[0].support === "supported");
    }
    expect(passedWrongly).toBeLessThanOrEqual(1);
  });
});

describe("a right figure in the wrong place", () => {
  const PROSE =
    "Net debt was $6,057 million in 2023, against $5,715 million in 2022. Cartons sold $530 million, while Films sold $282 million.";

  test.each([
    ["Cartons were 4,800 in 2024.", TABLE, "figure for 2023. For this, the source has “5,300”"],
    ["Films were 5,300 in 2024.", TABLE, "another row of the table. For this, the source has “2,820”"],
    ["In 2023, net debt stood at $5,715 million.", PROSE, "figure for 2022"],
    ["The sales of Films came to $530 million.", PROSE, "the source has “$282 million”"],
    ["In 2021 the rent was £1,150 a month.", NOTES, "figure for 2024"],
  ])("contradicts its source: %s", async (answer, source, reason) => {
    const [sentence] = await check(answer, [source]);
    expect(sentence.reason).toContain("This contradicts its source.");
    expect(sentence.reason).toContain(reason);
    for (const { start, end, quote } of sentence.contradicts ?? []) expect(source.slice(start, end)).toBe(quote);
  });

  test.each([
    ["Cartons were 5,300 in 2024, up from 4,800.", TABLE],
    ["Cartons and Films were 4,800 and 3,100 in 2023.", TABLE],
    ["In 2023, net debt stood at $6,057 million, up from $5,715 million.", PROSE],
    ["In 2022 net debt was about $5.7 billion.", PROSE],
  ])("and in the right one does not: %s", async (answer, source) => {
    expect(await check(answer, [source])).toMatchObject([{ support: "supported" }]);
  });

  test("a bare figure is for what was asked", async () => {
    const [sentence] = await check("They were 5,300.", [TABLE], "What were the sales of Films in 2024?");
    expect(quotes(sentence.contradicts)[0]).toBe("Films | 2,820 | 3,100");
  });
});

test("a sentence cites what bears it out, and nothing that shares a word by chance", async () => {
  const source = "The deposit is £1,500.\nThe garden is shared.\nBins go out on Monday.\nGardeners are paid in cash.";
  const [sentence] = await check("A deposit of £1,500 must be paid.", [source]);
  expect(quotes(sentence.citations)).toEqual(["The deposit is £1,500."]);
});
