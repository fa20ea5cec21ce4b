import { existsSync } from "node:fs";
import fs from "node:fs/promises";
import path from "node:path";
import { type BrowserWindow, dialog, type OpenDialogOptions, type SaveDialogOptions } from "electron";
import type { PickKind } from "../../src-shared/desktop-bridge.ts";

import { loadState, saveState } from "./window-state.ts";

const BACKUP_FILTER = { name: "Footnote backup", extensions: ["footnote"] };
const ANY_FILE = { name: "All files", extensions: ["*"] };

const PICKERS: Record<PickKind, OpenDialogOptions> = {
  files: { title: "Add files", properties: ["openFile", "multiSelections"] },
  folder: { title: "Add folders", properties: ["openDirectory", "multiSelections"] },
  model: {
    title: "Use a model",
    properties: ["openFile"],
    filters: [{ name: "GGUF model", extensions: ["gguf"] }, ANY_FILE],
  },
  backup: { title: "Restore a backup", properties: ["openFile"], filters: [BACKUP_FILTER, ANY_FILE] },
  "ocr-language": {
    title: "Add a language",
    properties: ["openFile"],
    filters: [{ name: "Tesseract data", extensions: ["traineddata", "gz"] }],
  },
};

function lastFolder(kind: string): string | undefined {
  const folder = loadState().folders?.[kind];
  return folder && existsSync(folder) ? folder : undefined;
}

function noteFolderOf(kind: string, chosen: string | undefined): void {
  if (chosen) saveState({ folders: { ...loadState().folders, [kind]: path.dirname(chosen) } });
}

export function isPickKind(kind: unknown): kind is PickKind {
  return typeof kind === "string" && Object.hasOwn(PICKERS, kind);
}

export async function pick(window: BrowserWindow, kind: PickKind): Promise<string[]> {
  const { filePaths } = await dialog.showOpenDialog(window, { ...PICKERS[kind], defaultPath: lastFolder(kind) });
  noteFolderOf(kind, filePaths[0]);
  return filePaths;
}

async function pickTarget(
  window: BrowserWindow,
  kind: "backup" | "export",
  name: string,
  options: SaveDialogOptions = {},
): Promise<string | undefined> {
  const { filePath } = await dialog.showSaveDialog(window, {
    ...options,
    defaultPath: path.join(lastFolder(kind) ?? "", name),
  });
  noteFolderOf(kind, filePath);
  return filePath || undefined;
}

export function pickBackupTarget(window: BrowserWindow): Promise<string | undefined> {
  const name = `Footnote ${new Date().toISOString().slice(0, 10)}.footnote`;
  return pickTarget(window, "backup", name, { title: "Back up", filters: [BACKUP_FILTER] });
}

export async function saveFile(
  window: BrowserWindow,
  fileName: string,
  content: string | Uint8Array,
): Promise<boolean> {
  const target = await pickTarget(window, "export", path.basename(fileName));
  if (target) await fs.writeFile(target, content);
  return target !== undefined;
}
