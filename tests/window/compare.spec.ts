import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@playwright/test";
import { strFromU8, unzipSync } from "fflate";
import { scratchFolder } from "../support/folders.ts";
import { STORAGE } from "../support/versions.ts";
import { answerDialogs, callEngine, resizeWindow } from "../support/window.ts";
import { ask, button, choose, expectAccessible, indexed, sharedApp, show, viewer } from "./support.ts";

const shared = sharedApp();
const current = () => shared.page.getByRole("region", { name: "Both texts" }).locator("p [data-current=true]");

test("a file is compared with its version, change by change, and exported", async () => {
  const { page, app } = shared;
  await callEngine(page, "sources.add", { path: scratchFolder({ ...STORAGE, "bees.txt": "Bees swarm in May." }) });
  await indexed(page, 3);
  await show(page, "Library");
  await choose(page, "Actions for storage agreement draft.docx", "Compare with…");
  const choices = page.getByRole("list", { name: "Files to compare with" }).getByRole("button");
  await expect(choices).toHaveText([/signed\.pdf.*Earlier version/, /bees\.txt/]);
  await choices.first().click();

  await expect(current()).toHaveText(["$240", "$310"]);
  await expectAccessible(page);
  await button(page, "Previous change").click();
  await expect(page.getByText("Change 4 of 4")).toBeVisible();
  await expect(current()).toHaveText(["The keeper insures the goods against fire and flood."]);
  await expect(current()).toBeInViewport();
  await button(page, /^Open at p\. 2/).click();
  await expect(viewer(page)).toContainText("p. 2");
  await expect(current()).toBeInViewport();
  await button(page, "Next change").click();
  await expect(viewer(page)).toContainText("p. 1");
  await page.keyboard.press("Escape");
  await expect(viewer(page)).toBeHidden();

  const saved = path.join(scratchFolder(), "changes.docx");
  await answerDialogs(app, [saved]);
  await button(page, "Export to Word").click();
  await expect(page.getByText("Saved, with the changes tracked.")).toBeVisible();
  expect(strFromU8(unzipSync(fs.readFileSync(saved))["word/document.xml"])).toMatch(/<w:delText[^>]*>240</);

  await button(page, "Swap").click();
  await expect(current()).toHaveText(["$310", "$240"]);
  await button(page, "Close the comparison").click();
  await choose(page, "Actions for bees.txt", "Compare with…");
  await choices.first().click();
  await expect(page.getByRole("heading", { name: "These have little in common" })).toBeVisible();
});

test("a chat's comparison opens side by side, and leads back to the chat", async () => {
  const { page, app } = shared;
  await show(page, "Ask");
  const turn = await ask(page, "What changed in the storage agreement?");
  await expect(turn.locator(".answer")).toContainText("“$240” was changed to “$310”");
  await button(turn, "Open the comparison").click();
  await resizeWindow(app, 700, 500);
  await button(page, "Previous change").click();
  await expect(current()).toBeInViewport();
  await page.keyboard.press("Escape");
  await expect(turn).toBeVisible();
});
