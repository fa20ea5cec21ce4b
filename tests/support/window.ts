import type { ChildProcess } from "node:child_process";
import readline from "node:readline";
import { chromium, type ElectronApplication, type Page } from "@playwright/test";
import type { CallName, InputOf, OutputOf } from "../../src-shared/contract/index.ts";

/** Drags files or folders from outside and drops them on the middle of the window, as the system would. */
export async function dropFiles(page: Page, files: string[]) {
  const devtools = await page.context().newCDPSession(page);
  const middle = await page.evaluate(() => ({ x: innerWidth / 2, y: innerHeight / 2 }));
  for (const type of ["dragEnter", "dragOver", "drop"] as const) {
    await devtools.send("Input.dispatchDragEvent", {
      type,
      ...middle,
      data: { items: [], files, dragOperationsMask: 1 },
    });
  }
  await devtools.detach();
}

/** Native dialogs can't be driven, so the next ones answer with these paths. */
export function answerDialogs(app: ElectronApplication, paths: string[]) {
  return app.evaluate(({ dialog }, filePaths) => {
    dialog.showOpenDialog = async () => ({ canceled: false, filePaths });
    dialog.showSaveDialog = async () => ({ canceled: false, filePath: filePaths[0] ?? "" });
  }, paths);
}

/** Chooses the menu item with this `MenuCommand`. */
export function clickMenu(app: ElectronApplication, id: string) {
  return app.evaluate(({ Menu }, id) => Menu.getApplicationMenu()?.getMenuItemById(id)?.click(), id);
}

export function resizeWindow(app: ElectronApplication, width: number, height: number) {
  return app.evaluate(
    ({ BrowserWindow }, size) => BrowserWindow.getAllWindows()[0]?.setContentSize(size.width, size.height),
    { width, height },
  );
}

/** Makes a call over the window's own bridge. */
export async function callEngine<Name extends CallName>(page: Page, name: Name, input: InputOf<Name>) {
  const reply = await page.evaluate(
    ([name, input]) => window.footnote.call(-Math.ceil(Math.random() * 1e9), name, input, () => {}),
    [name, input],
  );
  if ("error" in reply) throw Object.assign(new Error(reply.error.message), reply.error);
  return reply.value as OutputOf<Name>;
}

/** The window of an app that was started with `--remote-debugging-port=0`. */
export async function windowOf(app: ChildProcess, exited: Promise<unknown>): Promise<Page> {
  const endpoint = await new Promise<string>((resolve, reject) => {
    readline
      .createInterface(app.stderr)
      .on("line", (line) => line.startsWith("DevTools") && resolve(line.split(" ").at(-1)));
    void exited.then(() => reject(new Error("The app did not start.")));
  });
  const [context] = (await chromium.connectOverCDP(endpoint)).contexts();
  return context.pages()[0] ?? (await context.waitForEvent("page"));
}
