import { readerMethods } from "../../../src-main/engine/read/reader-methods.ts";
import { serveParent } from "../../../src-main/engine/support/child-side.ts";

function hoard(make: () => unknown) {
  const kept: unknown[] = [];
  for (let count = 0; count < 100; count++) kept.push(make());
  for (;;);
}

/** The reader, with the faults that a file can cause in it. */
const methods = {
  ...readerMethods,
  crash: () => process.kill(process.pid, "SIGKILL"),
  hang: () => hoard(() => 0),
  fillHeap: () => hoard(() => new Array(1_000_000).fill(0.5)),
  fillBuffers: () => hoard(() => Buffer.alloc(8_000_000, 1)),
};
export type FaultyMethods = typeof methods;

serveParent(methods);
