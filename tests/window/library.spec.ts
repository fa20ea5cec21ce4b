import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@playwright/test";
import { scratchFolder } from "../support/folders.ts";
import { makePdf } from "../support/pdf.ts";
import { answerDialogs, callEngine, dropFiles } from "../support/window.ts";
import { button, choose, confirm, indexed, sharedApp, show } from "./support.ts";

const shared = sharedApp();
const files = () => shared.page.getByRole("list", { name: "Files" }).getByRole("listitem");
const fileRow = (name: string) => files().filter({ hasText: name });
const results = () => shared.page.getByRole("list", { name: "Results" }).getByRole("listitem");
let folder: string;

test("a picked folder is indexed, which can be paused and resumed", async () => {
  const { app, page } = shared;
  folder = path.join(
    scratchFolder({
      "home/boiler.txt": "The boiler was serviced in March by Hartley Heating.",
      "home/garden/roses.md": "# Roses\n\nThe roses are pruned in March, after the last frost.",
      "home/東京.txt": "東京の地下鉄は朝五時に動き始めます。",
      "home/salary.pdf": makePdf(["The yearly salary is 48,000 pounds."], { password: "swordfish" }),
      "home/broken.pdf": "%PDF-1.4\nnothing more",
    }),
    "home",
  );
  await show(page, "Library");
  await expect(page.getByText("No files yet")).toBeVisible();
  await answerDialogs(app, [folder]);
  await button(page, "Add a folder").first().click();
  await button(page, "Pause indexing").click();
  await expect.poll(() => callEngine(page, "status", {})).toMatchObject({ paused: true });
  await button(page, "Resume indexing").click();
  await indexed(page, 3);
  await expect(fileRow("boiler.txt")).toContainText("Ready");
  await expect(page.getByText(/^3 files · .*passages.* of index$/)).toBeVisible();
});

test("problems have their remedies, and a locked file opens with its password", async () => {
  const { page } = shared;
  await button(page, "2 files need attention").click();
  await expect(files()).toHaveCount(2);
  await expect(fileRow("broken.pdf")).toContainText("Damaged");
  const { files: listed } = await callEngine(page, "files.list", { match: "broken" });
  await expect(fileRow("broken.pdf")).toContainText(listed[0].problem.message);

  await button(fileRow("salary.pdf"), "Enter password").click();
  await confirm(page, "Unlock", { Password: "wrong" });
  await expect(page.getByRole("alert")).toContainText("doesn't open it");
  await confirm(page, "Unlock", { Password: "swordfish" });
  await expect(files()).toHaveCount(1);
  await page.getByLabel("State").selectOption("All files");
  await expect(fileRow("salary.pdf")).toContainText("Ready");
});

test("files are tagged, read again and removed", async () => {
  const { page } = shared;
  await choose(page, "Actions for boiler.txt", "Tags…");
  await confirm(page, "Save", { Tags: "house, bills" });
  await page.getByLabel("Tag", { exact: true }).selectOption("bills");
  await expect(files()).toHaveText([/boiler\.txt/]);
  await page.getByLabel("Tag", { exact: true }).selectOption("Any tag");

  await choose(page, "Actions for roses.md", "Read again");
  await expect(page.getByRole("region", { name: "Messages" })).toContainText("roses.md");

  await page.getByLabel("Select broken.pdf").check();
  await button(page, "Remove").click();
  await confirm(page, "Remove");
  await expect(files()).toHaveCount(4);
  expect(fs.existsSync(path.join(folder, "broken.pdf"))).toBe(true);
});

test("search shows matches as they are typed, under filters", async () => {
  const { page } = shared;
  await show(page, "Search");
  await page.getByRole("radio", { name: "Words" }).check();
  await page.getByLabel("Search your files").fill("地下鉄");
  await expect(results().first().locator("mark")).toHaveText("地下鉄");
  await page.getByLabel("Search your files").fill("march");
  await expect(results().locator("mark")).toHaveText(["March", "March"]);

  const filters = page.getByRole("dialog", { name: "Filters" });
  const narrowings = [
    ["garden", () => filters.getByLabel("garden").check(), /roses\.md/],
    ["TXT", () => button(filters, "TXT").click(), /boiler\.txt/],
    ["bills", () => button(filters, "bills").click(), /boiler\.txt/],
  ] as const;
  for (const [chip, narrow, left] of narrowings) {
    await button(page, "Filter").click();
    await narrow();
    await page.keyboard.press("Escape");
    await expect(results()).toHaveText([left]);
    await button(page, `Remove filter ${chip}`).click();
    await expect(results()).toHaveCount(2);
  }
  await button(page, "Filter").click();
  await filters.getByLabel("Until").fill("2001-01-01");
  await expect(page.getByText("No passage matches")).toBeVisible();
  await page.keyboard.press("Escape");
});

test("ignore rules and the passage length are changed", async () => {
  const { page } = shared;
  await show(page, "Library", "Options");
  await page.getByLabel("Ignore rules").fill("garden/");
  await button(page, "Save rules").click();
  await indexed(page, 3);
  await page.getByLabel("Passage length").selectOption("64");
  await expect.poll(async () => (await callEngine(page, "libraries.list", {})).libraries[0].chunking.tokens).toBe(64);
  await indexed(page, 3);
});

test("a folder that can't be reached shows as offline", async () => {
  const { page } = shared;
  await show(page, "Library", "Sources");
  const sources = page.getByRole("list", { name: "Sources" });
  fs.renameSync(path.dirname(folder), `${path.dirname(folder)}-unplugged`);
  try {
    await button(page, "Check now").click();
    await expect(sources).toContainText("Offline");
  } finally {
    fs.renameSync(`${path.dirname(folder)}-unplugged`, path.dirname(folder));
  }
  await button(page, "Check now").click();
  await expect(sources).not.toContainText("Offline");
});

test("a backup is made with a passphrase, and restored", async () => {
  const { app, page } = shared;
  await answerDialogs(app, [path.join(scratchFolder(), "home.footnote")]);
  await show(page, "Settings", "Scans and data");
  await button(page, "Back up…").click();
  await confirm(page, "Back up", { Passphrase: "open sesame", "The same again": "open sesame" });
  await expect(page.getByText(/^Backed up to/)).toBeVisible();

  await callEngine(page, "sources.remove", { path: folder });
  await expect(button(page, /^Switch library/)).toContainText("0 files");
  await button(page, "Restore…").click();
  await confirm(page, "Restore", { Passphrase: "wrong" });
  await expect(page.getByRole("alert")).toContainText(/passphrase/i);
  await confirm(page, "Restore", { Passphrase: "open sesame" });
  await expect(button(page, /^Switch library/)).toContainText("3 files");
});

test("another library keeps its files apart, and suggests the multilingual model for them", async () => {
  const { page } = shared;
  await choose(page, /^Switch library/, "New library…");
  await confirm(page, "Create", { Name: "Büro" });
  await expect(button(page, /^Switch library/)).toContainText("Büro");
  const text =
    "Die Miete für das Büro wird am ersten Werktag des Monats gezahlt, und die Kaution ist bei der Bank hinterlegt.";
  await dropFiles(page, [scratchFolder({ "miete.txt": `${text}\n\n`.repeat(4) })]);
  await indexed(page, 1, "Büro");
  await show(page, "Search");
  await page.getByLabel("Search your files").fill("Wann wird die Miete gezahlt?");
  await expect(results().first()).toContainText("miete.txt");
  await button(page, "Use the multilingual model").click();
  await expect(page.getByRole("dialog")).toContainText("indexed again in the background");
  await confirm(page, "Cancel");
});

test("a long list draws only the files in sight, and its library can be deleted", async () => {
  const { page } = shared;
  const names = Array.from({ length: 1500 }, (_, at) => `empty-${String(at).padStart(4, "0")}.txt`);
  await dropFiles(page, [scratchFolder(Object.fromEntries(names.map((name) => [name, ""])))]);
  await show(page, "Library", "Files");
  await expect(files().first()).toHaveAttribute("aria-setsize", "1501");
  await expect(async () => {
    await page.locator(".file-list").evaluate((list) => list.scrollTo(0, list.scrollHeight));
    await expect(page.locator('[aria-posinset="1501"]')).toContainText(".txt", { timeout: 1000 });
  }).toPass();
  expect(await files().count()).toBeLessThan(40);

  await show(page, "Library", "Options");
  await button(page, "Delete…").click();
  await confirm(page, "Delete library");
  await expect(button(page, /^Switch library/)).toContainText("3 files");
});
