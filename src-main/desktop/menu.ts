import { app, Menu, type MenuItemConstructorOptions } from "electron";
import type { MenuCommand } from "../../src-shared/desktop-bridge.ts";
import { installCommand } from "./command-line.ts";

const SEPARATOR: MenuItemConstructorOptions = { type: "separator" };

export function setMenu(send: (command: MenuCommand) => void): void {
  const isMac = process.platform === "darwin";
  const item = (label: string, keys: string, command: MenuCommand): MenuItemConstructorOptions => ({
    id: command,
    label,
    accelerator: `CmdOrCtrl+${keys}`,
    click: () => send(command),
  });
  const settings = item("Settings…", ",", "show-settings");
  const macAppMenu: MenuItemConstructorOptions = {
    label: app.name,
    submenu: [
      { role: "about" },
      SEPARATOR,
      settings,
      SEPARATOR,
      { role: "services" },
      { role: "hide" },
      { role: "hideOthers" },
      SEPARATOR,
      { role: "quit" },
    ],
  };
  const template: MenuItemConstructorOptions[] = [
    ...(isMac ? [macAppMenu] : []),
    {
      label: "&File",
      submenu: [
        item("New Chat", "N", "new-chat"),
        SEPARATOR,
        item("Add Files…", "O", "add-files"),
        item("Add Folder…", "Shift+O", "add-folder"),
        SEPARATOR,
        ...(isMac ? [{ role: "close" } as const] : [settings, SEPARATOR, { role: "quit" } as const]),
      ],
    },
    {
      label: "&Edit",
      submenu: [
        { role: "undo" },
        { role: "redo" },
        SEPARATOR,
        { role: "cut" },
        { role: "copy" },
        { role: "paste" },
        { role: "selectAll" },
        SEPARATOR,
        item("Find", "F", "find"),
      ],
    },
    {
      label: "&View",
      submenu: [
        item("Chat", "1", "show-chat"),
        item("Search", "2", "show-search"),
        item("Library", "3", "show-library"),
        item("Models", "4", "show-models"),
        item("Evaluation", "5", "show-evaluation"),
        item("Grids", "6", "show-grids"),
        SEPARATOR,
        { role: "resetZoom" },
        { role: "zoomIn" },
        { role: "zoomOut" },
        { role: "togglefullscreen" },
        { role: "toggleDevTools", visible: !app.isPackaged, enabled: !app.isPackaged },
      ],
    },
    { role: "windowMenu" },
    {
      role: "help",
      submenu: [
        {
          id: "install-command",
          label: "Install the footnote Command",
          // The Windows installer puts the command on the path itself.
          visible: app.isPackaged && process.platform !== "win32",
          click: () => void installCommand(),
        },
        { role: "about", visible: !isMac },
      ],
    },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
