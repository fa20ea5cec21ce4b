import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@playwright/test";
import { scratchFolder } from "../support/folders.ts";
import { answerDialogs, callEngine, clickMenu, dropFiles } from "../support/window.ts";
import {
  ask,
  button,
  choose,
  citations,
  confirm,
  copied,
  indexed,
  lastTurn,
  scriptedModel,
  send,
  sharedApp,
  show,
  viewer,
} from "./support.ts";

const RENT = "The monthly rent for the flat is 950 euros.";
const DEPOSIT = "The deposit for the flat is 1900 euros.";
const MARKUP = `<img src=x onerror="document.title='run'"><script>document.title='run'</script>`;
// Windows allows no angle brackets in a name.
const HOSTILE_NAME = process.platform === "win32" ? "&lt;b&gt; '; --.txt" : "<img src=x onerror=alert(1)> '; --.txt";

const shared = sharedApp();
let model: Awaited<ReturnType<typeof scriptedModel>>;

test("answers come from the user's own server, with a lasting warning if it is elsewhere", async () => {
  const { page } = shared;
  model = await scriptedModel();
  const folder = scratchFolder({
    "lease.md": `# Lease\n\n${RENT}\n\n${DEPOSIT}\n`,
    [HOSTILE_NAME]: `The gate code for the garden is 4471. ${MARKUP}`,
    "حديقة.txt": "تفتح الحديقة أبوابها في الساعة التاسعة صباحا كل يوم.",
  });
  await dropFiles(page, [folder]);
  await indexed(page, 3);

  const warning = page.getByText("Passages leave this computer.");
  await show(page, "Settings", "Connections");
  await button(page, "Connect…").click();
  await confirm(page, "Try the server", { Address: "no address" });
  await expect(page.getByRole("alert")).toContainText("Enter an address like");
  // This test's own server, spelled in a way that is not taken for this machine.
  await confirm(page, "Try the server", { Address: `http://[::ffff:127.0.0.1]:${model.port}/v1` });
  await confirm(page, "Connect");
  await expect(warning).toBeVisible();
  await show(page, "Ask");
  await page.reload();
  await expect(warning).toBeVisible();

  await show(page, "Settings", "Connections");
  await button(page, "Change…").click();
  await confirm(page, "Try the server", { Address: `${model.url}/v1` });
  await confirm(page, "Connect");
  await expect(warning).toBeHidden();
});

test("a sentence with no support is marked, and the user's instructions reach the model", async () => {
  const { page } = shared;
  await show(page, "Settings", "General");
  await page.getByRole("radio", { name: "Concise" }).check();
  await page.getByLabel("Your own instructions").fill("Give amounts in euros.");
  await clickMenu(shared.app, "show-chat");
  await expect
    .poll(() => callEngine(page, "settings.get", {}))
    .toMatchObject({ style: "concise", instructions: "Give amounts in euros." });

  model.says = [`${RENT} `, "The deposit for the flat is 7000 euros."];
  const turn = await ask(page, "What is the monthly rent for the flat?");
  expect(model.requests.at(-1)).toContain("Give amounts in euros.");
  await expect(citations(turn)).toHaveCount(1);
  await expect(turn.locator('[data-support="supported"]')).toHaveText(RENT);
  await expect(turn.locator('[data-support="unsupported"]')).toHaveText("The deposit for the flat is 7000 euros.");
  await button(turn, "Contradicts its source").hover();
  await expect(page.getByRole("tooltip")).toContainText("7000");
  await expect(page.getByRole("tooltip")).toContainText(DEPOSIT);
  await expect(turn).toContainText(/(Medium|Low) confidence\. \w/);
  await expect(turn.getByRole("list", { name: "Closest quotes" })).toContainText(RENT);
});

test("an answer is copied with its citations, rated, and traced", async () => {
  const { page } = shared;
  await button(page, "Copy with citations").click();
  await expect.poll(() => copied(shared)).toContain(`${RENT} [1]`);
  expect(await copied(shared)).toContain(`[1] lease.md: “${RENT}”`);

  await button(page, "Poor answer").click();
  await expect(button(page, "Poor answer")).toHaveAttribute("aria-pressed", "true");

  await button(page, "How this answer was made").click();
  await expect(page.getByRole("dialog")).toContainText(/lease\.md.*overall \d/);
  await expect(page.getByRole("dialog").locator("pre")).toContainText("What is the monthly rent");
  await page.keyboard.press("Escape");
  await expect(button(page, "How this answer was made")).toBeFocused();
});

test("regenerating and editing make new versions, and the old ones stay", async () => {
  const { page } = shared;
  model.says = [RENT];
  await button(page, "Regenerate").click();
  await expect(lastTurn(page)).toContainText("High confidence");
  await expect(page.getByRole("article")).toHaveCount(1);

  model.says = [DEPOSIT];
  await button(page, "Edit question").click();
  await page.getByLabel("Edited question").fill("How much is the deposit for the flat?");
  await button(page, "Ask again").click();
  await expect(page.getByRole("status").filter({ hasText: `Answer: ${DEPOSIT}` })).toBeAttached();
  await expect(page.getByRole("article")).toHaveCount(1);
  await expect(lastTurn(page)).toContainText("Version 3 of 3");
  await button(page, "Earlier version").click();
  await expect(lastTurn(page).locator(".answer")).toContainText(RENT);
  await button(page, "Later version").click();
  await expect(lastTurn(page)).toContainText("Version 3 of 3");

  model.says = [new Promise(() => {})];
  await button(page, "Regenerate").click();
  await button(page, "Stop").click();
  await expect(lastTurn(page).locator(".answer")).toContainText(DEPOSIT);
  await expect(lastTurn(page)).not.toContainText("Stopped.");
});

test("tables, lists and code take shape while they stream, and nothing above them moves", async () => {
  const { page } = shared;
  let goOn = () => {};
  const held = new Promise<void>((resolve) => {
    goOn = resolve;
  });
  model.says = [
    `${RENT}\n\n| Item | Euros |\n|---|---|\n| Monthly rent | 950 |\n| Dep`,
    held,
    `osit | 1900 |\n\n- ${DEPOSIT}\n\n\`\`\`\npay --rent 950\n\`\`\`\n`,
  ];
  await send(page, "What are the rent and the deposit for the flat?");
  const cell = lastTurn(page).getByRole("cell", { name: "Monthly rent" });
  await expect(cell).toBeVisible();
  await expect(lastTurn(page)).not.toContainText("|");
  const before = await cell.boundingBox();

  goOn();
  await expect(button(lastTurn(page), "Regenerate")).toBeVisible();
  await expect(lastTurn(page).getByRole("row")).toHaveCount(3);
  await expect(lastTurn(page).locator(".answer li")).toContainText(DEPOSIT);
  await expect(lastTurn(page).locator("pre")).toContainText("pay --rent 950");
  expect(await cell.boundingBox()).toMatchObject({ x: before.x, y: before.y, width: before.width });
});

test("the viewer steps through an answer's citations", async () => {
  const { page } = shared;
  await citations(lastTurn(page)).first().click();
  await expect(viewer(page).locator('[data-mark="current"]')).toHaveText(RENT);
  await button(page, "Next citation").click();
  await expect(viewer(page).locator('[data-mark="current"]')).toHaveText(DEPOSIT);
  await expect(viewer(page)).toContainText("Citation 2 of 2");
});

test("markup in files, their names, questions and answers stays text", async () => {
  const { page } = shared;
  model.says = [
    `The gate code for the garden is 4471. ${MARKUP} ![leak](${model.url}/leak) [Click](${model.url}/link)`,
  ];
  const turn = await ask(page, "What is the gate code for the <b>garden</b>?");
  await expect(turn.locator(".answer")).toContainText("<script>");
  await citations(turn).first().click();
  await expect(viewer(page).getByRole("heading", { level: 2 })).toHaveText(HOSTILE_NAME);
  await expect(viewer(page)).toContainText(MARKUP);
  await expect(page.locator(".panes :is(img, script, a, b)")).toHaveCount(0);
  await expect(page).toHaveTitle("Footnote");
  await page.keyboard.press("Escape");
});

test("right-to-left text runs from the right", async () => {
  const { page } = shared;
  model.says = ["تفتح الحديقة أبوابها في الساعة التاسعة صباحا كل يوم."];
  const turn = await ask(page, "متى تفتح الحديقة أبوابها؟");
  await expect(turn.getByRole("heading", { level: 2 })).toHaveCSS("direction", "rtl");
  await expect(turn.locator(".answer p").first()).toHaveCSS("direction", "rtl");
});

test("chats are searched, renamed, exported and deleted", async () => {
  const { app, page } = shared;
  const chats = page.getByRole("list", { name: "Chats" }).getByRole("listitem");
  await expect(chats).toHaveCount(3);
  await page.getByLabel("Search chats").fill("deposit");
  await expect(chats).toHaveCount(1);
  await chats.getByRole("button").first().click();
  await page.getByLabel("Search chats").clear();

  await choose(page, "Chat actions", "Rename…");
  await confirm(page, "Rename", { Title: "The flat" });
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("The flat");

  const target = path.join(scratchFolder(), "chat");
  const saved = () => (fs.existsSync(target) ? fs.readFileSync(target, "utf8") : "");
  await answerDialogs(app, [target]);
  await choose(page, "Chat actions", "Export as Markdown");
  await expect.poll(saved).toMatch(/^# The flat.*lease\.md/s);
  await choose(page, "Chat actions", "Export as JSON");
  await expect.poll(saved).toMatch(/^\{.*\}\s*$/s);
  expect(JSON.parse(saved()).exchanges).toHaveLength(2);

  await choose(page, "Actions for The flat", "Delete…");
  await confirm(page, "Delete");
  await expect(chats).toHaveCount(2);
  await expect(page.getByRole("article")).toHaveCount(0);
});

test("effort is chosen beside the question, steps show as they run, and the answer says how much was read", async () => {
  const { page } = shared;
  await button(page, "New chat").first().click();
  await choose(page, /^Effort:/, "Thorough");
  await expect.poll(() => callEngine(page, "settings.get", {})).toMatchObject({ effort: "thorough" });
  const { promise: held, resolve: goOn } = Promise.withResolvers<void>();
  model.says = [held, RENT];
  await send(page, "Summarise the lease");
  await expect(lastTurn(page).getByRole("list", { name: "Steps" })).toHaveText("Reading lease.md");
  goOn();
  await expect(lastTurn(page)).toContainText("Read all 2 paragraphs.");
  await button(page, "How this answer was made").click();
  await expect(page.getByRole("dialog").getByRole("list", { name: "Steps" })).toHaveText("Reading lease.md");
  await page.keyboard.press("Escape");
});

test("the menus lead to each view, and to a new chat", async () => {
  const { app, page } = shared;
  await page.getByLabel("Your question").fill("Half a thought");
  await clickMenu(app, "show-models");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Models");
  await clickMenu(app, "find");
  await expect(page.getByLabel("Search your files")).toBeFocused();
  await clickMenu(app, "new-chat");
  await expect(page.getByLabel("Your question")).toBeFocused();
  await expect(page.getByLabel("Your question")).toHaveValue("Half a thought");
});
