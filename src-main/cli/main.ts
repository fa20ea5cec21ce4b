#!/usr/bin/env node
import { setMaxListeners } from "node:events";
import os from "node:os";
import { runCli } from "./run-cli.ts";

/** Under npm one Ctrl+C arrives twice, from the terminal and from the launcher. Only a later one means "now". */
const SAME_PRESS_MS = 500;

const stop = new AbortController();
setMaxListeners(0, stop.signal);
let stopped: { at: number; exitCode: number } | undefined;

for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
  process.on(signal, () => {
    if (stopped && performance.now() - stopped.at > SAME_PRESS_MS) process.exit(stopped.exitCode);
    stopped ??= { at: performance.now(), exitCode: 128 + os.constants.signals[signal] };
    stop.abort();
  });
}
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader that has had enough, as in `footnote search … | head`, is no failure.
  const readerLeft = error.code === "EPIPE";
  if (!readerLeft && !stopped) process.stderr.write(`The result could not be written: ${error.message}\n`);
  stopped ??= { at: performance.now(), exitCode: readerLeft ? 0 : 1 };
  stop.abort();
});
// There is nowhere to report that stderr is gone, and the result can still be delivered.
process.stderr.on("error", () => {});

const exitCode = await runCli(process.argv.slice(2), stop.signal);
// A signal is how `serve` and `mcp` are meant to end, and they then succeed.
const failedToWrite = stopped?.exitCode === 1;
process.exit(exitCode === 0 && !failedToWrite ? 0 : (stopped?.exitCode ?? exitCode));
