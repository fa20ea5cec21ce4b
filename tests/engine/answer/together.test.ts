import { afterAll, describe, expect, test } from "vitest";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import {
  askWithEvents,
  citationsOf,
  expectExactPlaces,
  mail,
  namesCited,
  namesIn,
  useScriptedModel,
} from "./support.ts";

const engine = await openTestEngine();
afterAll(() => engine.close());

const clauses = (topics: string[]) =>
  topics.map(
    (topic, at) =>
      `${at + 5}. As to ${topic}, each party shall act reasonably and without delay, shall keep a written record of what was done about ${topic}, and shall show that record to the other party within a fortnight of being asked for it, unless the law forbids this or both have agreed otherwise in writing.`,
  );
const CHORES = "windows gutters signs deliveries refuse keys alarms meters drains parking noise paint".split(" ");
const USES = [212, 198, 305, 171];
const bill = (at: number) =>
  `Voltara Energy\n\nElectricity bill\n\nDate: 5 ${["January", "February", "March", "April"][at]} 2025\n\nAccount 55012, supply at the studio.\n\nYou used ${USES[at]} kWh.\n\nAmount due: £${(USES[at] / 4).toFixed(2)}\n\nPlease pay within fourteen days by transfer or at any post office.`;
const cleaning = (fee: number, extra: string[]) =>
  [
    "Cleaning agreement between Brisk Hands and the studio",
    `1. The monthly fee is £${fee}.`,
    ...extra,
    ...clauses(["mops", "ladders", "uniforms", "holidays"]),
  ].join("\n\n");
await addFiles(engine, {
  "studio lease.txt": [
    "Studio lease\n\nDated 1 March 2023\n\nThis lease is between Oswin Thackeray and the tenant.",
    "1. The rent is £700 a month.",
    "2. The tenant must hold public liability insurance of at least £2 million.",
    ...clauses(CHORES),
  ].join("\n\n"),
  "schedule.txt":
    "Harbour Mutual\n\nYour public liability insurance has a limit of £1 million.\n\nPortable equipment is insured anywhere in Europe.",
  "hello.eml": mail(
    "Oswin Thackeray",
    "Mon, 2 Sep 2024",
    "Hello",
    "Costs have climbed, so from October I shall be asking £760.",
  ),
  ...Object.fromEntries(USES.map((_, at) => [`electricity-2025-0${at + 1}.txt`, bill(at)])),
  "cleaning signed.txt": cleaning(90, ["2. The windows are washed every week."]),
  "cleaning draft.txt": cleaning(115, []),
  "diary.txt": Array.from(
    { length: 150 },
    (_, at) => `On walk ${at} the heron stood by the weir, and the reeds were in flower.`,
  ).join("\n\n"),
});
const ask = (question: string, more = {}) => engine.call("ask", { question, fresh: true, ...more });
/** As much as a model on a laptop's processor is given. */
const slowModel = (reply, more = {}) => useScriptedModel(engine, { reply, contextTokens: 1900, ...more });

test("naming a file does not shut out the others", async () => {
  const prompts = await slowModel("The lease requires £2 million.");
  await ask("do i have enough cover for what the studio lease requires");
  expect(prompts[0]).toContain("at least £2 million");
  expect(prompts[0]).toContain("a limit of £1 million");
});

test("a later mail from a party comes with the fact that it changes, though they share no word", async () => {
  const prompts = await slowModel("The rent was £700 a month.");
  await ask("How much is the rent?");
  expect(namesIn(prompts[0])).toEqual(expect.arrayContaining(["studio lease.txt", "hello.eml"]));
});

test("a series brings a line for each member, and an answer from its sum is cited to them all", async () => {
  const prompts = await slowModel("The highest amount due was £76.25. The amounts due come to £221.50.");
  const answer = await ask("What was the highest amount due for electricity?");
  expect(prompts[0]).toMatch(/highest “Amount due” of all 4 files.* is £76\.25, in electricity-2025-03\.txt/);
  for (const use of USES) expect(prompts[0]).toContain((use / 4).toFixed(2));
  expect(answer.sentences).toMatchObject([
    { support: "supported" },
    { support: "supported", citations: { length: 4 } },
  ]);
  expect(answer.confidence?.level).not.toBe("high");
  await expectExactPlaces(answer);
});

describe("versions", () => {
  test("the model is told which is a draft, and is given the one in force", async () => {
    const prompts = await slowModel("The monthly fee is £90.");
    await ask("What is the monthly fee for cleaning?");
    expect(prompts[0]).toMatch(/file="cleaning signed.txt"[^>]*status="in force"[^<]*£90/);
    expect(prompts[0]).not.toMatch(/file="cleaning draft.txt"(?![^>]*not in force)/);
  });

  test("a comparison gives what differs, and nothing that is the same", async () => {
    const question = "What changed in the cleaning agreement?";
    const quoted = await ask(question);
    expect(quoted.text).toMatch(/signed.*draft.*“£90” was changed to “£115”.*washed every week.*was removed/s);
    expect(quoted.text).not.toContain("ladders");
    await expectExactPlaces(quoted);

    const prompts = await slowModel("The monthly fee was changed from £90 to £115.");
    const answer = await ask(question);
    expect(prompts[0]).toMatch(/£90.*was changed to.*£115/);
    expect(namesCited(answer).sort()).toEqual(["cleaning draft.txt", "cleaning signed.txt"]);
  });
});

describe("where the model finds no answer", () => {
  const question = "Tell me what must be done about the drains";

  test("it reads more, and its first reply is never shown", async () => {
    let turn = 0;
    const second = "Each party shall keep a written record of what was done about drains.";
    const prompts = await useScriptedModel(engine, {
      reply: () => (turn++ === 0 ? "NOT FOUND: nothing on drains." : second),
    });
    const { answer, streamed } = await askWithEvents(engine, { question: "What record is kept about drains?" });
    expect([streamed, answer.text, answer.found]).toEqual([second, second, true]);
    expect(prompts[1].length).toBeGreaterThan(prompts[0].length);
    expect(citationsOf(answer)[0].quote).toContain("drains");
  });

  test.each([
    ["NOT FOUND: the sources do not say who clears them.", "The sources do not say who clears them."],
    ["**NOT FOUND**", "I found no answer to this in your files."],
  ])("twice, the answer is not found: %s", async (reply, text) => {
    await useScriptedModel(engine, reply);
    const { answer, streamed } = await askWithEvents(engine, { question, fresh: true });
    expect(answer).toMatchObject({ found: false, text: expect.stringContaining(text) });
    expect(streamed).toBe(answer.text);
  });
});

test.each(["Now simplify", "Mach es kürzer"])(
  "“%s” after thanks is cited as the answer before it was",
  async (request) => {
    const { script } = await slowModel("Portable equipment is insured anywhere in Europe.");
    const { id: chatId } = await engine.call("chats.create", {});
    await ask("is my laptop insured if i take it to spain", { chatId });
    await ask("Thanks!", { chatId });
    script.reply = "Your portable equipment is insured in Europe.";
    const answer = await ask(request, { chatId });
    expect([answer.found, namesCited(answer)]).toEqual([true, ["schedule.txt"]]);
  },
);

test("a comparison that the model calls for, of files that were not spoken of, gives way to a search", async () => {
  const reply = "The tenant must hold public liability insurance of at least £2 million.";
  await useScriptedModel(engine, { reply, call: { tool: "compare", files: "cleaning" } });
  const answer = await ask("am i insured enough", { effort: "thorough" });
  expect([answer.text, answer.comparison]).toEqual([reply, undefined]);
});
