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
  const answer = "Sure!\n\n- Maria Okafor pays a monthly rent of £1,250.\n- Henrik Dahl looks after the roof.";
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
  ["Tenants enjoy free parking and a heated pool.", "No source was found"],
  ["```\nrm -rf flat\n```", "code"],
])("%s is marked, with the reason", async (answer, reason) => {
  expect(await check(answer, LEASE, REPORT)).toMatchObject([
    { support: "unsupported", reason: expect.stringContaining(reason), citations: [] },
  ]);
});

test.each([
  ["The landlord, Maria Okafor, keeps the roof in repair.", "The landlord, Henrik Dahl, keeps the roof in repair."],
  ["Pets are allowed in the flat.", "Pets are not allowed in the flat."],
  ["The monthly rent comes to £1,350.", "The rent is £1,250 a month, due on the first day."],
  ["The rent is £1,250 a year.", "The rent is £1,250 a month, due on the first day."],
])("%s contradicts its source, which is quoted", async (answer, quote) => {
  expect(await check(answer, LEASE, REPORT)).toMatchObject([{ support: "unsupported", contradicts: [{ quote }] }]);
});

test("a claim in other words cites the sentence that entails it, and not one that shares its words", async () => {
  const source =
    "A spacer gets more medicine into the lungs. Wash it monthly. Adults may use one, but it is not required.";
  const [{ citations }] = await check("For grown-ups, a spacer is a matter of choice.", source);
  expect(citations.map(({ quote }) => quote)).toContain("Adults may use one, but it is not required.");
});

const PLANS =
  "The Silver plan costs £12 a month. It covers theft and fire. The Gold plan costs £19 a month. It also covers flood damage and comes with a courtesy car.";

test.each([
  ["The Gold plan covers flood damage.", "supported"],
  ["The Gold plan is £19 a month. It covers flood damage.", "supported"],
  ["The Silver plan is £12 a month. It covers flood damage.", "unsupported"],
])("an “it” is judged as what it stands for: %s", async (answer, support) => {
  expect((await check(answer, PLANS)).at(-1)?.support).toBe(support);
});

const RACE = "Model | Score | Price | Licence\nAlder | 52.35 | £40 | open\nBirch | 52.88 | £55 | closed";

test.each([
  ["Yes, Alder beats Birch, with 52.35 against 52.88.", "unsupported"],
  ["Birch beats Alder, with 52.88 against 52.35.", "supported"],
  ["Birch is cheaper than Alder, at £55 against £40.", "unsupported"],
  ["Alder is cheaper than Birch, at £40 against £55.", "supported"],
  ["Alder costs £40 and Birch costs £55.", "supported"],
  ["The licence of Birch is closed.", "supported"],
  ["The licence of Birch is open.", "unsupported"],
  ["| Model | Licence |\n|---|---|\n| Alder | open |", "supported"],
  ["| Model | Licence |\n|---|---|\n| Alder | closed |", "unsupported"],
  ["| Model | Price |\n|---|---|\n| Alder | 52.35 |", "unsupported"],
])("rows are judged with their columns, and comparisons by their figures: %s", async (answer, support) => {
  expect((await check(answer, RACE)).at(-1)?.support).toBe(support);
});

test.each([
  ["The premium fell from £420 to £445.", "unsupported"],
  ["The premium went up from £420 to £445.", "supported"],
  ["Your cover of £2,000 exceeds the £5,000 that the lease requires.", "unsupported"],
  ["Your cover of £2,000 falls short of the £5,000 that the lease requires.", "supported"],
])("two figures that are set against each other are compared: %s", async (answer, support) => {
  const sources = [
    "The premium was £420 last year. The premium is now £445. You have cover of £2,000.",
    "The lease requires cover of £5,000.",
  ];
  expect(await check(answer, ...sources)).toMatchObject([{ support }]);
});

test.each([
  [
    "Kestrel-2 scores 52.35 on the benchmark and Osprey 7B scores 52.88.",
    "Yes, Kestrel-2 beats Osprey 7B, with 52.35 against 52.88.",
  ],
  ["System A reached 52.35. System B reached 52.88.", "Yes, A beats B, with 52.35 against 52.88."],
  ["The gas bill was £80. The water bill was £95.", "The gas costs more than the water (£80 against £95)."],
])("a comparison is held against its figures, whatever its sides are called: %s", async (source, answer) => {
  expect(await check(answer, source)).toMatchObject([{ reason: expect.stringContaining("is less than") }]);
});

test.each([
  ["Quillfeather Ltd owns the drawings once they are paid for.", "supported"],
  ["Norrby Studio owns the drawings once they are paid for.", "unsupported"],
])("a party is known by the term that its contract defines: %s", async (answer, support) => {
  const contract =
    'This is between Norrby Studio (the "Architect") and Quillfeather Ltd, of Leeds (the "Client"). The Architect visits weekly. The Client owns the drawings once they are paid for.';
  expect(await check(answer, contract)).toMatchObject([{ support }]);
});

test.each([
  ["Tove Lindgren.", "supported"],
  ["Abel Marsh.", "unsupported"],
])("a bare name is judged as the answer to its question: %s", async (answer, support) => {
  const sources = ["Present: Abel Marsh (chair), Tove Lindgren (secretary) and two guests."];
  const { sentences } = await engine.call("check", { answer, sources, question: "Who is the secretary?" });
  expect(sentences).toMatchObject([{ support }]);
});

test("what no installed checker can judge is neither supported nor marked, unless it is a copy or has a wrong figure", async () => {
  const source = "Die Miete ist bis zum 31. März zu zahlen. Haustiere sind in der Wohnung nicht erlaubt.";
  const answer =
    "Die Miete ist bis zum 31. März zu zahlen. In der Wohnung sind Haustiere erlaubt. Die Miete ist bis zum 30. April fällig.";
  expect((await check(answer, source)).map(({ support, unchecked }) => [support, unchecked])).toEqual([
    ["supported", undefined],
    ["none", true],
    ["unsupported", undefined],
  ]);
});

test("a claim about a source in another language is not marked for want of an English one", async () => {
  const sources = ["Frau Adler muss 438,20 € nachzahlen. Gegen den Bescheid ist ein Einspruch möglich.", LEASE];
  const sentences = await check("Ms Adler owes €438.20. She is allowed to appeal against the notice.", ...sources);
  expect(sentences).toMatchObject([
    { unchecked: true, citations: [{ source: 0 }] },
    { unchecked: true, citations: [] },
  ]);
});

test("a Greek letter in a unit does not make a sentence foreign", async () => {
  expect(await check("Ferritin: 12 µg/L.", "Ferritin was 12 µg/L.")).toMatchObject([{ support: "supported" }]);
});

test("a program that still asks for a second reading gets its verdicts", async () => {
  const request = { answer: "The flat does not allow pets.", sources: [LEASE], reread: true };
  expect((await engine.call("check", request)).sentences).toMatchObject([{ support: "supported" }]);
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
  const cases = fc.sample(fc.tuple(fc.array(facts, { minLength: 5, maxLength: 5 }), fc.nat(4)), 20);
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
  expect(marked.length).toBeGreaterThan(10);
  expect(marked.filter(Boolean).length / marked.length).toBeGreaterThanOrEqual(0.9);
});
