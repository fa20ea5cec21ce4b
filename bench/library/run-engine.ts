import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { buildMain } from "../../scripts/build.ts";

/** Runs `engine-process.ts`. `onStart` is given its process id. */
export async function millisecondsToIdle(
  home: string,
  folder?: string,
  onStart?: (pid: number) => void,
): Promise<number> {
  await buildMain();
  const script = fileURLToPath(new URL("engine-process.ts", import.meta.url));
  const running = promisify(execFile)(process.execPath, [script, home, ...(folder ? [folder] : [])]);
  if (running.child.pid) onStart?.(running.child.pid);
  return Number((await running).stdout);
}
