import { spawn } from "node:child_process";
import path from "node:path";
import { buildAll, ROOT } from "./build.ts";
import { bundleModels } from "./bundle-models.ts";
import { fetchElectron, hasDisplay, rootFlags } from "./electron.ts";

/** An Electron that dies this soon could not start here, mostly for want of a system library or of its sandbox. */
const FAILED_START_MS = 5000;

const paths = process.argv.slice(2).map((argument) => path.resolve(process.env.INIT_CWD ?? ".", argument));

function runUntilExit(program: string, args: string[]): Promise<{ failed: boolean }> {
  const child = spawn(program, args, { stdio: "inherit", env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined } });
  let stopped = false;
  for (const signal of ["SIGINT", "SIGTERM"] as const) {
    process.on(signal, () => {
      stopped = true;
      child.kill(signal);
    });
  }
  return new Promise((resolve) => {
    child.on("error", () => resolve({ failed: true }));
    child.on("exit", (code) => resolve({ failed: code !== 0 && !stopped }));
  });
}

async function serveInBrowser(reason: string): Promise<{ failed: boolean }> {
  console.error(`${reason}, so Footnote is served for a browser on this machine.`);
  const open = hasDisplay() ? ["--open"] : [];
  return runUntilExit(process.execPath, [path.join(ROOT, "dist/src-main/cli/main.js"), "serve", ...open, ...paths]);
}

async function open(): Promise<{ failed: boolean }> {
  if (!hasDisplay()) return serveInBrowser("There is no display");
  const electron = fetchElectron();
  if (!electron) return serveInBrowser("Electron could not be downloaded");
  const start = Date.now();
  const outcome = await runUntilExit(electron, [...rootFlags(), ROOT, ...paths]);
  return outcome.failed && Date.now() - start < FAILED_START_MS ? serveInBrowser("Electron could not start") : outcome;
}

await buildAll();
await bundleModels();
process.exit((await open()).failed ? 1 : 0);
