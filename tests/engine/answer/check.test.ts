import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { openTestEngine } from "../../support/engine.ts";

const engine = await openTestEngine();
afterAll(() => engine.close());

const check = async (answer: string, ...sources: string[]) =>
  (await engine.call("check", { answer, sources })).sentences;

const LEASE = `The flat at 12 Elm Road is let to Maria Okafor from 1 March 2024. The rent is £1,250 a month, due on the first day.
Pets are not allowed in the flat. The warranty covers manufacturing defects. The landlord, Henrik Dahl, keeps the roof in repair.`;
const REPORT = "Revenue | 1,469 million\nCosts | 800 million\nThe audit ended on 2023-11-05 with twelve findings.";

test("a supported sentence cites its source word for word", async () => {
  const answer = "Sure!\n\n- Maria Okafor pays a monthly rent of £1,250.\n- Henrik Dahl must repair the roof.";
  const sentences = await check(answer, REPORT, LEASE);
  expect(sentences.map(({ support }) => support)).toEqual(["none", "supported", "supported"]);
  expect(sentences[1].citations.map(({ quote }) => quote)).toContain(
    "The rent is £1,250 a month, due on the first day.",
  );
  for (const { text, start, end, citations } of sentences) {
    expect(answer.slice(start, end)).toBe(text);
    for (const each of citations) expect([each.source, LEASE.slice(each.start, each.end)]).toEqual([1, each.quote]);
  }
});

test.each([
  "Revenue was about 1.5 billion.",
  "The audit ended on November 5, 2023, with 12 findings.",
  "The flat does not allow pets.",
  "The rent is 1250 pounds a month.",
])("another way of saying it is supported: %s", async (answer) => {
  expect(await check(answer, LEASE, REPORT)).toMatchObject([{ support: "supported" }]);
});

test.each([
  ["The monthly rent comes to £1,350.", "1,350"],
  ["Revenue was 1,469 billion.", "billion"],
  ["Revenue was 800 million.", "another row"],
  ["The audit ended in October 2023.", "October"],
  ["The landlord, Maria Okafor, keeps the roof in repair.", "Henrik"],
  ["Pets are allowed in the flat.", "not"],
  ["The warranty covers flood damage.", "manufacturing defects"],
  ["Tenants enjoy free parking and a heated pool.", "Nothing close"],
  ["```\nrm -rf flat\n```", "code"],
  ["Haustiere sind in der Wohnung nicht erlaubt.", "another language"],
])("%s is marked, with the reason", async (answer, reason) => {
  expect(await check(answer, LEASE, REPORT)).toMatchObject([
    { support: "unsupported", reason: expect.stringContaining(reason), citations: [] },
  ]);
});

test.each([
  ["Die Miete beträgt 900 Euro und ist am 3. Mai fällig.", "Die Miete beträgt 900 Euro und ist am 3. Juni fällig."],
  ["Los perros no pueden entrar en el edificio.", "Los perros pueden entrar en el edificio."],
  ["Договор подписал Иванов в Казани.", "Договор подписал Петров в Казани."],
  ["租金是每月900元。", "租金是每月700元。"],
  ["房客可以在公寓里养宠物。", "房客不可以在公寓里养宠物。"],
])("in other languages too: %s", async (source, changed) => {
  expect((await check(source, source)).map(({ support }) => support)).not.toContain("unsupported");
  expect((await check(changed, source)).map(({ support }) => support)).toContain("unsupported");
});

test("without sources nothing is supported, and an empty answer has no sentences", async () => {
  expect(await check("The rent is high.")).toMatchObject([{ support: "unsupported" }]);
  expect(await check("", LEASE)).toEqual([]);
});

const PEOPLE = ["Okafor", "Lindqvist", "Tanaka", "Moreau", "Castillo", "Novak"];
const MONTHS = ["January", "March", "May", "July", "October", "December"];
const FRAMES = [
  (f) => `${f.name} ${f.negated ? "did not deliver" : "delivered"} ${f.number} crates to the harbour in ${f.date}.`,
  (f) => `The invoice of ${f.date} for $${f.number} was ${f.negated ? "not " : ""}approved by ${f.name}.`,
  (f) => `In ${f.date}, the board ${f.negated ? "never " : ""}offered Dr. ${f.name} a rise of ${f.number} percent.`,
  (f) => `Until ${f.date}, tenants of the ${f.name} estate ${f.negated ? "cannot" : "can"} park for ${f.number} hours.`,
  (f) => `A survey of ${f.number} wells, led by ${f.name} in ${f.date}, found ${f.negated ? "no " : ""}traces of lead.`,
];
const facts = fc.record({
  name: fc.constantFrom(...PEOPLE),
  number: fc.integer({ min: 2, max: 999 }),
  date: fc.tuple(fc.constantFrom(...MONTHS), fc.integer({ min: 2019, max: 2024 })).map((parts) => parts.join(" ")),
  negated: fc.boolean(),
});

// The new value comes from a neighbouring sentence, so looking for it anywhere in the source would not catch it.
test.each(["number", "date", "name", "negated"])("a source sentence with its %s swapped is marked", async (field) => {
  const cases = fc.sample(fc.tuple(fc.array(facts, { minLength: 5, maxLength: 5 }), fc.nat(4)), 120);
  const marked: boolean[] = [];
  for (const [all, at] of cases) {
    const value = field === "negated" ? !all[at].negated : all[(at + 1) % 5][field];
    if (value === all[at][field]) continue;
    const source = FRAMES.map((frame, index) => frame(all[index])).join(" ");
    const [same, swapped] = await check(
      `${FRAMES[at](all[at])}\n${FRAMES[at]({ ...all[at], [field]: value })}`,
      source,
    );
    expect(same.support).toBe("supported");
    marked.push(swapped.support === "unsupported");
  }
  expect(marked.length).toBeGreaterThan(80);
  expect(marked.filter(Boolean).length / marked.length).toBeGreaterThanOrEqual(0.95);
});
