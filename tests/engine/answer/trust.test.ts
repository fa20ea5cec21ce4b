import fs from "node:fs";
import path from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import { mail, namesCited, useScriptedModel } from "./support.ts";

const engine = await openTestEngine();
afterAll(() => engine.close());

const folder = await addFiles(engine, {
  "probes.md":
    "# The probes\n\nVoyager 2 was launched on 20 August 1977. Voyager 1 was launched on 5 September 1977. Each carries 3 generators.",
  "lease.txt":
    "Dated 1 March 2023\n\nThe rent is £700 a month. Pets are not allowed in the flat. The landlord is Una Reyes.",
  "letter.eml": mail("Una Reyes", "Mon, 2 Sep 2024", "From October", "The rent goes up to £760 a month."),
  "Orvex_non-disclosure_agreement.txt":
    "This agreement is governed by the law of Oregon. Secrets must be kept for three years.",
  "Pallas_non-disclosure_agreement.txt":
    "This agreement is governed by the law of Malta. Secrets must be kept for five years.",
  "results.md":
    "# Results\n\n## Cartons\n\nNet sales were $5,300 million.\n\n## Films\n\nNet sales were $2,820 million.",
  "kiln.txt": "The kiln is fired every Thursday by Halvard Imsen. It reaches 1,240 degrees.",
});
const ask = (question: string, more = {}) => engine.call("ask", { question, fresh: true, ...more });
const supports = (answer) => answer.sentences.map(({ support }) => support);

describe("the marks", () => {
  test("a draft's frame claims nothing, and a file's initials are known", async () => {
    await useScriptedModel(
      engine,
      "Subject: The Orvex NDA\n\nHi [Name],\n\nThe Orvex NDA is governed by the law of Oregon. I recommend that a lawyer reads it.\n\nBest regards,\nSam",
    );
    expect(supports(await ask("draft an email on the law in the orvex agreement"))).toEqual([
      "none",
      "none",
      "supported",
      "none",
      "none",
      "none",
    ]);
  });

  test.each([
    [
      "Which law governs the Orvex agreement, and the Pallas one?",
      "The Orvex agreement is governed by the law of Malta.",
      "Oregon",
    ],
    ["What were the net sales of Films?", "Films had net sales of $5,300 million.", "$2,820 million"],
    ["What were the net sales of Films?", "Net sales were $5,300 million.", "$2,820 million"],
  ])("what holds for another file or heading is a contradiction: %s", async (question, reply, right) => {
    await useScriptedModel(engine, reply);
    const { sentences, confidence } = await ask(question);
    expect(sentences[0].contradicts?.[0].quote).toContain(right);
    expect(confidence).toEqual({ level: "low", reason: "1 of 1 statement contradicts its source." });
  });

  test("saying which file a fact is from is no claim of its own", async () => {
    await useScriptedModel(
      engine,
      'According to the notes in "kiln.txt", the kiln is fired every Thursday. This is stated in the file kiln.txt. As kiln.txt says, it is never fired.',
    );
    expect(supports(await ask("When is the kiln fired?"))).toEqual(["supported", "none", "unsupported"]);
  });

  test("what has no source is a note", async () => {
    await useScriptedModel(engine, "The kiln is fired every Thursday. Visitors enjoy free cakes and music.");
    const { sentences } = await ask("When is the kiln fired?");
    expect(sentences[1]).toMatchObject({
      support: "unsupported",
      reason: expect.stringMatching(/^No source was found\./),
    });
    expect(sentences[1].contradicts).toBeUndefined();
  });

  test.each([
    ["El horno lo enciende Halvard Imsen cada jueves. Alcanza 1.240 grados.", ["none", "none"]],
    ["El horno lo enciende Halvard Imsen cada martes. Alcanza 1.420 grados.", ["unsupported", "unsupported"]],
  ])("a translation has its figures checked without the multilingual checker: %s", async (translation, expected) => {
    const { script } = await useScriptedModel(
      engine,
      "The kiln is fired every Thursday by Halvard Imsen. It reaches 1,240 degrees.",
    );
    const chatId = (await engine.call("chats.create", {})).id;
    await ask("Who fires the kiln, and how hot does it get?", { chatId });
    script.reply = translation;
    const answer = await ask("translate that to Spanish", { chatId });
    expect(supports(answer)).toEqual(expected);
  });
});

describe("confidence", () => {
  test("is high where every claim is entailed, and never for quotes", async () => {
    expect((await ask("When was Voyager 2 launched?")).confidence?.level).toBe("medium");
    await useScriptedModel(engine, "Voyager 2 was launched on 20 August 1977.");
    expect((await ask("When was Voyager 2 launched?")).confidence?.level).toBe("high");
  });

  test.each([
    ["When was Voyager 3 launched?", "Voyager 3"],
    ["when was voyager 3 launched", "voyager 3"],
    ["Which Voyager was launched in 1979?", "1979"],
    ["When was Voyager 2 launched from Kourou?", "Kourou"],
  ])("is low where the evidence lacks something of the question: %s", async (question, missing) => {
    await useScriptedModel(engine, "Voyager 2 was launched on 20 August 1977.");
    expect((await ask(question)).confidence).toEqual({ level: "low", reason: expect.stringContaining(`“${missing}”`) });
  });

  test("is not high where files disagree, and both are shown with their dates, the newest first", async () => {
    const answer = await ask("How much is the rent?");
    expect(answer.confidence?.level).not.toBe("high");
    expect(answer.disagreement).toMatchObject([
      { quote: "The rent goes up to £760 a month.", date: { day: "2024-09-02", from: "text" } },
      { quote: "The rent is £700 a month.", date: { day: "2023-03-01", from: "text" } },
    ]);
    expect((await ask("Which law governs the Orvex agreement?")).disagreement).toBeUndefined();
  });

  test.each([
    [
      "The kiln is fired every Thursday. Halvard Imsen fires it. It reaches 1,240 degrees. Visitors get free cake.",
      "medium",
    ],
    [
      "Visitors get free cake. The kiln is fired every Thursday. Halvard Imsen fires it. It reaches 1,240 degrees.",
      "low",
    ],
  ])("goes by whether the claim without a source is the main one: %s", async (reply, level) => {
    await useScriptedModel(engine, reply);
    expect((await ask("When is the kiln fired?")).confidence).toEqual({
      level,
      reason: "No source was found for 1 of 4 statements.",
    });
  });

  test("is not high where the model broke off", async () => {
    await useScriptedModel(engine, { reply: "Voyager 2 was launched on 20 August 1977. ", ending: "break" });
    expect((await ask("When was Voyager 2 launched?")).confidence).toEqual({
      level: "medium",
      reason: expect.stringContaining("incomplete"),
    });
  });

  test("is not high where a whole is asked about, and only a part was read", async () => {
    const { confidence } = await ask("What were the total net sales?");
    expect(confidence?.level).not.toBe("high");
  });
});

describe("a refusal", () => {
  test("says what was searched, and offers all files under a filter", async () => {
    const answer = await ask("When is the kiln fired?", { filter: { paths: [path.join(folder, "probes.md")] } });
    expect(answer.text).toBe(
      "I found no answer to this in your files. I searched the 1 file that the filter allows for “When is the kiln fired?”",
    );
    expect(answer.offers).toEqual([{ kind: "all-files" }, { kind: "search", query: "When is the kiln fired?" }]);
  });

  test("by a chat model, in any language, offers Thorough and a name's other spelling", async () => {
    await useScriptedModel(engine, "Die Quellen enthalten dazu keine Angaben.");
    const answer = await ask("How old is Halverd?");
    expect(answer.found).toBe(false);
    expect(answer.offers?.slice(0, 2)).toEqual([
      { kind: "spelling", question: "How old is Halvard?" },
      { kind: "thorough" },
    ]);
  });
});

test("a forgotten file's words leave a disagreement", async () => {
  const chatId = (await engine.call("chats.create", {})).id;
  expect(namesCited(await ask("How much is the rent?", { chatId }))).toContain("letter.eml");
  await engine.call("files.forget", { paths: [path.join(folder, "letter.eml")] });
  fs.rmSync(path.join(folder, "letter.eml"));
  expect(JSON.stringify(await engine.call("chats.get", { id: chatId }))).not.toContain("£760");
});
