import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import readline from "node:readline";
import { CACHE } from "./assets.ts";

const FOLDER = path.join(CACHE, "moto");
const INSTALLED = path.join(FOLDER, "installed");
/** The `server` extra would bring in every other service's packages too. */
const PACKAGES = ["moto[s3]==5.2.7", "flask==3.1.3", "flask-cors==6.0.5"];
const PYTHON = process.platform === "win32" ? "python" : "python3";

const SERVE = `
import sys
from moto.server import ThreadedMotoServer
server = ThreadedMotoServer(ip_address="127.0.0.1", port=0, verbose=False)
server.start()
print(server.get_host_and_port()[1], flush=True)
sys.stdin.read()
`;

/** Whether there is a Python that moto runs on, with pip. */
export function hasPython(): boolean {
  return spawnSync(PYTHON, ["-c", "import pip, sys; sys.exit(sys.version_info < (3, 10))"]).status === 0;
}

/** Installs a local S3 server into the cache, once. Without Python it says so, and the S3 test is skipped. */
export function ensureMoto(): void {
  if (!hasPython()) {
    console.error("The S3 test is skipped: it needs Python 3.10 or later, with pip.");
    return;
  }
  if (fs.existsSync(INSTALLED)) return;
  console.error("Installing moto, a local S3 server for the tests…");
  const install = ["-m", "pip", "install", "--quiet", "--no-compile", "--upgrade", "--target", FOLDER, ...PACKAGES];
  const { status, stderr } = spawnSync(PYTHON, install, { encoding: "utf8" });
  if (status !== 0) throw new Error(`pip could not install moto:\n${stderr}`);
  fs.writeFileSync(INSTALLED, "");
}

/** The server ends with its input, so it can't outlive the test's process. */
export async function startMoto(): Promise<{ endpoint: string; stop(): Promise<unknown> }> {
  ensureMoto();
  const env = { ...process.env, PYTHONPATH: FOLDER, AWS_EC2_METADATA_DISABLED: "true" };
  const server = spawn(PYTHON, ["-c", SERVE], { env, stdio: ["pipe", "pipe", "ignore"] });
  const ended = once(server, "exit");
  for await (const port of readline.createInterface(server.stdout)) {
    const stop = (): Promise<unknown> => {
      server.kill();
      return ended;
    };
    return { endpoint: `http://127.0.0.1:${port}`, stop };
  }
  throw new Error(`moto did not start. Delete ${FOLDER} to have it installed again.`);
}
