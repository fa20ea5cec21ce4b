import fs from "node:fs/promises";
import path from "node:path";
import { CHECKER_FILES } from "../catalogue.ts";
import { debertaGraph, needsFloats } from "./deberta.ts";
import { quantise } from "./quantise.ts";

/** Turns a checker, as its maker publishes it, into an ONNX model of about half the size, and deletes the original. */
export async function convertChecker(folder: string, signal?: AbortSignal): Promise<void> {
  const [original, graph] = [path.join(folder, CHECKER_FILES.original), path.join(folder, CHECKER_FILES.graph)];
  await fs.mkdir(path.dirname(graph), { recursive: true });
  const weights = await quantise({ from: original, to: `${graph}_data`, isKept: needsFloats }, signal);
  const config = JSON.parse(await fs.readFile(path.join(folder, "config.json"), "utf8"));
  // The graph gets its name last, since being there is what says that the model is whole.
  await fs.writeFile(`${graph}.new`, debertaGraph(config, weights, `${path.basename(graph)}_data`), { flush: true });
  await fs.rename(`${graph}.new`, graph);
  await fs.rm(original);
}
