import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import readline from "node:readline";
import { _electron, expect, test } from "@playwright/test";
import { rootFlags } from "../../scripts/electron.ts";
import { ROOT } from "../support/assets.ts";
import { appEnvironment, ELECTRON } from "../support/electron.ts";
import { removeScratchFolders, scratchFolder } from "../support/folders.ts";
import { dropFiles } from "../support/window.ts";
import { ask, button, choose, citations, confirm, lastTurn, send, show, viewer } from "./support.ts";

/** A bare Electron window has no bridge, so it stands in for a browser. */
const BROWSER = {
  "package.json": JSON.stringify({ name: "browser", version: "1.0.0", main: "main.cjs" }),
  "main.cjs": `
    const { app, BrowserWindow, session } = require("electron");
    app.setPath("userData", __dirname);
    app.whenReady().then(() => {
      session.defaultSession.setSpellCheckerLanguages([]);
      session.defaultSession.on("will-download", (_, item) => item.setSavePath(__dirname + "/download"));
      new BrowserWindow({ width: 1400, height: 900, webPreferences: { spellcheck: false } }).loadURL("about:blank");
    });`,
};

test.afterAll(removeScratchFolders);

test("in a browser, the link signs in, and files are uploaded, typed in and downloaded", async () => {
  const env = appEnvironment(scratchFolder());
  const cli = path.join(ROOT, "dist/src-main/cli/main.js");
  const server = spawn(process.execPath, [cli, "serve", "--port", "0", "--json"], { env });
  const firstLine = once(readline.createInterface(server.stdout), "line");
  const browserFolder = scratchFolder(BROWSER);
  const browser = await _electron.launch({ executablePath: ELECTRON, args: [...rootFlags(), browserFolder], env });
  try {
    const { url, open } = JSON.parse((await firstLine)[0]);
    const page = await browser.firstWindow();
    const refusals: string[] = [];
    page.on("console", (message) => /Content Security Policy/.test(message.text()) && refusals.push(message.text()));

    await page.goto(url);
    await expect(page.getByText("Open Footnote by its link")).toBeVisible();
    await page.goto(open);
    await expect(page.getByText("Drop files or folders here")).toBeVisible();
    await expect(page.getByText("A browser hands Footnote copies")).toBeVisible();
    expect(page.url()).not.toContain("token");

    const dropped = scratchFolder({ "house/boiler.txt": "The boiler was last serviced in March 2024." });
    await dropFiles(page, [path.join(dropped, "house")]);
    await expect(button(page, /^Switch library/)).toContainText("1 file");
    await button(page.getByRole("navigation"), "Library").click();
    await button(page, "Add a folder").click();
    await confirm(page, "Continue", { "Path of a folder": "~/no such folder" });
    await expect(page.getByRole("alert")).toContainText(/nothing at [^~]+no such folder/);
    await confirm(page, "Continue", {
      "Path of a folder": `"${scratchFolder({ "roof.txt": "The roof is made of slate." })}"`,
    });
    await expect(button(page, /^Switch library/)).toContainText("2 files");

    await page.reload();
    const turn = await ask(page, "When was the boiler last serviced?");
    await citations(turn).first().click();
    await expect(viewer(page).locator("mark")).toHaveText("The boiler was last serviced in March 2024.");
    await expect(button(page, "Open in its own app")).toHaveCount(0);

    const download = path.join(browserFolder, "download");
    await choose(page, "Chat actions", "Export as Markdown");
    await expect.poll(() => (fs.existsSync(download) ? fs.readFileSync(download, "utf8") : "")).toContain("March 2024");
    await show(page, "Settings", "Connections");
    await expect(page.getByText(`Listening at ${url}`)).toBeVisible();
    await show(page, "Ask");
    expect(refusals).toEqual([]);

    server.kill();
    await expect(page.getByRole("alert")).toContainText("Trying again");

    await send(page, "What is the roof made of?");
    await expect(button(page, "Try again")).toBeVisible();
    const again = spawn(process.execPath, [cli, "serve", "--port", new URL(url).port, "--json"], { env });
    try {
      await page.goto(JSON.parse((await once(readline.createInterface(again.stdout), "line"))[0]).open);
      await expect(page.getByRole("article")).toHaveCount(2);
      await button(page, "Try again").click();
      await expect(lastTurn(page)).toContainText("slate");
    } finally {
      if (again.kill()) await once(again, "exit");
    }
  } finally {
    await browser.close();
    if (server.exitCode === null && server.signalCode === null && server.kill()) await once(server, "exit");
  }
});
