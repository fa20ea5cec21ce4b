import type { IpcRendererEvent } from "electron";
import type { DesktopBridge, MenuCommand } from "../../src-shared/desktop-bridge.ts" with {
  "resolution-mode": "import",
};
import type { Channel } from "./channels.ts" with { "resolution-mode": "import" };

// A sandboxed preload must be CommonJS, and can require nothing but Electron.
const { contextBridge, ipcRenderer, webUtils }: typeof import("electron") = require("electron");

type DroppedFile = Parameters<typeof webUtils.getPathForFile>[0];

function invoke<Result>(channel: Channel, ...args: unknown[]): Promise<Result> {
  return ipcRenderer.invoke(channel, ...args);
}

const listeners = new Map<number, (event: unknown) => void>();
ipcRenderer.on("event" satisfies Channel, (_, id: number, event: unknown) => listeners.get(id)?.(event));

const bridge: DesktopBridge<DroppedFile> = {
  platform: process.platform,
  call: async (id, name, input, onEvent) => {
    listeners.set(id, onEvent);
    try {
      return await invoke("call", id, name, input);
    } finally {
      listeners.delete(id);
    }
  },
  cancel: (id) => void invoke("cancel", id),
  pathOf: (file) => webUtils.getPathForFile(file),
  pick: (kind) => invoke("pick", kind),
  pickBackupTarget: () => invoke("pick-backup-target"),
  saveFile: (fileName, content) => invoke("save-file", fileName, content),
  openFile: (library, path, how) => invoke("open-file", library, path, how),
  openApiReference: () => invoke("open-api-reference"),
  onMenu: (listener) => {
    const relay = (_: IpcRendererEvent, command: MenuCommand): void => listener(command);
    ipcRenderer.on("menu" satisfies Channel, relay);
    return () => void ipcRenderer.off("menu" satisfies Channel, relay);
  },
};

contextBridge.exposeInMainWorld("footnote", bridge);
