import { _electron } from "@playwright/test";
import { rootFlags } from "../../scripts/electron.ts";
import { ROOT } from "./assets.ts";
import { appEnvironment, ELECTRON } from "./electron.ts";
import { scratchFolder } from "./folders.ts";

/** The built app in a real Electron. Call `removeScratchFolders` after the last one has closed. */
export async function launchApp({ home = scratchFolder(), args = [] as string[], env = {} } = {}) {
  const app = await _electron.launch({
    executablePath: ELECTRON,
    args: [...rootFlags(), ROOT, ...args],
    env: appEnvironment(home, env),
    // Playwright would otherwise force light on the page.
    colorScheme: null,
  });
  const page = await app.firstWindow();
  await page.waitForLoadState();
  return { app, page, home, close: () => app.close() };
}
