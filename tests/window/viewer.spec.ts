import fs from "node:fs";
import path from "node:path";
import { expect, type Locator, test } from "@playwright/test";
import { scratchFolder } from "../support/folders.ts";
import { makeDocx, makeXlsx } from "../support/office.ts";
import { makePdf, makeScan, textLines } from "../support/pdf.ts";
import { callEngine, clickMenu, dropFiles } from "../support/window.ts";
import { ask, button, citations, indexed, lastTurn, send, sharedApp, show, viewer } from "./support.ts";

const BEFORE = "Wild mint fills it.";
const QUOTE = "The lighthouse keeper is called Ingrid Solberg.";
const SCANNED = "The ferry to the island leaves at seven every morning.";
const KITCHEN = "The kitchen was painted yellow in April.";
const onLine = (text: string) => ({ texts: textLines([text], { y: 560 }) });

const shared = sharedApp();
const current = (within: Locator) => within.locator('[data-mark="current"]');
let folder: string;

/** Where the ink is on a page that holds this text alone, in fractions of the page. It owes nothing to the reader. */
async function inkOf(text: string) {
  const { rgba, width, height } = await makeScan(onLine(text));
  const ink = { left: 1, right: 0, top: 1, bottom: 0 };
  for (let pixel = 0; pixel < width * height; pixel++) {
    if (rgba[pixel * 4] > 128) continue;
    const [x, y] = [(pixel % width) / width, Math.floor(pixel / width) / height];
    Object.assign(ink, {
      left: Math.min(ink.left, x),
      right: Math.max(ink.right, x),
      top: Math.min(ink.top, y),
      bottom: y,
    });
  }
  return ink;
}

/** Checks that the one highlight on the page runs from `left` to `right`, to within two letters, and covers the line. */
async function expectHighlight(sheet: Locator, { left, right, top, bottom }) {
  await expect(current(sheet)).toBeInViewport();
  const { image, mark } = await sheet.evaluate((element) => ({
    image: element.querySelector("img").getBoundingClientRect().toJSON(),
    mark: element.querySelector('[data-mark="current"]').getBoundingClientRect().toJSON(),
  }));
  expect(Math.abs((mark.left - image.left) / image.width - left)).toBeLessThan(0.015);
  expect(Math.abs((mark.right - image.left) / image.width - right)).toBeLessThan(0.015);
  expect(Math.abs((mark.top - image.top) / image.height - top)).toBeLessThan(0.007);
  expect(Math.abs((mark.bottom - image.top) / image.height - bottom)).toBeLessThan(0.007);
}

test.beforeAll(async () => {
  const crops = ["Barley", "Oats", "Rye", "Flax", "Hops", "Beans"];
  const pages = Array.from(
    { length: 30 },
    (_, at) => `${crops[at % 6]} grew well in the field beside the ${at + 2} oaks.`,
  );
  const stock = Array.from({ length: 420 }, (_, at) => [at === 398 ? "Brass sextant" : "Bolt", at + 7]);
  folder = scratchFolder({
    "island.pdf": makePdf([...pages.slice(0, 22), onLine(`${BEFORE} ${QUOTE} Gulls nest below.`), ...pages.slice(22)]),
    "ferry.pdf": makePdf([{ picture: await makeScan(onLine(SCANNED)) }]),
    "stock.xlsx": makeXlsx({ Stock: [["Item", "Count"], ...stock] }),
    "manual.docx": makeDocx([{ heading: "Manual" }, ...pages, ...pages, "The fuse box is behind the pantry door."]),
    "diary.md": `# Diary\n\n${KITCHEN}\n`,
  });
  await dropFiles(shared.page, [folder]);
  await indexed(shared.page, 5);
});

test("the highlight lies on the quoted words of the right page, at any zoom", async () => {
  const { page } = shared;
  const turn = await ask(page, "What is the lighthouse keeper called?");
  await citations(turn).first().hover();
  await expect(page.getByRole("tooltip").locator("blockquote")).toHaveText(QUOTE);
  await citations(turn).first().click();

  const expected = { ...(await inkOf(`${BEFORE} ${QUOTE}`)), left: (await inkOf(BEFORE)).right };
  await expectHighlight(viewer(page).locator('[data-page="23"]'), expected);
  await expect(page.getByRole("textbox", { name: "Page" })).toHaveValue("23");
  expect(await viewer(page).getByRole("img").count()).toBeLessThan(4);
  await button(page, "Zoom in").click();
  await expectHighlight(viewer(page).locator('[data-page="23"]'), expected);

  await page.getByRole("radio", { name: "Text" }).check();
  await expect(current(viewer(page))).toHaveText(QUOTE);
  await expect(current(viewer(page))).toBeInViewport();
  await page.getByRole("radio", { name: "Pages" }).check();
});

test("find steps through a document's matches, and a typed page number goes there", async () => {
  const { app, page } = shared;
  await clickMenu(app, "find");
  await expect(page.getByLabel("Find in this file")).toBeFocused();
  await page.keyboard.type("flax");
  await expect(viewer(page).getByText("1 of 5")).toBeVisible();
  await expect(current(viewer(page).locator('[data-page="4"]'))).toBeInViewport();
  await page.keyboard.press("Enter");
  await expect(current(viewer(page).locator('[data-page="10"]'))).toBeInViewport();

  await page.getByRole("textbox", { name: "Page" }).fill("17");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("img", { name: "Page 17" })).toBeInViewport();
});

test("a file opens in its own app, and can be asked about alone", async () => {
  const { app, page } = shared;
  await app.evaluate(({ shell }) => {
    shell.openPath = async (file) => {
      globalThis.opened = file;
      return "";
    };
  });
  await button(page, "Open in its own app").click();
  await expect.poll(() => app.evaluate(() => globalThis.opened)).toBe(path.join(folder, "island.pdf"));

  await button(page, "Ask about this file").click();
  await expect(button(page, "Remove filter island.pdf")).toBeVisible();
  await send(page, "What colour was the kitchen painted?");
  await expect(lastTurn(page)).toContainText("Not found in your files");
});

test("a scan is highlighted like any page", async () => {
  const { page } = shared;
  await citations(await ask(page, "When does the ferry leave?"))
    .first()
    .click();
  await expectHighlight(viewer(page).locator('[data-page="1"]'), await inkOf(SCANNED));
});

test("a sheet opens as a table at row 400, under its column names", async () => {
  const { page } = shared;
  await citations(await ask(page, "What is the count of the brass sextant?"))
    .first()
    .click();
  const row = viewer(page).getByRole("row").filter({ hasText: "Brass sextant" });
  await expect(row.getByRole("cell")).toHaveText(["400", "Brass sextant", "405"]);
  await expect(current(row).first()).toBeInViewport();
  await expect(viewer(page).getByRole("columnheader", { name: "Count" })).toBeInViewport();
  expect(await viewer(page).getByRole("row").count()).toBeLessThan(100);
});

test("other files open as text, and the viewer steps from one passage to the next", async () => {
  const { page } = shared;
  await show(page, "Search");
  await page.getByLabel("Search your files").fill("fuse box pantry, kitchen painted");
  const results = page.getByRole("list", { name: "Results" }).getByRole("button");
  const names = [/manual\.docx/, /diary\.md/];
  await expect(results.first()).toContainText(/manual|diary/);
  if ((await results.first().innerText()).includes("diary")) names.reverse();

  await results.first().click();
  await expect(viewer(page).getByRole("heading", { level: 2 })).toHaveText(names[0]);
  await expect(current(viewer(page)).first()).toBeInViewport();
  await button(page, "Next passage").click();
  await expect(viewer(page).getByRole("heading", { level: 2 })).toHaveText(names[1]);
  await expect(current(viewer(page)).first()).toBeInViewport();
});

test("when a file has changed since the answer, the viewer says so and looks for the quote again", async () => {
  const { page } = shared;
  const diary = path.join(folder, "diary.md");
  await citations(await ask(page, "What colour was the kitchen painted?"))
    .first()
    .click();
  await expect(current(viewer(page))).toHaveText(KITCHEN);

  fs.writeFileSync(diary, `# Diary\n\nA new first entry pushes the rest down.\n\n${KITCHEN}\n`);
  await expect(viewer(page)).toContainText("changed since the answer. The quoted words are still in it.");
  await expect(current(viewer(page))).toHaveText(KITCHEN);

  fs.writeFileSync(diary, "# Diary\n\nThe kitchen was left as it was.\n");
  await callEngine(page, "sync", {});
  await expect(viewer(page)).toContainText("the quoted words are no longer in it");
  await expect(current(viewer(page))).toHaveCount(0);

  fs.rmSync(diary);
  await callEngine(page, "sync", {});
  await expect(viewer(page)).toContainText("This file is gone");
});
