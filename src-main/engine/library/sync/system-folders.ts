import path from "node:path";
import { statIfPossible } from "./paths.ts";

/** Where macOS keeps iCloud Drive, and the folders of other cloud drives. */
const CLOUD_DRIVES = new Set(["Mobile Documents", "CloudStorage"]);

const holds = (folder: string, ...names: string[]): boolean =>
  names.every((name) => statIfPossible(path.join(folder, name))?.isDirectory());

/** A home's own, on macOS. It is known by what it holds, so that one on a backup disk counts too. */
export const isSystemLibrary = (folder: string): boolean =>
  path.basename(folder) === "Library" && holds(folder, "Application Support", "Preferences");

export const isCloudDrive = (name: string): boolean => CLOUD_DRIVES.has(name);

/** Whether a folder holds a program or its data, and nothing that a person would ask about. */
export function isProgramFolder(folder: string): boolean {
  const name = path.basename(folder).toLowerCase();
  if (name.endsWith(".app")) return holds(folder, "Contents");
  return name.endsWith(".photoslibrary") || (name === "appdata" && holds(folder, "Local", "Roaming"));
}
