// `npm test` runs the usual suites. `npm test -- window chat` runs one, and hands the rest to its runner.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { MULTILINGUAL_CHECKER } from "../src-main/engine/models/catalogue.ts";
import { CACHE, MULTILINGUAL_TEST_MODELS, TEST_MODELS, TEST_SPEECH_MODEL } from "../tests/support/assets.ts";
import { ensureMoto } from "../tests/support/moto.ts";
import { buildAll, ROOT } from "./build.ts";
import { bundleModels } from "./bundle-models.ts";
import { ensureCatalogueModel } from "./test-setup/catalogue-model.ts";
import { ensureChatModel } from "./test-setup/chat-model.ts";
import { ensureOcrModel, useTestOcr } from "./test-setup/ocr-model.ts";
import { ensureSystemPackages } from "./test-setup/system-packages.ts";
import { ensureTestElectron } from "./test-setup/test-electron.ts";

const node = (script: string): string[] => [process.execPath, path.join(ROOT, "node_modules", script)];
/** A screen of its own, so that a person's mouse and keyboard, and another run's clipboard, can't disturb the tests. */
const display = (screen: number): string[] =>
  process.platform === "linux" ? ["xvfb-run", "-a", "-n", String(screen), "-s", "-screen 0 1920x1200x24"] : [];
const playwright = (project: string, run = 0): string[] => [
  ...display(100 + 20 * run),
  ...node("@playwright/test/cli.js"),
  ...["test", `--project=${project}`, `--output=test-results/${run}`],
];

const SUITES: Record<string, string[]> = {
  engine: [...node("vitest/vitest.mjs"), "run"],
  window: playwright("window"),
  packaged: playwright("packaged"),
  smoke: playwright("smoke"),
  "npm-package": playwright("npm-package"),
};
/**
 * After the engine's tests, side by side: a window waits for much of its time. The other suites run by name: `npm-package`
 * installs every dependency three times over, and `smoke` is a part of `packaged` for any system.
 */
const WINDOW_RUNS = [
  [...playwright("window", 1), "--shard=1/2"],
  [...playwright("window", 2), "--shard=2/2"],
  playwright("packaged", 3),
];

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
  ensureOcrModel();
  useTestOcr();
  await ensureCatalogueModel(TEST_SPEECH_MODEL, TEST_MODELS);
  await ensureCatalogueModel(MULTILINGUAL_CHECKER, MULTILINGUAL_TEST_MODELS);
  await ensureTestElectron();
  await ensureMoto();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exit(1);
}

/** Takes commands from the queue until it is empty, or one has failed. */
async function runAll(queue: string[][]): Promise<void> {
  while (queue.length > 0 && !process.exitCode) {
    const [program = "", ...args] = queue.shift() ?? [];
    const [status] = await once(spawn(program, [...args, ...runnerArgs], { cwd: ROOT, stdio: "inherit" }), "exit");
    if (status !== 0) process.exitCode = status ?? 1;
  }
}

await runAll([SUITES[name ?? "engine"] ?? []]);
// Elsewhere all windows share one screen.
if (!name) await Promise.all(Array.from({ length: process.platform === "linux" ? 2 : 1 }, () => runAll(WINDOW_RUNS)));
