import fs from "node:fs";
import path from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { READING_TOOLS } from "../../../src-main/server/mcp/tools.ts";
import { restrict } from "../../../src-main/server/permissions.ts";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import { scratchFolder } from "../../support/folders.ts";
import { makeDocx } from "../../support/office.ts";
import { makePdf, makeScan } from "../../support/pdf.ts";
import { STORAGE, storageTerms } from "../../support/versions.ts";
import { brief } from "../../unit/compare/support.ts";
import { read, texts } from "../../unit/formats/reading.ts";
import { expectExactPlaces, useScriptedModel } from "../answer/support.ts";
import { runCli } from "../hosts/support.ts";

const engine = await openTestEngine();
afterAll(() => engine.close());

const NOTE =
  "Dear Ms Varga, the piano will be collected on Friday. Please leave the side gate open. The charge is $85.";
const folder = await addFiles(engine, {
  ...STORAGE,
  "note.txt": NOTE.replace("$85", "$95"),
  "note scan.png": (await makeScan(NOTE)).png,
  "locked.pdf": makePdf(["Secret"], { password: "x" }),
});
const at = (name: string) => path.join(folder, name);
const pair = { before: at("storage agreement signed.pdf"), after: at("storage agreement draft.docx") };
const CHANGES = [
  "changed: $240 → $310",
  "changed: → not",
  "removed: The keeper insures the goods against fire and flood.",
  "added: A late payment bears a charge of $35.",
];

describe("the call", () => {
  test("gives each change with its page, and those with flags first", async () => {
    const { changes, outcome } = await engine.call("compare", pair);
    expect(outcome).toBe("edited");
    expect(changes.map(brief)).toEqual([CHANGES[0], CHANGES[1], CHANGES[3], CHANGES[2]]);
    expect(changes.map(({ before, opposite }) => (before ?? opposite)?.page)).toEqual([1, 2, 2, 2]);
  });

  test("holds a scan against the text", async () => {
    const { changes } = await engine.call("compare", { before: at("note scan.png"), after: at("note.txt") });
    expect(changes.map(brief)).toEqual(["changed: $85 → $95"]);
  });

  test("says when files have little in common, and why one can't be compared", async () => {
    expect(await engine.call("compare", { ...pair, after: at("note.txt") })).toMatchObject({
      outcome: "unrelated",
      changes: [],
    });
    await expect(engine.call("compare", { ...pair, after: at("locked.pdf") })).rejects.toThrow(/password/);
    await expect(engine.call("compare", { ...pair, after: folder })).rejects.toMatchObject({ code: "not-found" });
  });

  test("reads only what the caller's library holds", async () => {
    const outside = path.join(scratchFolder({ "private.txt": NOTE }), "private.txt");
    await engine.call("libraries.create", { name: "Other" });
    const [reader, other] = [
      restrict(engine, { readOnly: true }),
      restrict(engine, { readOnly: true, library: "Other" }),
    ];
    for (const name of ["compare", "compare.export"] as const) {
      await expect(reader.call(name, pair)).resolves.toBeDefined();
      await expect(reader.call(name, { ...pair, after: outside })).rejects.toMatchObject({ code: "not-found" });
      await expect(other.call(name, pair)).rejects.toMatchObject({ code: "not-found" });
    }
  });

  test("offers a file's versions", async () => {
    const { files } = await engine.call("compare.versions", { path: pair.after });
    expect(files).toEqual([{ path: pair.before, kind: "versions", isEarlier: true }]);
  });

  test("is a tool of MCP", async () => {
    const tool = READING_TOOLS.find(({ name }) => name === "compare");
    const reply = tool?.output.parse(await tool.run({ ...pair, offset: 0 }, engine));
    expect(reply?.changes).toContainEqual(
      expect.objectContaining({ text: expect.stringContaining("“$240” was changed to “$310”"), before: { page: 1 } }),
    );
  });
});

test("the command compares files that are in no library, and writes the Word file", async () => {
  const cwd = scratchFolder({ "a.txt": storageTerms(false).join("\n\n"), "b.docx": makeDocx(storageTerms(true)) });
  const { stdout, code } = await runCli(scratchFolder(), ["compare", "a.txt", "b.docx", "--export", "out.docx"], {
    cwd,
  });
  expect(code).toBe(0);
  expect(stdout).toMatch(/^4 differences from a.txt to b.docx.*\n- .*“\$240” was changed to “\$310”. \[figure\]/);
  expect(texts(await read("out.docx", fs.readFileSync(path.join(cwd, "out.docx"))))).toEqual(storageTerms(true));
});

describe("in a chat", () => {
  const question = "What changed in the storage agreement?";

  test("with no model, each change is listed and cited on both sides", async () => {
    const answer = await engine.call("ask", { question });
    expect(answer).toMatchObject({
      method: "compared",
      comparison: { before: { path: pair.before }, after: { path: pair.after } },
    });
    expect(answer.sentences.slice(1).map(({ citations }) => citations.map((each) => each.path))).toEqual(
      CHANGES.map(() => [pair.before, pair.after]),
    );
    expect(answer.sources.length).toBeGreaterThan(1);
    await expectExactPlaces(answer);
  });

  test("a follow-up asks for one kind of change, and another question is left alone", async () => {
    const { id: chatId } = await engine.call("chats.create", {});
    const ask = (text: string) => engine.call("ask", { question: text, chatId });
    const first = await ask(question);
    const removed = await ask("did they delete anything?");
    expect(removed.text).toContain("fire and flood");
    expect(removed.text).not.toContain("$310");
    expect((await ask("and was anything added")).text).toMatch(/^Text was added in 2 places.*“not”.*\$35/s);
    expect((await ask("anything struck out?")).text).toContain("fire and flood");
    expect((await ask("When is the piano collected?")).comparison).toBeUndefined();

    const history = [
      { role: "user", text: question },
      { role: "assistant", text: first.text },
    ] as const;
    expect((await engine.call("ask", { question: "Was anything removed?", history: [...history] })).text).toBe(
      removed.text,
    );
  });

  test("what was removed is listed, whatever tool the model would choose", async () => {
    await useScriptedModel(engine, { reply: "Nothing was.", call: { tool: "search" } });
    const history = [
      { role: "user" as const, text: question },
      { role: "assistant" as const, text: "The fee." },
    ];
    expect((await engine.call("ask", { question: "Was anything removed?", history })).text).toContain("fire and flood");
  });

  test("a wording that the check doubts gives way to the list", async () => {
    const call = { tool: "compare", files: "storage agreement" };
    await useScriptedModel(engine, { reply: "The monthly fee was changed from $240 to $999.", call });
    const answer = await engine.call("ask", { question, fresh: true });
    expect(answer).toMatchObject({ method: "compared", notice: expect.stringContaining("doubted") });
    expect(answer.text).toContain("$310");
    expect(answer.text).not.toContain("$999");
  });

  test("the model gets short notes, and what it leaves out is added", async () => {
    const prompts = await useScriptedModel(engine, {
      reply: "The monthly fee was changed from $240 to $310.",
      call: { tool: "compare", files: "storage agreement" },
    });
    const answer = await engine.call("ask", { question, fresh: true });
    expect(prompts[0]).toContain("In “The monthly fee is $240.”, “$240” was changed to “$310”.");
    expect(answer.method).toBe("model");
    expect(new Set(answer.sentences[0].citations.map((each) => each.path))).toEqual(new Set(Object.values(pair)));
    expect(answer.text).toMatch(/From the comparison.*“not” was added.*\$35.*fire and flood/s);
    expect(answer.text.match(/\$310/g)).toHaveLength(1);
  });
});
