import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { addFiles } from "../../support/engine.ts";
import { scratchFolder } from "../../support/folders.ts";
import { filesHolding } from "../../support/on-disk.ts";
import { citationsOf, FILES, useScriptedModel } from "../answer/support.ts";
import { chatWith, engineFor } from "./support.ts";

const SECRET = "quokkaberry";
const QUESTION = "What is the password of the vault?";
const VAULT = `# Vault\n\nThe password of the vault is ${SECRET}.`;
/** So many that compaction would not think one file's rows worth rewriting. */
const OTHERS = Object.fromEntries(
  Array.from({ length: 30 }, (_, at) => [`note ${at}.md`, `Note ${at} is about shelf ${at}.`]),
);

/** With an answer outside any chat, and a restart, so that the automatic copies hold it too. */
async function askedOnce(inChat: boolean) {
  const first = await engineFor();
  const folder = await addFiles(first, { ...FILES, ...OTHERS, "vault.md": VAULT });
  const loose = await first.call("ask", { question: QUESTION });
  const chat = inChat ? await chatWith(first, "How much is the rent?", QUESTION) : undefined;
  await first.close();
  expect(filesHolding(first.home, SECRET).join()).toContain("copies");
  return {
    engine: await engineFor({ home: first.home }),
    vault: path.join(folder, "vault.md"),
    loose,
    chatId: chat?.id ?? "",
  };
}

async function inNewBackup(engine: Awaited<ReturnType<typeof engineFor>>) {
  const [backup, other] = [path.join(scratchFolder(), "b.fnb"), await engineFor()];
  await engine.call("backup.create", { path: backup });
  await other.call("backup.restore", { path: backup });
  await other.close();
  return filesHolding(other.home, SECRET);
}

test.each(["deleted", "removed"])(
  "the text of a file that is %s leaves traces and answers outside chats by itself",
  async (how) => {
    const { engine, vault, loose } = await askedOnce(false);
    const rated = await engine.call("ask", { question: `Tell me: ${QUESTION}` });
    await engine.call("answers.rate", { id: rated.id, rating: "up" });
    const other = await engine.call("ask", {
      question: "What does error E119 mean?",
      filter: { paths: [vault.replace("vault.md", "boiler.md")] },
    });
    if (how === "deleted") fs.rmSync(vault);
    await (how === "deleted" ? engine.call("sync", {}) : engine.call("files.remove", { paths: [vault] }));
    expect(filesHolding(engine.home, SECRET).filter((file) => !file.includes("index-"))).toEqual([]);
    expect(await inNewBackup(engine)).toEqual([]);
    await expect(engine.call("answers.trace", { id: loose.id })).rejects.toMatchObject({ code: "not-found" });
    expect((await engine.call("answers.trace", { id: other.id })).passages).not.toEqual([]);
  },
);

test.each(["is there", "has gone"])(
  "Forget leaves nothing of a file that %s, in the data folder or a new backup",
  async (state) => {
    const { engine, vault, chatId } = await askedOnce(true);
    await engine.call("answers.rate", {
      id: (await engine.call("chats.get", { id: chatId })).exchanges[1]?.answer.id ?? "",
      rating: "up",
    });
    await engine.call("evaluation.score", { set: (await engine.call("evaluation.sets.grow", {})).name, answers: true });
    if (state === "has gone") {
      fs.rmSync(vault);
      await engine.call("sync", {});
    }
    await engine.call("indexing.pause", { paused: true });
    await engine.call("files.forget", { paths: [vault] });
    expect(filesHolding(engine.home, SECRET)).toEqual([]);
    expect(await inNewBackup(engine)).toEqual([]);
    const { exchanges } = await engine.call("chats.get", { id: chatId });
    expect(exchanges.map(({ question, answer, rating }) => [question, answer.text, rating])).toEqual([
      ["How much is the rent?", expect.stringContaining("900 euros"), undefined],
      [QUESTION, "*(Forgotten.)*", "up"],
    ]);
    expect((await engine.call("search", { query: "rent", mode: "keyword" })).results).not.toEqual([]);
  },
);

test("Forget keeps the sentences of an answer that came from other files", async () => {
  const { engine, vault } = await askedOnce(false);
  await useScriptedModel(engine, `The password of the vault is ${SECRET}. The rent is 900 euros a month.`);
  const chat = await chatWith(engine, "What are the password of the vault and the rent?");
  await engine.call("files.forget", { paths: [vault] });
  const [{ answer } = { answer: chat.answers[0] }] = await chat.exchanges();
  expect(answer?.text).toBe("*(Forgotten.)* The rent is 900 euros a month.");
  expect(answer?.sentences.map(({ start, end }) => answer.text.slice(start, end))).toEqual([
    "The rent is 900 euros a month.",
  ]);
  expect(answer && citationsOf(answer).map((each) => path.basename(each.path))).toEqual(["lease.md"]);
});

test("clearing the history erases questions too, and can keep the chats", async () => {
  const { engine, chatId, loose } = await askedOnce(true);
  await engine.call("history.clear", { keepChats: true });
  await expect(engine.call("answers.trace", { id: loose.id })).rejects.toMatchObject({ code: "not-found" });
  expect((await engine.call("chats.get", { id: chatId })).exchanges).toHaveLength(2);
  await engine.call("history.clear", {});
  expect([(await engine.call("chats.list", {})).chats, filesHolding(engine.home, QUESTION)]).toEqual([[], []]);
});
