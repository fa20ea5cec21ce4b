import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@playwright/test";
import axe from "axe-core";
import { asLines, STOCK_FILES, STOCK_QUESTIONS } from "../support/evaluation.ts";
import { scratchFolder } from "../support/folders.ts";
import { answerDialogs, callEngine, resizeWindow } from "../support/window.ts";
import { button, choose, indexed, sharedApp, show } from "./support.ts";

const shared = sharedApp();

async function expectAccessible() {
  const { app, page } = shared;
  await page.evaluate(axe.source);
  for (const [theme, width] of [
    ["dark", 520],
    ["light", 1400],
  ] as const) {
    await callEngine(page, "settings.update", { theme });
    await resizeWindow(app, width, 900);
    await expect(page.locator("html")).toHaveAttribute("data-theme", theme);
    await expect.poll(() => page.evaluate(() => [innerWidth, document.getAnimations().length])).toEqual([width, 0]);
    const { violations } = await page.evaluate(() => window.axe.run(".page", { preload: false }));
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0]?.html}`)).toEqual([]);
    expect(await page.locator(".page").evaluate((view) => view.scrollWidth - view.clientWidth)).toBe(0);
  }
}

function importFile(text: string) {
  const file = { name: "stock.jsonl", mimeType: "text/plain", buffer: Buffer.from(text) };
  return shared.page.locator("dialog input[type=file]").setInputFiles(file);
}

test("imports questions, scores them in charts, and exports the scores", async () => {
  const { app, page } = shared;
  await callEngine(page, "sources.add", { path: scratchFolder(STOCK_FILES) });
  await callEngine(page, "libraries.update", { tuning: { semanticWeight: 0 } });
  await indexed(page, 24);
  await show(page, "Evaluate");
  await button(page, "Import").click();
  await expect(page.getByRole("dialog")).toContainText("question,answer,file,page");
  await importFile('{"question": "Where?"}\n{oops');
  await expect(page.getByText(/Line 2: it is not valid JSON/)).toBeVisible();

  await importFile(asLines([...STOCK_QUESTIONS, { question: "=1+1", evidence: [{ file: "gone.txt" }] }]));
  await button(page, "Score").click();
  await expect(page.getByRole("img", { name: /^Hit rate: \d+% within 1,/ })).toBeVisible({ timeout: 60_000 });
  await expect(page.getByRole("list", { name: "Search, top 10" }).getByRole("listitem")).toHaveCount(5);
  await expect(page.getByText("0.10 is perfect")).toBeVisible();
  await page.getByText("1 problem with the labels", { exact: true }).click();
  await expect(page.getByText(/"gone.txt" is not an indexed file/)).toBeVisible();
  await page.getByText("Each question, weakest first").click();
  await expectAccessible();

  const target = path.join(scratchFolder(), "scores.csv");
  await answerDialogs(app, [target]);
  await choose(page, "Export or delete this result", "Export as CSV");
  await expect.poll(() => fs.existsSync(target) && fs.readFileSync(target, "utf8")).toContain(`"'=1+1"`);
});

test("a trial can be stopped, goes on through a reload, and its winner is applied in one click", async () => {
  const { page } = shared;
  await button(page, "Start trial").click();
  await button(page, "Stop").click();
  await expect(page.getByRole("progressbar", { name: /^Trying/ })).toBeHidden();
  expect((await callEngine(page, "evaluation.runs.list", {})).runs).toHaveLength(1);

  await button(page, "Start trial").click();
  await expect
    .poll(async () => (await callEngine(page, "evaluation.job", {})).progress, { intervals: [20] })
    .toBeDefined();
  await page.reload();
  await show(page, "Evaluate");
  await expect(page.getByText(/It is really better/)).toBeVisible({ timeout: 90_000 });
  await expectAccessible();
  await button(page, "Apply").click();
  await expect(page.getByText("In use", { exact: true })).toBeVisible();
  const { libraries } = await callEngine(page, "libraries.list", {});
  expect(libraries[0]?.tuning.semanticWeight).toBeGreaterThan(0);
  await button(page, "Undo").click();
  await expect(button(page, "Apply")).toBeVisible();
});
