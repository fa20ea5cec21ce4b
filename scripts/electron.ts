import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { ROOT } from "./build.ts";

const ELECTRON_PACKAGE = path.join(ROOT, "node_modules", "electron");

export function installedElectron(): string | undefined {
  const pointer = path.join(ELECTRON_PACKAGE, "path.txt");
  const name = fs.existsSync(pointer) ? fs.readFileSync(pointer, "utf8") : "electron";
  const binary = path.join(process.env.ELECTRON_OVERRIDE_DIST_PATH ?? path.join(ELECTRON_PACKAGE, "dist"), name);
  return fs.existsSync(binary) ? binary : undefined;
}

/** Electron's binary, downloaded if need be. Nothing, where it can't be had. */
export function fetchElectron(): string | undefined {
  if (!installedElectron()) {
    console.error("Fetching Electron…");
    spawnSync(process.execPath, [path.join(ELECTRON_PACKAGE, "install.js")], { stdio: "ignore", timeout: 600_000 });
  }
  return installedElectron();
}

export function hasDisplay(): boolean {
  return process.platform !== "linux" || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

/** Chromium refuses to start as root with its operating-system sandbox on. */
export function rootFlags(): string[] {
  return process.getuid?.() === 0 ? ["--no-sandbox"] : [];
}
