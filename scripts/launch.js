// The way into every npm script that must work on a fresh clone. It runs on Node 20 with nothing installed,
// installs what is missing, and hands over to a TypeScript script under the Node that the project pins.
import { spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const pinnedNode = path.join(root, "node_modules/node/bin", process.platform === "win32" ? "node.exe" : "node");
const readJson = (file) => JSON.parse(fs.readFileSync(path.join(root, file), "utf8"));

function isInstalled() {
  try {
    const { dependencies, devDependencies } = readJson("package.json");
    const wanted = Object.entries({ ...dependencies, ...devDependencies });
    return (
      fs.existsSync(pinnedNode) &&
      wanted.every(([name, version]) => version.endsWith(readJson(`node_modules/${name}/package.json`).version))
    );
  } catch {
    return false;
  }
}

if (!isInstalled()) {
  console.error("Installing dependencies…");
  const { status } = spawnSync("npm ci --include=dev --no-audit --no-fund --loglevel=error", {
    cwd: root,
    shell: true,
    // Stdout is kept for results.
    stdio: ["ignore", 2, 2],
  });
  if (status !== 0) {
    console.error("The dependencies could not be installed. Check the network, then run `npm ci` to see why.");
    process.exit(1);
  }
}

const [script, ...args] = process.argv.slice(2);
const file = path.join(root, script);
if (process.features.typescript) {
  process.argv = [process.execPath, file, ...args];
  await import(new URL(`../${script}`, import.meta.url).href);
} else {
  const env = { ...process.env, PATH: path.dirname(pinnedNode) + path.delimiter + process.env.PATH };
  const child = spawn(pinnedNode, [file, ...args], { stdio: "inherit", env });
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => child.kill(signal));
  child.on("exit", (code) => process.exit(code ?? 1));
}
