import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type * as Runtime from "onnxruntime-common";
import { PbfReader } from "pbf";
import { FootnoteError } from "../../../../../src-shared/errors.ts";
import { OCR_FILES } from "../../../models/catalogue.ts";
import type { Grey } from "../grey.ts";

/** The tags of `metadata_props` and of its `value`, in `onnx.proto`. */
const [METADATA, VALUE] = [14, 2];

export type Network = (picture: Grey) => Promise<Float32Array>;

async function openNetwork(file: string, options: Runtime.InferenceSession.SessionOptions): Promise<Network> {
  const { InferenceSession, Tensor }: typeof Runtime = createRequire(import.meta.url)("#onnxruntime");
  const session = await InferenceSession.create(file, { intraOpNumThreads: 1, enableMemPattern: false, ...options });
  return async ({ width, height, pixels }) => {
    // From -1 for black to 1, once for each of three colours.
    const levels = new Float32Array(3 * pixels.length);
    for (let at = 0; at < pixels.length; at++) levels[at] = (pixels[at] ?? 0) / 127.5 - 1;
    for (const colour of [1, 2]) levels.copyWithin(colour * pixels.length, 0, pixels.length);
    const input = new Tensor("float32", levels, [1, 3, height, width]);
    const [output] = Object.values(await session.run({ [session.inputNames[0] ?? ""]: input }));
    return (output as Runtime.Tensor).data as Float32Array;
  };
}

/** The maker lists the characters in a file of settings. Other copies of the model hold the list themselves. */
async function readCharacters(folder: string): Promise<string[]> {
  const settings = path.join(folder, OCR_FILES.settings);
  if (fs.existsSync(settings)) {
    const { parse } = await import("yaml");
    return parse(fs.readFileSync(settings, "utf8"), { schema: "failsafe" }).PostProcess.character_dict;
  }
  const lists: string[][] = [];
  const model = new PbfReader(fs.readFileSync(path.join(folder, OCR_FILES.recogniser)));
  model.readFields((field) => {
    if (field === METADATA) model.readMessage((tag) => tag === VALUE && lists.push(model.readString().split("\n")), 0);
  }, 0);
  return lists.reduce((longest, list) => (list.length > longest.length ? list : longest));
}

export interface Networks {
  /** Gives each pixel's chance of lying in the core of a line. */
  detect: Network;
  /** Gives each symbol's chance at each step along a line. */
  recognise: Network;
  /** The first stands for no character. */
  symbols: string[];
}

export async function openNetworks(folder: string): Promise<Networks> {
  try {
    return {
      // For a whole page, the arena may ask for one block so large that Electron's allocator ends the process.
      detect: await openNetwork(path.join(folder, OCR_FILES.detector), { enableCpuMemArena: false }),
      recognise: await openNetwork(path.join(folder, OCR_FILES.recogniser), {}),
      symbols: ["", ...(await readCharacters(folder)), " "],
    };
  } catch (cause) {
    const message = `The model that reads scans can't be opened. Check that its files in ${folder} are there, and whole.`;
    throw new FootnoteError("unreadable", message, { cause });
  }
}
