import fs from "node:fs";
import path from "node:path";
import { app, type Rectangle } from "electron";
import type { Settings } from "../../src-shared/contract/settings.ts";

/** Kept outside the database, so that the window can open before the engine has. */
interface WindowState {
  bounds?: Rectangle;
  maximized?: boolean;
  theme?: Settings["theme"];
  /** Where each kind of dialog last was. */
  folders?: Record<string, string>;
}

function stateFile(): string {
  return path.join(app.getPath("userData"), "window.json");
}

export function loadState(): WindowState {
  try {
    return { ...JSON.parse(fs.readFileSync(stateFile(), "utf8")) };
  } catch {
    return {};
  }
}

export function saveState(change: WindowState): void {
  try {
    fs.writeFileSync(stateFile(), JSON.stringify({ ...loadState(), ...change }));
  } catch {
    // On a full disk the window still works; it only forgets its place.
  }
}
