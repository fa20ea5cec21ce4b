import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@playwright/test";
import { scratchFolder } from "../support/folders.ts";
import { makePdf } from "../support/pdf.ts";
import { answerDialogs, callEngine } from "../support/window.ts";
import { ask, button, choose, citations, confirm, indexed, lastTurn, sharedApp, show, viewer } from "./support.ts";

const shared = sharedApp();
const RENT = "The rent is 950 euros a month.";
let folder: string;

test("instructions and ignore rules outlive a reload, and neither is cut or written over in silence", async () => {
  const { page } = shared;
  const saved = async () => (await callEngine(page, "settings.get", {})).instructions;
  const box = page.getByLabel("Your own instructions");
  await show(page, "Settings", "General");
  await box.pressSequentially("Be kind.");
  await expect.poll(saved).toBe("Be kind.");
  await box.fill("x".repeat(2005));
  await expect(page.getByText("5 characters over the limit")).toBeVisible();
  await callEngine(page, "settings.update", { instructions: "From another window." });
  await box.fill("Mine.");
  await expect(page.getByText(/changed elsewhere, to “From another window.”/)).toBeVisible();
  await page.reload();
  await show(page, "Settings", "General");
  await expect(box).toHaveValue("Mine.");
  expect(await saved()).toBe("From another window.");
  await button(page, "Keep mine").click();
  await expect.poll(saved).toBe("Mine.");

  await show(page, "Library", "Options");
  await page.getByLabel("Ignore rules").fill("drafts/");
  await show(page, "Library", "Sources");
  await show(page, "Library", "Options");
  await expect(page.getByLabel("Ignore rules")).toHaveValue("drafts/");
  await button(page, "Discard").click();
});

test("a removed file comes back by Undo or Restore, and removing an upload says what it deletes", async () => {
  const { page } = shared;
  folder = path.join(
    scratchFolder({
      "flat/lease.md": RENT,
      "flat/safe.pdf": makePdf(["The safe opens with the brass key."], { password: "sesame" }),
    }),
    "flat",
  );
  await callEngine(page, "sources.add", { path: folder });
  await callEngine(page, "files.upload", { name: "memo", text: "Buy stamps." });
  await indexed(page, 2);
  await show(page, "Library", "Files");
  for (const comeBack of [
    () => button(page, "Undo").click(),
    () => show(page, "Library", "Sources").then(() => button(page, "Restore lease.md").click()),
  ]) {
    await choose(page, "Actions for lease.md", "Remove from library…");
    await confirm(page, "Remove");
    await indexed(page, 1);
    const rows = page.getByRole("list", { name: "Files" }).getByRole("listitem");
    await expect(rows).toHaveCount(2);
    const [tall, next] = [await rows.first().boundingBox(), await rows.last().boundingBox()];
    expect(next?.y).toBeCloseTo((tall?.y ?? 0) + (tall?.height ?? 0), -0.5);
    await comeBack();
    await indexed(page, 2);
  }
  await show(page, "Library", "Files");
  await choose(page, "Actions for memo.txt", "Remove from library…");
  await expect(page.getByRole("dialog")).toContainText("only copy of an upload is deleted");
  await confirm(page, "Cancel");
});

test("after a restart, the viewer asks for a PDF's password", async () => {
  await callEngine(shared.page, "files.unlock", { path: path.join(folder, "safe.pdf"), password: "sesame" });
  await shared.restart();
  const { page } = shared;
  await citations(await ask(page, "What opens the safe?"))
    .first()
    .click();
  await button(viewer(page), "Enter password").click();
  await confirm(page, "Unlock", { Password: "sesame" });
  await expect(viewer(page).getByRole("img", { name: "Page 1" })).toBeVisible();
});

test("a renamed folder is located, and a deleted file's quotes are forgotten from its citation", async () => {
  const { app, page } = shared;
  await ask(page, "How much is the rent?");
  fs.renameSync(folder, `${folder} 2`);
  await show(page, "Library", "Sources");
  await button(page, "Check now").click();
  await answerDialogs(app, [`${folder} 2`]);
  await button(page, "Locate…").click();
  await expect(page.getByRole("list", { name: "Sources" })).toContainText("flat 2");

  await button(page.getByRole("list", { name: "Chats" }), "How much is the rent?").click();
  await citations(page).first().click();
  await expect(viewer(page).locator('[data-mark="current"]')).toHaveText(RENT);
  fs.rmSync(path.join(`${folder} 2`, "lease.md"));
  await button(viewer(page), "Forget its quotes…").click();
  await confirm(page, "Forget");
  await expect(lastTurn(page).locator(".answer")).toHaveText("(Forgotten.)");
});

test("a restore names the uploads that it deletes, and the history can be cleared", async () => {
  const { app, page } = shared;
  const backup = path.join(scratchFolder(), "b.fnb");
  await callEngine(page, "backup.create", { path: backup });
  await callEngine(page, "files.upload", { name: "newer", text: "Post the letter." });
  await answerDialogs(app, [backup]);
  await show(page, "Settings", "Scans and data");
  await button(page, "Restore…").click();
  await confirm(page, "Restore");
  await expect(page.getByRole("dialog", { name: "Before it is restored" })).toContainText("newer.txt");
  await confirm(page, "Restore anyway");
  await expect(page.getByText("The backup is restored.")).toBeVisible();
  await button(page, "Clear history…").click();
  await confirm(page, "Clear history");
  await expect(page.getByRole("list", { name: "Chats" })).toBeHidden();
});
