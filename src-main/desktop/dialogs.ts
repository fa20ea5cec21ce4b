import fs from "node:fs/promises";
import path from "node:path";
import { type BrowserWindow, dialog, type OpenDialogOptions } from "electron";
import type { PickKind } from "../../src-shared/desktop-bridge.ts";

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
  questions: {
    title: "Import questions",
    properties: ["openFile"],
    filters: [{ name: "Questions", extensions: ["jsonl"] }, ANY_FILE],
  },
  "ocr-language": {
    title: "Add a language",
    properties: ["openFile"],
    filters: [{ name: "Tesseract data", extensions: ["traineddata", "gz"] }],
  },
};

export function isPickKind(kind: unknown): kind is PickKind {
  return typeof kind === "string" && Object.hasOwn(PICKERS, kind);
}

export async function pick(window: BrowserWindow, kind: PickKind): Promise<string[]> {
  return (await dialog.showOpenDialog(window, PICKERS[kind])).filePaths;
}

export async function pickBackupTarget(window: BrowserWindow): Promise<string | undefined> {
  const defaultPath = `Footnote ${new Date().toISOString().slice(0, 10)}.footnote`;
  const { filePath } = await dialog.showSaveDialog(window, { title: "Back up", defaultPath, filters: [BACKUP_FILTER] });
  return filePath || undefined;
}

export async function saveFile(
  window: BrowserWindow,
  fileName: string,
  content: string | Uint8Array,
): Promise<boolean> {
  const { filePath } = await dialog.showSaveDialog(window, { defaultPath: path.basename(fileName) });
  if (filePath) await fs.writeFile(filePath, content);
  return Boolean(filePath);
}
