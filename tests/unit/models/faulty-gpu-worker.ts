import fs from "node:fs";
import { serveParent } from "../../../src-main/engine/support/child-side.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";

/** Stands in for llama.cpp on a GPU that fails. The "model" file says how, after its magic word. */
export interface Faults {
  /** The GPU fails with a larger share of the layers than this. */
  bears: number;
  how: "crash" | "out of memory" | "hang" | "crash in an answer" | "crash after a word";
}

let faults: Faults;
let share = 0;
const failsBy = (how: Faults["how"]) => share > faults.bears && faults.how === how;
const die = () => new Promise(() => process.kill(process.pid, "SIGKILL"));

serveParent({
  start: ({ useGpu }: { useGpu: boolean }) => (useGpu ? { name: "Vulkan: Test", bytes: 2 ** 35 } : undefined),
  load: async ({ path, gpuShare }: { path: string; gpuShare: number }) => {
    faults = JSON.parse(fs.readFileSync(path, "utf8").slice(4));
    share = gpuShare;
    fs.appendFileSync(`${path}.loads`, `${share} `);
    if (failsBy("crash")) await die();
    if (failsBy("hang")) await new Promise(() => {});
    if (failsBy("out of memory")) throw new FootnoteError("model", "There is not enough free memory.");
    return { contextTokens: 2000, gpuLayers: 30 * share, layers: 30 };
  },
  useThreads: () => {},
  warm: () => undefined,
  generate: async (_: unknown, { emit }: { emit: (text: string) => void }) => {
    if (failsBy("crash in an answer")) await die();
    emit("Yes");
    if (failsBy("crash after a word")) await die();
    return { text: "Yes", promptTokens: 1, completionTokens: 1, truncated: false };
  },
});
