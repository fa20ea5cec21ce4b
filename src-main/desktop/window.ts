import path from "node:path";
import { fileURLToPath } from "node:url";
import { BrowserWindow, Menu, nativeTheme, type Rectangle, screen } from "electron";
import { PACKAGE_ROOT } from "../engine/support/folders.ts";
import { APP_URL } from "./app-protocol.ts";
import { loadState, saveState } from "./window-state.ts";

const FIRST_SIZE = { width: 1280, height: 820 };
const MAX_RELOADS_AFTER_CRASH = 3;

/** False once the display that the window was on has been unplugged. */
function isOnScreen({ x, y, width }: Rectangle): boolean {
  const titleX = x + width / 2;
  return screen
    .getAllDisplays()
    .some(
      ({ bounds }) =>
        titleX >= bounds.x && titleX < bounds.x + bounds.width && y >= bounds.y && y < bounds.y + bounds.height,
    );
}

export function openWindow(): BrowserWindow {
  const { bounds, maximized, theme } = loadState();
  if (theme === "light" || theme === "dark") nativeTheme.themeSource = theme;
  const window = new BrowserWindow({
    ...(bounds && isOnScreen(bounds) ? bounds : FIRST_SIZE),
    minWidth: 480,
    minHeight: 480,
    title: "Footnote",
    icon: process.platform === "linux" ? path.join(PACKAGE_ROOT, "packaging", "icons", "256x256.png") : undefined,
    backgroundColor: nativeTheme.shouldUseDarkColors ? "#151c1c" : "#faf8f3",
    autoHideMenuBar: true,
    webPreferences: {
      preload: fileURLToPath(new URL("preload.cjs", import.meta.url)),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      webviewTag: false,
      spellcheck: false,
    },
  });
  void window.loadURL(APP_URL);
  if (maximized) window.maximize();
  window.on("close", () =>
    saveState({ bounds: window.getNormalBounds(), maximized: window.isMaximized(), theme: nativeTheme.themeSource }),
  );

  let reloads = 0;
  window.webContents.on("render-process-gone", (_, { reason }) => {
    if (reason !== "clean-exit" && reloads++ < MAX_RELOADS_AFTER_CRASH) window.reload();
  });
  window.webContents.on("context-menu", (_, { isEditable, selectionText }) => {
    if (isEditable)
      Menu.buildFromTemplate([{ role: "cut" }, { role: "copy" }, { role: "paste" }, { role: "selectAll" }]).popup();
    else if (selectionText) Menu.buildFromTemplate([{ role: "copy" }]).popup();
  });
  return window;
}
