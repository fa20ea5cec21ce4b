import { fork } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import type { Benchmark } from "./figure.ts";

interface Cost {
  ms: number;
  megabytes: number;
}

/** In a fresh process, so that its memory is this comparison's alone. */
async function costOf(pages: number): Promise<Cost> {
  const child = fork(fileURLToPath(new URL("compare/run-comparison.ts", import.meta.url)), [String(pages)]);
  const failed = once(child, "close").then(() => Promise.reject(new Error("The comparison failed.")));
  const [cost] = await Promise.race([once(child, "message"), failed]);
  child.kill();
  return cost as Cost;
}

export const run: Benchmark = async () => {
  const [few, many] = [await costOf(30), await costOf(300)];
  return [
    {
      what: "time to compare two files of 300 pages against 30",
      value: many.ms / few.ms,
      target: { atMost: 12 },
      detail: `${many.ms.toFixed(0)} ms against ${few.ms.toFixed(0)} ms`,
    },
    {
      what: "peak memory that it adds to its process, 300 pages against 30",
      value: many.megabytes / few.megabytes,
      target: { atMost: 12 },
      detail: `${many.megabytes.toFixed(0)} MB against ${few.megabytes.toFixed(0)} MB`,
    },
  ];
};
