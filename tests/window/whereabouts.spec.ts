import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@playwright/test";
import { strFromU8, unzipSync } from "fflate";
import { scratchFolder } from "../support/folders.ts";
import { answerDialogs, callEngine, dropFiles } from "../support/window.ts";
import {
  ask,
  button,
  choose,
  confirm,
  copied,
  indexed,
  lastTurn,
  scriptedModel,
  send,
  sharedApp,
  show,
} from "./support.ts";

const NEPTUNE = "The diameter of Neptune is 49,244 km.";
const shared = sharedApp();
const box = () => shared.page.getByLabel("Your question");
const chats = () => shared.page.getByRole("list", { name: "Chats" }).getByRole("listitem");
const messages = () => shared.page.getByRole("region", { name: "Messages" });
const answered = () => expect(button(lastTurn(shared.page), "Regenerate")).toBeVisible();
let folder: string;

test("after files are added, the question box has the focus", async () => {
  const { app, page } = shared;
  const padding = Array.from({ length: 55 }, (_, at) => [`a/note ${at}.txt`, `Note number ${at} is short.`]);
  folder = scratchFolder({
    ...Object.fromEntries(padding),
    "planets.md": `# Planets\n\n${NEPTUNE} Halvard Brekke measured it. Halvard Brekke lives in Oslo, and Halvard Brekke likes ice.`,
    "zoo/2023/rent.txt": "The rent in the first year was 900 euros.",
    "zoo/2024/rent.txt": "The rent in the second year was 950 euros.",
  });
  await answerDialogs(app, [folder]);
  await button(page, "Add a folder").click();
  await indexed(page, 58);
  await expect(box()).toBeFocused();
});

test("@ picks a chat's subject, which it keeps when it is opened again and through a reload", async () => {
  const { page } = shared;
  // Enter comes before the list can.
  await box().fill("@planets");
  await page.keyboard.press("Enter");
  await button(page, "Remove filter planets.md").click();

  await box().pressSequentially("@rent");
  await expect(page.getByRole("option")).toHaveText(["2023/rent.txt", "2024/rent.txt"]);
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await expect(box()).toHaveValue("");
  await send(page, "What was the rent?");
  await expect(lastTurn(page).locator(".answer")).toHaveText(/^[^0]*950 euros\.\d$/);

  await ask(page, "What is the diameter of Neptune?");
  await button(page, "What was the rent?").click();
  await box().fill("And the dep");
  await page.reload();
  await expect(box()).toHaveValue("And the dep");
  await expect(lastTurn(page)).toContainText("950 euros");

  // A change of scope is kept too, before any question has been asked under it.
  await button(page, "Remove filter rent.txt").click();
  await button(page, "What is the diameter of Neptune?").first().click();
  await expect(lastTurn(page)).toContainText("Neptune");
  await button(page, "What was the rent?").click();
  await expect(lastTurn(page)).toContainText("950 euros");
  await expect(button(page, "Remove filter rent.txt")).toBeHidden();
  await button(page, "Regenerate").click();
  await expect(lastTurn(page)).toContainText("Version 2 of 2");
  await expect(lastTurn(page)).not.toContainText("Open the comparison");
  await box().clear();
});

test("a file that is dropped on a chat becomes its subject, and a model is offered as one", async () => {
  const { page } = shared;
  const dropped = scratchFolder({ "bees.txt": "Bees swarm in May.", "big.gguf": "GGUF" });
  await dropFiles(page, [path.join(dropped, "bees.txt"), path.join(dropped, "big.gguf")]);
  await expect(page.getByRole("dialog")).toContainText("Use big.gguf as the chat model?");
  await confirm(page, "Cancel");
  await expect(button(page, "Remove filter bees.txt")).toBeVisible();
  await indexed(page, 59);
});

test("chats are found by words in any order and by their files, and go to Word with footnotes", async () => {
  const { app, page } = shared;
  for (const words of ["neptune, diameter", "planets.md"]) {
    await page.getByLabel("Search chats").fill(words);
    await expect(chats()).toHaveText([/Neptune/]);
    await page.getByLabel("Search chats").clear();
    await expect(chats()).toHaveCount(2);
  }
  await button(page, "What is the diameter of Neptune?").click();
  const target = path.join(scratchFolder(), "chat.docx");
  await answerDialogs(app, [target]);
  await choose(page, "Chat actions", "Export to Word");
  await expect(messages()).toContainText("The chat is exported.");
  const parts = unzipSync(fs.readFileSync(target));
  expect(strFromU8(parts["word/document.xml"])).toMatch(/49,244 km.*<w:footnoteReference w:id="1"/);
  expect(strFromU8(parts["word/footnotes.xml"])).toContain("planets.md");

  await app.evaluate(({ dialog }) => {
    dialog.showSaveDialog = async (_, { defaultPath }) => {
      globalThis.offered = defaultPath;
      return { canceled: true, filePath: "" };
    };
  });
  await choose(page, "Chat actions", "Export as JSON");
  await expect.poll(() => app.evaluate(() => globalThis.offered ?? "")).toContain(path.dirname(target));
});

test("a question that is edited while it runs, or stopped and tried again, stands once", async () => {
  const { page } = shared;
  const model = await scriptedModel();
  await callEngine(page, "models.connect", { endpoint: { url: model.url, model: "scripted" } });
  model.says = [new Promise(() => {})];
  await button(page, "New chat").first().click();
  await send(page, "How large is Neptune?");
  await expect.poll(() => model.requests.length).toBe(1);
  await button(page, "Edit question").click();
  await page.getByLabel("Edited question").fill("What diameter has Neptune?");
  await button(page, "Ask again").click();
  await expect(box()).toBeFocused();
  await expect.poll(() => model.requests.length).toBe(2);
  model.says = [NEPTUNE];
  // At once, before the engine has saved what was stopped.
  await page.evaluate(async () => {
    document.querySelector(".stop").click();
    await new Promise(requestAnimationFrame);
    document.querySelector(".turn .notice button, [aria-label=Regenerate]").click();
  });
  await expect(lastTurn(page)).toContainText("High confidence");
  await page.reload();
  await answered();
  await expect(page.getByRole("article")).toHaveCount(1);
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("What diameter has Neptune?");
  await callEngine(page, "models.connect", { endpoint: null });
});

test("namesakes are told apart, every folder can be a filter, and the search mode stays", async () => {
  const { page } = shared;
  await show(page, "Search");
  await page.getByRole("radio", { name: "Words" }).check();
  await page.getByLabel("Search your files").fill("rent");
  await expect(page.getByRole("list", { name: "Results" }).locator(".source-name")).toHaveText([
    /202\d\/rent/,
    /202\d\/rent/,
  ]);
  await button(page, "Filter").click();
  await page.getByRole("checkbox", { name: "2024" }).check();
  await page.keyboard.press("Escape");
  await show(page, "Library");
  await page.getByLabel("Find a file by name").fill("zoo");
  await expect(page.getByText("No such file")).toBeVisible();
  await show(page, "Search");
  await expect(page.getByRole("radio", { name: "Words" })).toBeChecked();
  await expect(page.getByRole("list", { name: "Results" }).getByRole("listitem")).toHaveCount(1);
});

test("tags ignore case, come off several files, and leave no filter or selection behind", async () => {
  const { page } = shared;
  const [first, second] = ["2023", "2024"].map((year) => path.join(folder, "zoo", year, "rent.txt"));
  await callEngine(page, "files.tag", { paths: [first], add: ["Home", "a", "b", "c", "d"] });
  await callEngine(page, "files.tag", { paths: [second], add: ["home"] });
  await show(page, "Library");
  const rows = page.getByRole("list", { name: "Files" }).getByRole("listitem");
  await page.getByLabel("Tag", { exact: true }).selectOption("Home");
  await expect(rows).toHaveText([/\+2/, /Home/]);
  for (const row of await rows.all()) await row.getByRole("checkbox").check();
  fs.rmSync(second);
  await callEngine(page, "sync", {});
  await expect(page.getByText("1 selected")).toBeVisible();

  await button(page, "Tag").click();
  await confirm(page, "Save", { Tags: "x".repeat(61) });
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("60 characters");
  await confirm(page, "Save", { Tags: "" });
  await expect(rows.first()).toContainText("note");
  await button(page, "Clear the selection").click();

  await callEngine(page, "files.tag", { paths: [path.join(folder, "a/note 0.txt")], add: ["old", "kept"] });
  for (const at of [0, 1]) await page.getByLabel(`Select note ${at}.txt`).check();
  await button(page, "Tag").click();
  await confirm(page, "Save", { "Tags that only some have": "kept" });
  await expect.poll(async () => (await callEngine(page, "stats", {})).tags).toEqual({ kept: 1 });
});

test("the overview follows an edit that changes no count", async () => {
  const { page } = shared;
  await show(page, "Library", "Overview");
  const file = path.join(folder, "planets.md");
  await expect(page.getByRole("main")).toContainText("Halvard Brekke");
  fs.writeFileSync(file, fs.readFileSync(file, "utf8").replaceAll("Halvard Brekke", "Ingrid Solberg"));
  await expect(page.getByRole("main")).toContainText("Ingrid Solberg");
  await expect(page.getByRole("main")).not.toContainText("Halvard");
});

test("what is said of a nested source, an offline one and the default length is true", async () => {
  const { page } = shared;
  const away = scratchFolder({ "far.txt": "This drive will be unplugged." });
  for (const source of [path.join(folder, "zoo"), away]) await callEngine(page, "sources.add", { path: source });
  await indexed(page, 59);
  fs.renameSync(away, `${away}-gone`);
  await show(page, "Library", "Sources");
  await button(page, "Check now").click();
  await expect(messages()).toContainText(`${path.basename(away)} could not be reached`);
  fs.renameSync(`${away}-gone`, away);

  await button(page, "Remove zoo").click();
  await expect(page.getByRole("dialog")).toContainText("its files stay in the library");
  await page.getByRole("dialog").getByRole("checkbox").check();
  await confirm(page, "Remove");
  await expect(page.getByRole("dialog")).toBeHidden();
  await callEngine(page, "sync", {});
  expect((await callEngine(page, "search", { query: "rent", mode: "keyword" })).results).toEqual([]);

  await callEngine(page, "libraries.create", { name: "Short", chunking: { tokens: 64 } });
  await choose(page, /^Switch library/, "Short");
  await page.getByRole("radio", { name: "Options" }).check();
  await page.getByLabel("Passage length").selectOption({ label: "About 150 words (the default)" });
  await expect(page.getByLabel("Passage length")).toHaveValue("200");
});

test("a double click makes one token, which comes with a command", async () => {
  const { page } = shared;
  await show(page, "Settings", "Connections");
  await button(page, "New token…").click();
  await page.getByRole("dialog").getByLabel("Name").fill("Mine");
  await button(page, "Make token").dblclick();
  await button(page, "Copy the command").click();
  await expect
    .poll(() => copied(shared))
    .toMatch(/^curl -H "Authorization: Bearer \S+" http:\/\/127.0.0.1:4817\/v1\/status$/);
  expect((await callEngine(page, "tokens.list", {})).tokens).toHaveLength(1);
});
