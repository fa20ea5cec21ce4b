import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

export interface Folders {
  /** The data folder. */
  home: string;
  /** Downloaded models and OCR languages. */
  models: string;
}

/** The folder with `package.json` and `models/`. Built code lies one level deeper than its source, in `dist/`. */
export const PACKAGE_ROOT: string = fileURLToPath(
  new URL(import.meta.url.endsWith(".ts") ? "../../../" : "../../../../", import.meta.url),
);

function platformDataFolder(env: NodeJS.ProcessEnv): string {
  if (process.platform === "darwin") return path.join(os.homedir(), "Library", "Application Support", "Footnote");
  if (process.platform === "win32") return path.join(env.LOCALAPPDATA || os.homedir(), "Footnote");
  return path.join(env.XDG_DATA_HOME || path.join(os.homedir(), ".local", "share"), "footnote");
}

export function findFolders(env: NodeJS.ProcessEnv = process.env): Folders {
  const home = path.resolve(env.FOOTNOTE_HOME || platformDataFolder(env));
  return { home, models: path.resolve(env.FOOTNOTE_MODELS || path.join(home, "models")) };
}
