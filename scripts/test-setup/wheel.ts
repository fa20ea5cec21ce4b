import fs from "node:fs";
import { mustRun, succeeds } from "./shell.ts";
import { installPackages } from "./system-packages.ts";

export function hasPip(): boolean {
  return succeeds("python3", "-m", "pip", "--version") || installPackages(["python3-pip"]);
}

/** Into an empty folder, without running any of its code. */
export function unpackWheel(requirement: string, folder: string): void {
  mustRun("python3", ["-m", "pip", "download", "--no-deps", "--only-binary=:all:", requirement], folder);
  mustRun("python3", ["-m", "zipfile", "-e", ...fs.readdirSync(folder), "."], folder);
}
