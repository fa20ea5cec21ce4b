// `npm test` runs the usual suites. `npm test -- window chat` runs one, and hands the rest to its runner.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { CACHE } from "../tests/support/assets.ts";
import { ensureMoto } from "../tests/support/moto.ts";
import { buildAll, ROOT } from "./build.ts";
import { bundleModels } from "./bundle-models.ts";
import { ensureChatModel } from "./test-setup/chat-model.ts";
import { ensureSpeechModel } from "./test-setup/speech-model.ts";
import { ensureSystemPackages } from "./test-setup/system-packages.ts";
import { ensureTestElectron } from "./test-setup/test-electron.ts";

const node = (script: string): string[] => [process.execPath, path.join(ROOT, "node_modules", script)];
// A screen of its own, so that a person's mouse and keyboard can't disturb the tests.
const display = process.platform === "linux" ? ["xvfb-run", "-a", "-s", "-screen 0 1920x1200x24"] : [];
const playwright = [...display, ...node("@playwright/test/cli.js"), "test"];

const SUITES: Record<string, string[]> = {
  engine: [...node("vitest/vitest.mjs"), "run"],
  window: [...playwright, "--project=window"],
  packaged: [...playwright, "--project=packaged"],
  smoke: [...playwright, "--project=smoke"],
  "npm-package": [...playwright, "--project=npm-package"],
};
/** The others run by name: `npm-package` installs every dependency three times over, and `smoke` is a part of `packaged` for any system. */
const USUAL_SUITES = ["engine", "window", "packaged"];

const [name, ...runnerArgs] = process.argv.slice(2);
if (name && !Object.hasOwn(SUITES, name)) {
  console.error(`There is no suite "${name}". Choose from: ${Object.keys(SUITES).join(", ")}.`);
  process.exit(2);
}

try {
  fs.mkdirSync(CACHE, { recursive: true });
  ensureSystemPackages();
  await buildAll();
  await bundleModels();
  await ensureChatModel();
  await ensureSpeechModel();
  await ensureTestElectron();
  await ensureMoto();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exit(1);
}

for (const [suite, [program = "", ...args]] of Object.entries(SUITES)) {
  if (name ? name !== suite : !USUAL_SUITES.includes(suite)) continue;
  const { status } = spawnSync(program, [...args, ...runnerArgs], { cwd: ROOT, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}
