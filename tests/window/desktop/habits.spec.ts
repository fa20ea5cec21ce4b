import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, test } from "@playwright/test";
import { rootFlags } from "../../../scripts/electron.ts";
import { ROOT } from "../../support/assets.ts";
import { appEnvironment, ELECTRON } from "../../support/electron.ts";
import { removeScratchFolders, scratchFolder } from "../../support/folders.ts";
import { launchApp } from "../../support/launch-app.ts";
import { callEngine } from "../../support/window.ts";

test.afterAll(removeScratchFolders);

test("a second start hands its folder to the first, whose taskbar shows the progress", async () => {
  const { app, page, home } = await launchApp();
  await callEngine(page, "indexing.pause", { paused: true });
  await app.evaluate(({ BrowserWindow }) => {
    BrowserWindow.getAllWindows()[0].setProgressBar = (progress) => {
      globalThis.progress = progress;
    };
  });
  const folder = scratchFolder({ "boiler.txt": "The boiler was serviced in March." });
  const second = spawn(ELECTRON, [...rootFlags(), ROOT, folder], { env: appEnvironment(home), stdio: "ignore" });
  expect((await once(second, "exit"))[0]).toBe(0);

  await expect
    .poll(async () => (await callEngine(page, "sources.list", {})).sources.map((source) => source.path))
    .toEqual([folder]);
  expect(app.windows()).toHaveLength(1);
  await expect.poll(() => app.evaluate(() => globalThis.progress ?? -1)).toBeGreaterThanOrEqual(0);
  await callEngine(page, "indexing.pause", { paused: false });
  await expect.poll(() => app.evaluate(() => globalThis.progress)).toBe(-1);
  await app.close();
});

test("the window's size and theme are back after a restart", async () => {
  const first = await launchApp();
  await callEngine(first.page, "settings.update", { theme: "dark" });
  await expect.poll(() => first.app.evaluate(({ nativeTheme }) => nativeTheme.shouldUseDarkColors)).toBe(true);
  await first.app.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].setBounds({ x: 60, y: 80, width: 900, height: 640 }),
  );
  await first.close();

  const { app, page } = await launchApp({ home: first.home });
  expect(await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getSize())).toEqual([900, 640]);
  expect(await page.evaluate(() => matchMedia("(prefers-color-scheme: dark)").matches)).toBe(true);
  await app.close();
});
