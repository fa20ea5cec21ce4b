import { spawnSync } from "node:child_process";
import { mustRun, succeeds } from "./shell.ts";

/** Debian's package for each program and library that the window tests need on Linux. */
const PROGRAMS = {
  "xvfb-run": "xvfb",
  xauth: "xauth",
  unzip: "unzip",
  strace: "strace",
  "espeak-ng": "espeak-ng",
  "fc-list": "fontconfig",
};
const LIBRARIES = {
  "libgtk-3.so.0": "libgtk-3-0",
  "libnss3.so": "libnss3",
  "libgbm.so.1": "libgbm1",
  "libasound.so.2": "libasound2",
};

export function hasProgram(program: string): boolean {
  return succeeds("sh", "-c", 'command -v "$0"', program);
}

/** Installs Debian packages where that needs no password. Says whether it could. */
export function installPackages(packages: string[]): boolean {
  const isRoot = process.getuid?.() === 0;
  if (!hasProgram("apt-get") || !(isRoot || succeeds("sudo", "-n", "true"))) return false;
  const aptGet = (...args: string[]): void =>
    isRoot ? mustRun("apt-get", args) : mustRun("sudo", ["-n", "apt-get", ...args]);
  console.error(`Installing ${packages.join(", ")}…`);
  aptGet("update");
  // Newer releases have renamed some libraries for 64-bit time.
  const renamed = packages.map((name) => (succeeds("apt-cache", "show", `${name}t64`) ? `${name}t64` : name));
  aptGet("install", "-y", "--no-install-recommends", ...renamed);
  return true;
}

export function ensureSystemPackages(): void {
  if (process.platform !== "linux") return;
  const linkable = spawnSync("/sbin/ldconfig", ["-p"], { encoding: "utf8" }).stdout ?? "";
  const missing = [
    ...Object.entries(PROGRAMS).filter(([program]) => !hasProgram(program)),
    ...Object.entries(LIBRARIES).filter(([library]) => !linkable.includes(library)),
  ].map(([, name]) => name);
  if (missing.length > 0 && !installPackages(missing)) {
    throw new Error(`The tests need these system packages (Debian's names). Install them: ${missing.join(" ")}`);
  }
}
