import { createRequire } from "node:module";
import type * as Runtime from "onnxruntime-common";
import { readContent } from "../src-main/engine/read/read-document.ts";
import { TEST_MODELS } from "../tests/support/assets.ts";
import { makeScan, textLines } from "../tests/support/pdf.ts";
import { type Benchmark, median, milliseconds } from "./figure.ts";

const RUNS = 3;
const WORDS =
  "The ferry leaves from the pier below the old lighthouse at noon on every working day and costs 4.50".split(" ");
const LINES = Array.from({ length: 45 }, (_, line) =>
  Array.from({ length: 18 }, (_, word) => WORDS[(7 * line + word) % WORDS.length]).join(" "),
);

export const run: Benchmark = async () => {
  const { jpeg } = await makeScan({ texts: textLines(LINES, { y: 70, size: 11 }) }, { degrees: 1, width: 2550 });
  const read = (): Promise<unknown> =>
    readContent({ bytes: jpeg, name: "scan.jpg" }, { ocr: true, modelFolder: TEST_MODELS });
  await read();

  // The bare model is the time inside ONNX Runtime, from the detector's run on. What comes before only finds the page's top.
  const { InferenceSession }: typeof Runtime = createRequire(import.meta.url)("#onnxruntime");
  const { prototype } = InferenceSession as unknown as {
    prototype: { run(feeds: Record<string, Runtime.Tensor>): Promise<unknown> };
  };
  const infer = prototype.run;
  let bare = 0;
  prototype.run = async function (feeds): Promise<unknown> {
    const start = performance.now();
    const outputs = await infer.call(this, feeds);
    const isDetector = Object.values(feeds).some(({ dims }) => (dims[2] ?? 0) > 100);
    if (isDetector || bare > 0) bare += performance.now() - start;
    return outputs;
  };
  const runs: { whole: number; bare: number }[] = [];
  for (let count = 0; count < RUNS; count++) {
    bare = 0;
    runs.push({ whole: await milliseconds(read), bare });
  }
  prototype.run = infer;
  return [
    {
      what: "reading a full page scanned at 300 dpi, against the bare model",
      value: median(runs.map((each) => each.whole / each.bare)),
      target: { atMost: 1.2 },
      detail: `${median(runs.map(({ whole }) => whole)).toFixed(0)} ms against ${median(runs.map((each) => each.bare)).toFixed(0)} ms`,
    },
  ];
};
