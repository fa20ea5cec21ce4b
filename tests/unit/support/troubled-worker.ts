import { once } from "node:events";
import { serveParent } from "../../../src-main/engine/support/child-side.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";

serveParent({
  double: (value) => value * 2,
  refuse: () => {
    throw new FootnoteError("locked", "It is locked.");
  },
  die: () => process.kill(process.pid, "SIGKILL"),
  hang: () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0),
  wait: async (_, { signal, emit }) => {
    emit("waiting");
    await once(signal, "abort");
  },
});
