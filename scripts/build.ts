import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT: string = fileURLToPath(new URL("..", import.meta.url));

function filesUnder(folder: string): string[] {
  const entries = fs.readdirSync(path.join(ROOT, folder), { recursive: true, withFileTypes: true });
  return entries.filter((entry) => entry.isFile()).map((entry) => path.join(entry.parentPath, entry.name));
}

/** Runs `build` unless its inputs are what they were the last time. */
async function whenStale(name: string, folders: string[], build: () => Promise<void> | void): Promise<void> {
  const inputs = [...folders.flatMap(filesUnder), path.join(ROOT, "package-lock.json")];
  const state = inputs.map((file) => `${file} ${fs.statSync(file).mtimeMs}`).join("\n");
  const stamp = path.join(ROOT, "dist", `.${name}.stamp`);
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, "utf8") === state) return;
  await build();
  fs.writeFileSync(stamp, state);
}

/** Compiles file by file, so that workers and native packages are found in the same way before and after. */
export async function buildMain(): Promise<void> {
  await whenStale("vendor", [], async () => (await import("./vendor-runtime.ts")).vendorRuntime(ROOT));
  return whenStale("main", ["src-main", "src-shared"], async () => {
    const { spawnSync } = await import("node:child_process");
    for (const folder of ["src-main", "src-shared"]) {
      fs.rmSync(path.join(ROOT, "dist", folder), { recursive: true, force: true });
    }
    const compiler = path.join(ROOT, "node_modules/typescript/bin/tsc");
    const { status } = spawnSync(process.execPath, [compiler, "-p", "src-main/tsconfig.build.json"], {
      cwd: ROOT,
      stdio: ["ignore", 2, 2],
    });
    if (status !== 0) throw new Error("The engine did not compile.");
  });
}

export function buildWindow(): Promise<void> {
  return whenStale("window", ["src-renderer", "src-shared"], async () => {
    // In a process of its own, since this one may go on to serve, and would keep the bundler's memory.
    const { spawnSync } = await import("node:child_process");
    const options = ["--config", path.join(ROOT, "vite.config.ts"), "--logLevel", "error"];
    const bundler = path.join(ROOT, "node_modules/vite/bin/vite.js");
    const { status } = spawnSync(process.execPath, [bundler, "build", path.join(ROOT, "src-renderer"), ...options], {
      cwd: ROOT,
      stdio: ["ignore", 2, 2],
    });
    if (status !== 0) throw new Error("The window did not build.");
  });
}

export async function buildAll(): Promise<void> {
  await buildMain();
  await buildWindow();
}
