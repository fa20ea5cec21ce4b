import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";

export function succeeds(program: string, ...args: string[]): boolean {
  return spawnSync(program, args, { stdio: "ignore" }).status === 0;
}

/** Runs a program quietly, and shows its output only if it fails. */
export function mustRun(program: string, args: string[], cwd?: string): void {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd,
    encoding: "utf8",
    maxBuffer: 1 << 28,
    env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" },
  });
  if (status !== 0) throw new Error(`${program} ${args.join(" ")} failed: ${error?.message ?? stdout + stderr}`);
}

export function checkHash(file: string, sha256: string): void {
  const actual = createHash("sha256").update(fs.readFileSync(file)).digest("hex");
  if (actual !== sha256) throw new Error(`${file} has the SHA-256 ${actual}, not ${sha256}. Delete it and try again.`);
}
