import { Worker } from "node:worker_threads";

/** Carries the cap, in megabytes, from a `ReaderProcess` to its child. */
export const MEMORY_CAP_VARIABLE = "FOOTNOTE_READER_MEGABYTES";

const WATCH = `
  const { workerData: capBytes } = require("node:worker_threads");
  setInterval(() => {
    if (process.memoryUsage.rss() <= capBytes) return;
    require("node:fs").writeSync(2, "out of memory");
    process.kill(process.pid, "SIGKILL");
  }, 50);
`;

/**
 * Ends this process when it outgrows its cap. V8's own limit leaves out buffers and WebAssembly, which is where an
 * unpacking bomb grows; and it takes a thread to notice, because the main one is busy unpacking.
 */
export function enforceMemoryCap(): void {
  const megabytes = Number(process.env[MEMORY_CAP_VARIABLE]);
  if (megabytes > 0) new Worker(WATCH, { eval: true, workerData: megabytes * 1024 * 1024 }).unref();
}
