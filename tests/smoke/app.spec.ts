// The packaged app on whatever system this is: every native library loads, and a citation opens.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { expect, test } from "@playwright/test";
import { installedElectron, rootFlags } from "../../scripts/electron.ts";
import { ROOT, TEST_GGUF } from "../support/assets.ts";
import { removeScratchFolders, scratchFolder } from "../support/folders.ts";
import { makePdf, makeScan } from "../support/pdf.ts";
import { callEngine, windowOf } from "../support/window.ts";

const PROGRAMS = {
  darwin: "mac-arm64/Footnote.app/Contents/MacOS/Footnote",
  win32: "win-unpacked/Footnote.exe",
  linux: "linux-unpacked/footnote-desktop",
};

test.afterAll(removeScratchFolders);

test("the packaged app reads, searches, answers and shows the page", async () => {
  const output = scratchFolder();
  const electron = installedElectron() ? [] : ["--test-electron"];
  execFileSync(process.execPath, ["scripts/package.ts", "dir", "--output", output, ...electron], {
    cwd: ROOT,
    stdio: "pipe",
  });
  const folder = scratchFolder({
    // Past the 260 characters at which Windows used to stop.
    [`${"a folder with a long name/".repeat(11)}Lighthouse.pdf`]: makePdf([
      "A guide.",
      "The lighthouse was built in 1874.",
    ]),
    "ferry.png": (await makeScan("The ferry leaves every morning at seven.")).png,
  });
  const app = spawn(
    path.join(output, PROGRAMS[process.platform]),
    [...rootFlags(), "--remote-debugging-port=0", folder],
    {
      env: { ...process.env, FOOTNOTE_HOME: scratchFolder() },
      stdio: ["ignore", "ignore", "pipe"],
    },
  );
  const exited = once(app, "exit");
  try {
    const page = await windowOf(app, exited);
    const question = page.getByRole("textbox", { name: "Your question" });
    await question.waitFor();
    await expect
      .poll(() => callEngine(page, "status", {}), { timeout: 180_000 })
      .toMatchObject({ documents: 2, problems: 0, idle: true });
    const { results } = await callEngine(page, "search", { query: "boat timetable", mode: "semantic" });
    expect(results[0].text).toContain("ferry");

    await callEngine(page, "settings.update", { useGpu: false });
    await callEngine(page, "models.import", { path: TEST_GGUF });
    await question.fill("When was the lighthouse built?");
    await question.press("Enter");
    await page
      .getByRole("button", { name: /^Source \d+: Lighthouse.*p\. 2/ })
      .first()
      .click({ timeout: 180_000 });
    await expect(page.locator('figure[data-page="2"] img')).toBeVisible();
    expect(await callEngine(page, "models.runtime", {})).toMatchObject({ state: "ready", device: "CPU" });
  } finally {
    app.kill();
    await exited;
  }
});
