import path from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import { writeFiles } from "../../support/folders.ts";
import { makeXlsx } from "../../support/office.ts";
import { askWithEvents, citationsOf, expectExactPlaces, FILES, NOTICE, RENT, useScriptedModel } from "./support.ts";

const CHAPTERS = ["glaciers", "volcanoes", "deserts", "rivers", "forests", "reefs"];
const atlas = CHAPTERS.map((subject) => {
  const lines = Array.from(
    { length: 20 },
    (_, at) => `Survey ${at} mapped the ${subject} of the southern island in detail.`,
  );
  return `## On ${subject}\n\n${lines.join(" ")}`;
});

const engine = await openTestEngine();
afterAll(() => engine.close());
const folder = await addFiles(engine, {
  ...FILES,
  "atlas.md": `# Island atlas\n\n${atlas.join("\n\n")}`,
  "garten.txt": "Der Garten wird jeden Dienstag vom Hausmeister gepflegt. Fahrräder gehören in den Keller.",
  "parts.xlsx": makeXlsx({
    Stock: [["Part", "Price", "Shelf"], ["Valve", 14, "A"], [], ["Gasket", 3, "B"], ["Pump", 210, "C"]],
  }),
});
const ask = (question: string, more = {}) => engine.call("ask", { question, ...more });
const HOW_MUCH = "How much is the rent?";

describe("with no chat model", () => {
  test("the best sentences are quoted, after the sources, and it says so", async () => {
    const { answer, events, streamed } = await askWithEvents(engine, {
      question: "How much notice must the tenant give?",
    });
    expect(answer).toMatchObject({
      found: true,
      method: "quotes",
      notice: expect.stringContaining("No chat model"),
      confidence: { level: "medium" },
    });
    expect(answer.sentences[0]).toMatchObject({
      text: NOTICE,
      citations: [{ path: path.join(folder, "lease.md"), quote: NOTICE }],
    });
    expect([events[0].type, events[1].type, streamed]).toEqual(["step", "sources", answer.text]);
    await expectExactPlaces(answer);
  });

  test("a row is quoted with its columns, and cited by its own number", async () => {
    const answer = await ask("What is the price of the pump?");
    expect(answer.sentences[0]).toMatchObject({
      text: "Part: Pump; Price: 210; Shelf: C",
      citations: [{ sheet: "Stock", row: 5 }],
    });
    await expectExactPlaces(answer);
  });

  test("a question in other words than its answer is not refused", async () => {
    expect((await ask("When do I get my deposit back?")).sentences[0].text).toBe(
      "The deposit is returned within two weeks.",
    );
  });

  test("a follow-up is answered, after the sentence that its answer leans on", async () => {
    const history = [
      { role: "user", text: "What does the boiler heat?" },
      { role: "assistant", text: "Water for the radiators." },
    ];
    expect((await ask("What pressure should it have?", { history })).text).toMatch(
      /^The boiler heats water for the radiators\. Its pressure should stay between 1 and 2 bar/,
    );
  });

  test("a question in another language is answered", async () => {
    expect((await ask("Wohin gehören die Fahrräder?")).sentences[0].text).toBe("Fahrräder gehören in den Keller.");
  });

  test.each(["Who won the 1998 World Cup?", "Wie hoch ist der Mount Everest?"])(
    "%s is refused, with the nearest passages",
    async (question) => {
      const answer = await ask(question);
      expect(answer).toMatchObject({ found: false, method: "reply" });
      expect(citationsOf(answer)).toEqual([]);
      expect(answer.sources.length).toBeGreaterThan(0);
    },
  );

  test("a filter keeps other files out", async () => {
    expect(await ask(HOW_MUCH, { filter: { paths: [path.join(folder, "boiler.md")] } })).toMatchObject({
      found: false,
    });
  });
});

describe("commands", () => {
  test("a greeting does not search", async () => {
    const answer = await ask("Hello!");
    expect(answer).toMatchObject({ method: "reply", found: true, sources: [] });
    expect(answer.timings).not.toHaveProperty("search");
  });

  test("files are counted and listed from the catalogue", async () => {
    expect(await ask("How many files do I have?")).toMatchObject({
      method: "catalogue",
      text: expect.stringMatching(/has 5 files.*- atlas\.md/s),
    });
    expect((await ask("List my spreadsheets")).text).toBe("This library has 1 file of that kind.\n\n- parts.xlsx");
    const onTopic = await ask("Which files do I have on radiators?");
    expect(onTopic.text).toBe("I found 1 file on “radiators”.\n\n- boiler.md");
    expect(citationsOf(onTopic)).toMatchObject([{ quote: "The boiler heats water for the radiators." }]);
    expect(await ask("Which files mention penguins?")).toMatchObject({ found: false });
    expect(await ask("How many days of notice must the tenant give?")).toMatchObject({ method: "quotes" });
  });

  test("a summary reads the whole file, with progress and citations", async () => {
    const { answer, events } = await askWithEvents(engine, { question: "Summarise the island atlas" });
    for (const subject of CHAPTERS) expect(answer.text).toContain(subject);
    const last = events.findLast((event) => event.type === "progress");
    expect(last).toMatchObject({ label: "Reading atlas.md", done: last?.total });
    await expectExactPlaces(answer);
  });

  test("a comparison reads both files", async () => {
    const answer = await ask("Compare lease.md and the boiler manual");
    expect([...new Set(citationsOf(answer).map((citation) => path.basename(citation.path)))]).toEqual([
      "lease.md",
      "boiler.md",
    ]);
  });

  test("“this” is the chosen file, or the one last cited", async () => {
    const chosen = await ask("What is this about?", { filter: { paths: [path.join(folder, "boiler.md")] } });
    expect(chosen.text).toMatch(/^\*\*Boiler manual\*\*\n\n- The boiler heats/);
    const { id: chatId } = await engine.call("chats.create", {});
    await ask("What does error E119 mean?", { chatId });
    expect((await ask("Summarise this", { chatId })).text).toBe(chosen.text);
  });
});

describe("with a chat model", () => {
  test("each sentence is checked while the answer streams", async () => {
    const reply =
      "You pay **900 euros** a month in rent.\n\n- The tenant must give ninety days of notice.\n\n| Item | Amount |\n|---|---|\n| Rent | 900 euros |";
    await useScriptedModel(engine, reply);
    const { answer, events, streamed } = await askWithEvents(engine, { question: "What are the rent and the notice?" });
    expect(answer).toMatchObject({
      method: "model",
      text: reply,
      confidence: { reason: expect.stringContaining("1 of 3") },
    });
    expect(answer.sentences.map(({ support }) => support)).toEqual(["supported", "unsupported", "none", "supported"]);
    expect(answer.sentences[0].citations[0].quote).toBe(RENT);
    expect(streamed).toBe(reply);
    expect(events.filter(({ type }) => type === "sentence")).toMatchObject(answer.sentences);
    await expectExactPlaces(answer);
  });

  test("words without support stay, marked, with the closest quotes beneath them", async () => {
    await useScriptedModel(engine, "Bananas ripen quickly in summer.");
    const answer = await ask(HOW_MUCH);
    expect(answer).toMatchObject({
      method: "model",
      text: "Bananas ripen quickly in summer.",
      sentences: [{ support: "unsupported" }],
      confidence: { level: "low" },
    });
    expect(answer.closest?.[0]?.quote).toContain(RENT);
  });

  test("a model that breaks off keeps its words, and it says so", async () => {
    await useScriptedModel(engine, { reply: "The rent is", ending: "break" });
    const answer = await ask(HOW_MUCH);
    expect(answer).toMatchObject({ text: "The rent is", notice: expect.stringContaining("incomplete") });
    expect(answer.closest?.[0]?.quote).toContain(RENT);
  });

  test("a model that says nothing gives way to quotes, and it says so", async () => {
    await useScriptedModel(engine, "");
    const answer = await ask(HOW_MUCH);
    expect(answer).toMatchObject({
      method: "quotes",
      text: expect.stringContaining(RENT),
      notice: expect.stringContaining("could not answer"),
    });
    await expectExactPlaces(answer);
  });

  test("a figure from the wrong column is marked", async () => {
    await addFiles(engine, { "sales.csv": "Region,2022,2023\nNorth,410,455\nSouth,380,365" }, "Sales");
    await useScriptedModel(engine, "North sold 455 in 2023. South sold 380 in 2023.");
    const { sentences } = await ask("What did North and South sell in 2023?", { library: "Sales" });
    expect(sentences).toMatchObject([
      { support: "supported" },
      { reason: expect.stringContaining("the figure for 2022") },
    ]);
  });

  test.each([
    [RENT, "high"],
    ["Maria Okafor has the flat for a rent of 900 euros.", "high"],
  ])("confidence in “%s” is %s", async (reply, level) => {
    await useScriptedModel(engine, reply);
    expect(await ask(HOW_MUCH)).toMatchObject({ sentences: [{ support: "supported" }], confidence: { level } });
  });

  test.each([
    ["60", "supported"],
    ["2", "unsupported"],
  ])("the bare figure %s is checked together with its question", async (figure, support) => {
    await useScriptedModel(engine, `The answer is: ${figure}`);
    expect(await ask("How many days of notice must the tenant give?")).toMatchObject({ sentences: [{ support }] });
  });

  test("a model that finds no answer is believed", async () => {
    await useScriptedModel(engine, "The sources do not say when the rent rises.");
    expect(await ask(HOW_MUCH)).toMatchObject({ found: false });
  });

  test("an answer that no checker can judge says so once, keeps its citations, and offers one that can", async () => {
    await useScriptedModel(engine, "Die Miete ist 900 Euro und wird monatlich gezahlt. Die Miete ist also 900 Euro.");
    const answer = await ask(HOW_MUCH);
    const unchecked = { support: "none", unchecked: true, citations: [{ quote: RENT }] };
    expect(answer).toMatchObject({ found: true, sentences: [unchecked, unchecked], confidence: { level: "medium" } });
    expect(answer.notice).toMatch(/^Only the figures of this answer were checked/);
    expect(answer.offers).toContainEqual({ kind: "checker", model: "mdeberta-v3-base-nli" });
  });

  test("Stop keeps what was written", async () => {
    await useScriptedModel(engine, { reply: `${RENT} The deposit is returned`, ending: "hang" });
    const { id: chatId } = await engine.call("chats.create", {});
    const stop = new AbortController();
    const onEvent = (event) => event.type === "sentence" && stop.abort();
    const answer = await engine.call("ask", { question: HOW_MUCH, chatId }, { signal: stop.signal, onEvent });
    expect(answer).toMatchObject({ stopped: true, text: expect.stringContaining(`${RENT} The`) });
    expect((await engine.call("chats.get", { id: chatId })).exchanges).toMatchObject([
      { answer: { id: answer.id, text: answer.text, stopped: true } },
    ]);
  });

  test("the style and the user's instructions reach the model, and the trace shows the prompt", async () => {
    const prompts = await useScriptedModel(engine, RENT);
    await engine.call("settings.update", { instructions: "Call me Sam." });
    const answer = await ask(HOW_MUCH, { style: "concise" });
    await engine.call("settings.update", { instructions: "" });
    expect(prompts[0]).toMatch(/one sentence.*Call me Sam.*900 euros/s);
    expect(await engine.call("answers.trace", { id: answer.id })).toMatchObject({
      prompt: expect.stringContaining(RENT),
      model: "scripted",
      passages: expect.arrayContaining(answer.sources),
      timings: answer.timings,
    });
  });
});

test("a repeated question comes from the cache until the settings, the model or the library change", async () => {
  const isCached = async (question = "What does error E119 mean?", more = {}) =>
    (await ask(question, more)).cached === true;
  await isCached();
  const { answer, streamed } = await askWithEvents(engine, { question: "what does error E119 mean" });
  expect([answer.cached, streamed]).toEqual([true, answer.text]);
  expect(await isCached("What does error E118 mean?")).toBe(false);
  expect(await isCached(undefined, { fresh: true })).toBe(false);
  expect(await isCached(undefined, { history: [{ role: "user", text: HOW_MUCH }] })).toBe(false);

  const { id: chatId } = await engine.call("chats.create", {});
  expect([await isCached(undefined, { chatId }), await isCached(undefined, { chatId })]).toEqual([true, true]);

  const changes = [
    () => engine.call("settings.update", { style: "detailed" }),
    () => useScriptedModel(engine, "Error E119 means that the pressure is low."),
    () => {
      writeFiles(folder, { "boiler.md": FILES["boiler.md"].replace("is low", "is much too low") });
      return engine.call("sync", {});
    },
  ];
  for (const change of changes) {
    await change();
    expect([await isCached(), await isCached()]).toEqual([false, true]);
  }
});
