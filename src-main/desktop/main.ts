import fs from "node:fs";
import path from "node:path";
import { app, BrowserWindow, dialog } from "electron";
import type { MenuCommand } from "../../src-shared/desktop-bridge.ts";
import { toFailure } from "../../src-shared/errors.ts";
import { findFolders } from "../engine/support/folders.ts";
import { declareAppProtocol, serveAppProtocol } from "./app-protocol.ts";
import type { Channel } from "./channels.ts";
import { mcpCommand, runCliIfAsked } from "./command-line.ts";
import { followEngine } from "./follow-engine.ts";
import { answerWindow, type Backend } from "./ipc.ts";
import { lockDownApp } from "./lockdown.ts";
import { setMenu } from "./menu.ts";
import { openWindow } from "./window.ts";

const LONGEST_SHUTDOWN_MS = 5000;

type OpenBackend = Backend & { close(): Promise<void> };

runCliIfAsked();
const folders = findFolders();

function showFailure(title: string, error: unknown): void {
  dialog.showErrorBox(title, error instanceof Error ? error.message : String(error));
}

/** The files and folders on the command line. In a checkout, the app's own folder comes before them. */
function pathsToAdd(): string[] {
  const named = process.argv.slice(1).filter((argument) => !argument.startsWith("-"));
  return named.slice(app.isPackaged ? 0 : 1).map((argument) => path.resolve(argument));
}

async function openBackend(): Promise<OpenBackend> {
  const [{ openFootnote }, requests] = await Promise.all([
    import("../session/open-footnote.ts"),
    import("./window-requests.ts"),
  ]);
  const options = { folders, watch: true, apiFromSettings: true, mcpCommand: mcpCommand(folders) };
  const client = await openFootnote(options).catch(async (error: unknown) => {
    if (toFailure(error).code !== "damaged") throw error;
    const { offerRecovery } = await import("./offer-recovery.ts");
    if (!(await offerRecovery(folders.home))) app.exit(1);
    return openFootnote(options);
  });
  const following = new AbortController();
  void followEngine(client, following.signal);
  return {
    client,
    requests,
    close: () => {
      following.abort();
      return client.close();
    },
  };
}

function showWindow(): BrowserWindow {
  const window = BrowserWindow.getAllWindows()[0] ?? openWindow();
  if (window.isMinimized()) window.restore();
  window.focus();
  return window;
}

function sendMenuCommand(command: MenuCommand): void {
  showWindow().webContents.send("menu" satisfies Channel, command);
}

async function startApp(): Promise<OpenBackend> {
  await app.whenReady();
  serveAppProtocol();
  const { webContents } = openWindow();
  setMenu(sendMenuCommand);
  app.on("activate", showWindow);
  // Loading the engine takes this thread, which the window needs first to fetch its page.
  await new Promise<void>((resolve) => {
    webContents.once("did-stop-loading", resolve).once("destroyed", resolve);
  });
  return openBackend();
}

function run(): void {
  declareAppProtocol();
  lockDownApp();
  const backend = startApp();
  backend.catch((error) => {
    showFailure("Footnote could not start", error);
    app.exit(1);
  });
  answerWindow(backend);

  const add = async (paths: string[]): Promise<void> => {
    const { client } = await backend;
    for (const source of paths) {
      // An error box would block this thread, and with it the engine, until it was dismissed.
      await client.call("sources.add", { path: source }).catch((error: Error) => {
        void dialog.showMessageBox(showWindow(), {
          type: "warning",
          message: "This could not be added.",
          detail: error.message,
        });
      });
    }
  };
  void add(pathsToAdd());
  app.on("second-instance", (_event, _argv, _folder, paths) => {
    void app.whenReady().then(showWindow);
    void add(paths as string[]);
  });
  app.on("open-file", (event, file) => {
    event.preventDefault();
    void add([file]);
  });

  app.on("window-all-closed", () => {
    if (process.platform !== "darwin") app.quit();
  });
  app.once("will-quit", (event) => {
    event.preventDefault();
    setTimeout(() => app.exit(), LONGEST_SHUTDOWN_MS);
    void backend.then(({ close }) => close()).finally(() => app.exit());
  });
}

try {
  // Chromium's profile, and with it the lock for a single instance, belongs to the data folder.
  const profile = path.join(folders.home, "window");
  fs.mkdirSync(profile, { recursive: true, mode: 0o700 });
  app.setPath("userData", profile);
  if (app.requestSingleInstanceLock(pathsToAdd())) run();
  else app.quit();
} catch (error) {
  showFailure("Footnote can't use its data folder. Set FOOTNOTE_HOME to a folder that you can write to.", error);
  app.exit(1);
}
