import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@playwright/test";
import { ROOT, TEST_GGUF } from "../support/assets.ts";
import { answerDialogs, callEngine, dropFiles } from "../support/window.ts";
import { ask, button, citations, indexed, lastTurn, send, sharedApp, show, viewer } from "./support.ts";

const shared = sharedApp();

test("a dropped folder is read, and with no chat model the answer is quoted", async () => {
  const { page } = shared;
  await expect(page.getByText("Drop files or folders here")).toBeVisible();
  await dropFiles(page, [path.join(ROOT, "samples")]);
  await expect(page.getByRole("progressbar", { name: "Indexing" })).toBeVisible();
  await indexed(page, 4);

  const turn = await ask(page, "How many languages are on the Golden Record?");
  await expect(turn.locator(".answer")).toContainText("55 languages");
  await expect(turn).toContainText("these are quotes from your files");
  await expect(button(turn, /^Download/)).toBeVisible();
  await expect(citations(turn).first()).toHaveAccessibleName(/The Golden Record\.docx/);
});

test("what the files don't hold is not found, and the nearest passages are shown", async () => {
  const turn = await ask(shared.page, "How long should sourdough bread be baked?");
  await expect(turn).toContainText("Not found in your files");
  await expect(citations(turn)).toHaveCount(0);
  await expect(turn.getByRole("list", { name: "Nearest passages" }).getByRole("button").first()).toBeVisible();
});

test("a GGUF model answers, and its citation opens the page", async () => {
  const { app, page } = shared;
  await button(page, "New chat").first().click();
  await answerDialogs(app, [TEST_GGUF]);
  await button(page, "Use a .gguf file…").click();
  await expect(page.getByText("now writes the answers")).toBeVisible({ timeout: 90_000 });

  // Electron's allocator would end the process as it loaded any model of a useful size.
  const pid = await app.evaluate(() => process.pid);
  const read = (file: string) => fs.promises.readFile(file, "utf8").catch(() => "");
  const commands: string[] = [];
  for (const id of fs.readdirSync("/proc"))
    if ((await read(`/proc/${id}/status`)).includes(`PPid:\t${pid}\n`))
      commands.push(await read(`/proc/${id}/cmdline`));
  expect(commands.find((command) => command.includes("chat-worker"))).toContain("node_modules/node/bin/node");

  const turn = await ask(page, "What did Voyager 1 discover at Jupiter?");
  const [{ id }] = (await callEngine(page, "chats.list", {})).chats;
  const [{ answer }] = (await callEngine(page, "chats.get", { id })).exchanges;
  expect(answer.usage.completionTokens).toBeGreaterThan(0);
  // A model this small often invents, and quotes then take the place of its words.
  if (answer.method !== "model") expect(answer.notice).toContain("Nothing that the chat model wrote was supported");
  await expect(button(page, /tokens a second/)).toBeVisible();

  const mark = citations(turn).first();
  const [cited] = answer.sentences.flatMap((sentence) => sentence.citations);
  await expect(mark).toHaveAccessibleName(`Source 1: The Voyager missions.pdf, p. ${cited.page}`);
  await mark.hover();
  await expect(page.getByRole("tooltip")).toContainText(cited.quote);
  await mark.click();
  await expect(viewer(page).locator(`[data-page="${cited.page}"] [data-mark="current"]`).first()).toBeInViewport();
});

test("Stop ends an answer, and the next question is answered", async () => {
  const { page } = shared;
  await button(page, "New chat").first().click();
  await send(page, "Summarise The Voyager missions.pdf");
  await button(page, "Stop").click();
  await expect(lastTurn(page)).toContainText("Stopped.");
  await expect(button(page, "Stop")).toBeHidden();

  await send(page, "Where are the three sites of the Deep Space Network?");
  await expect(citations(lastTurn(page)).first()).toBeVisible({ timeout: 90_000 });
});

test("the library, the chats and the model are there after a restart", async () => {
  await shared.restart();
  const { page } = shared;
  await button(page.getByRole("list", { name: "Chats" }), "How many languages are on the Golden Record?").click();
  // The first is for the sentence that its "It" points to.
  await citations(page).nth(1).click();
  await expect(viewer(page).locator('[data-mark="current"]')).toContainText("55 languages");
  await expect(button(page, /SmolLM2/i)).toBeVisible();
  await show(page, "Library");
  await expect(page.getByRole("list", { name: "Files" }).getByText("Ready")).toHaveCount(4);
});
