import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@playwright/test";
import { scratchFolder } from "../support/folders.ts";
import { answerDialogs, callEngine } from "../support/window.ts";
import { button, choose, confirm, expectAccessible, indexed, sharedApp, show } from "./support.ts";

const shared = sharedApp();
const RENT = "The rent is 950 euros a month.";
const folder = scratchFolder({ "flats/lease.md": RENT, "flats/old/lease copy.md": RENT, "bees.txt": "Bees swarm." });
const at = (name: string) => path.join(folder, name);

test("a link out of a folder is listed, and followed on request", async () => {
  const { page } = shared;
  const outside = scratchFolder({ "diary.txt": "Dear diary." });
  fs.symlinkSync(outside, at("private"), "junction");
  await callEngine(page, "sources.add", { path: folder });
  await indexed(page, 3);
  await show(page, "Library", "Files");
  await expect(button(page, "Show")).toBeVisible();
  await button(page, "Show").click();
  await expect(page.getByRole("list", { name: "Links that are not followed" })).toContainText(`Leads to ${outside}`);
  await expectAccessible(page);
  await button(page, "Follow private").click();
  await indexed(page, 4);
});

test("a column's new question sets its corrections aside, and saving keeps a column that was added meanwhile", async () => {
  const { page } = shared;
  const plan = { name: "Flats", columns: [{ name: "Rent", question: "How much is the rent?" }] };
  const { id, columns } = await callEngine(page, "grids.create", { ...plan, filter: { paths: [at("flats")] } });
  await callEngine(page, "grids.confirm", { id, column: columns[0].id, path: at("flats/lease.md"), value: "€955" });
  await show(page, "Grids");
  await page.getByRole("button", { name: /^Flats/ }).click();
  await page.getByRole("button", { name: /^Change/ }).click();
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Question").fill("How much is the deposit?");
  await expect(dialog).toContainText("You confirmed 1 cell for the earlier question");
  await callEngine(page, "grids.update", {
    id,
    columns: [...columns, { name: "Pets", question: "Are pets allowed?" }],
  });
  await expect(page.locator('[role="grid"]')).toContainText("Pets");
  await button(dialog, "Save").click();
  await expect(page.getByRole("grid")).not.toContainText("€955");
  expect((await callEngine(page, "grids.get", { id })).columns).toMatchObject([
    { question: "How much is the deposit?" },
    { name: "Pets" },
  ]);
});

test("a search's filter follows its folder, and says when that has gone", async () => {
  const { page } = shared;
  await show(page, "Search");
  await button(page, "Filter").click();
  await page.getByRole("dialog", { name: "Filters" }).getByText("flats", { exact: true }).click();
  await page.keyboard.press("Escape");
  fs.renameSync(at("flats"), at("homes"));
  await expect(button(page, "Remove filter homes")).toBeVisible();
  const away = path.join(scratchFolder(), "away");
  fs.renameSync(at("homes"), away);
  await expect(page.getByText("Not in the library: homes")).toBeVisible();
  fs.renameSync(away, at("homes"));
  await indexed(page, 4);
});

test("Forget names a file's copies, and forgets them too if that is ticked", async () => {
  const { page } = shared;
  await show(page, "Library", "Files");
  await choose(page, "Actions for lease.md", "Forget…");
  await expect(page.getByRole("dialog")).toContainText(at("homes/old/lease copy.md"));
  await page.getByLabel(/^Also forget 1 file/).check();
  await confirm(page, "Forget");
  await indexed(page, 2);
});

test("an earlier backup is replaced only after a question", async () => {
  const { app, page } = shared;
  const backup = path.join(scratchFolder(), "all.footnote");
  await callEngine(page, "backup.create", { path: backup });
  const before = fs.readFileSync(backup);
  await answerDialogs(app, [backup]);
  await show(page, "Settings", "Scans and data");
  await button(page, "Back up…").click();
  await confirm(page, "Back up");
  await expect(page.getByRole("dialog", { name: "Replace all.footnote?" })).toBeVisible();
  expect(fs.readFileSync(backup)).toEqual(before);
  await confirm(page, "Replace");
  await expect(page.getByText(/^Backed up to all.footnote/)).toBeVisible();
});
