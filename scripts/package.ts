// `npm run package` builds this system's installers into `release/`. `npm run package -- tar.gz` builds one target.
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { build, type Configuration, Platform } from "electron-builder";
import { PLAIN_NODE } from "../src-main/engine/support/plain-node.ts";
import { REPACKED_ELECTRON } from "../tests/support/assets.ts";
import { buildAll, ROOT } from "./build.ts";
import { bundleModels, bundleOcrModel } from "./bundle-models.ts";
import { keepNodeLicence, NODE_LICENCE } from "./node-licence.ts";
import { REPACKED_VERSION } from "./test-setup/test-electron.ts";
import { redistributableFolders, supplyWindowsRuntime } from "./windows-runtime.ts";

const { values: options, positionals: targets } = parseArgs({
  allowPositionals: true,
  options: {
    /** Adds 540 MB, and helps only where NVIDIA's runtime is installed. Without it those cards use Vulkan. */
    cuda: { type: "boolean" },
    /** Builds on the tests' stand-in for Electron. The result is not for users. */
    "test-electron": { type: "boolean" },
    /** The project's address, which a deb must name. Without it, the `origin` remote on GitHub serves. */
    homepage: { type: "string" },
    output: { type: "string", default: path.join(ROOT, "release") },
  },
});

function bytesUnder(folder: string): number {
  const entries = fs.readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return entries.reduce((sum, entry) => sum + fs.statSync(path.join(entry.parentPath, entry.name)).size, 0);
}

/** Prints the app's size, and its largest parts. */
function reportSize(unpacked: string, app: string): void {
  const modules = path.join(app, "node_modules");
  const parts = fs.readdirSync(modules).map((name) => ({ name, bytes: bytesUnder(path.join(modules, name)) }));
  const total = bytesUnder(unpacked);
  parts.push(
    { name: "Electron", bytes: total - bytesUnder(app) },
    { name: "ONNX Runtime and transformers.js", bytes: bytesUnder(path.join(app, "dist/vendor")) },
    { name: "models", bytes: bytesUnder(path.join(app, "models")) },
  );
  const largest = parts.sort((a, b) => b.bytes - a.bytes).slice(0, 12);
  const rest = { name: "the rest", bytes: total - largest.reduce((sum, part) => sum + part.bytes, 0) };
  for (const { name, bytes } of [...largest, rest, { name: "in all", bytes: total }]) {
    console.log(`${String(Math.round(bytes / 1e6)).padStart(6)} MB  ${name}`);
  }
}

/** The chat model can't run inside Electron on Linux: see `nodeForLargeBlocks`. */
function addPlainNode(app: string): void {
  keepNodeLicence();
  if (!fs.existsSync(path.join(ROOT, NODE_LICENCE))) throw new Error("Node's licence is missing. Run `npm ci`.");
  for (const file of [PLAIN_NODE, NODE_LICENCE]) fs.cpSync(path.join(ROOT, file), path.join(app, file));
}

const config: Configuration = {
  extends: path.join(ROOT, "electron-builder.yml"),
  ...(options.homepage && { extraMetadata: { homepage: options.homepage } }),
  directories: { output: options.output },
  files: options.cuda ? [] : ["!node_modules/@node-llama-cpp/*-cuda*/**"],
  ...(options["test-electron"] && { electronDist: path.dirname(REPACKED_ELECTRON), electronVersion: REPACKED_VERSION }),
  afterExtract: ({ appOutDir }) => {
    // The stand-in's own default app.
    if (options["test-electron"]) fs.rmSync(path.join(appOutDir, "resources", "app"), { recursive: true, force: true });
  },
  afterPack: ({ appOutDir, packager, electronPlatformName }) => {
    const app = path.join(packager.getResourcesDir(appOutDir), "app");
    if (electronPlatformName === "linux") addPlainNode(app);
    if (electronPlatformName === "win32") supplyWindowsRuntime(app, redistributableFolders());
    reportSize(appOutDir, app);
  },
};

await buildAll();
await bundleModels();
await bundleOcrModel();
await build({
  projectDir: ROOT,
  config,
  publish: "never",
  targets: Platform.current().createTarget(targets.length > 0 ? targets : null),
});
