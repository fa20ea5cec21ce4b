import path from "node:path";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import { CHECKER_FILES, type CheckerEntry, type EmbedderEntry, type RerankerEntry } from "../catalogue.ts";
import type { Entailment } from "../types.ts";
import { type ModelInput, WordTokenizer } from "./word-tokenizer.ts";

export type Device = "cpu" | "webgpu" | "dml";

export interface EncoderSource {
  entry: EmbedderEntry | RerankerEntry | CheckerEntry;
  folder: string;
}

type Outputs = Record<string, { data: Float32Array } | undefined>;
type Run = (input: ModelInput) => Promise<Outputs>;

/**
 * An embedder, reranker or checker in this process, on one thread. Each text goes through alone and unpadded: that is the
 * quickest way on a CPU, and with 8-bit models the only one in which a result does not depend on other texts.
 */
export interface Encoder {
  embed(text: string): Promise<Float32Array>;
  score(query: string, text: string): Promise<number>;
  entail(premise: string, claim: string): Promise<Entailment>;
  /** The tokens that it reads of a text, with its own marks. */
  count(text: string): number;
}

async function openModel({ entry, folder }: EncoderSource, device: Device): Promise<Run> {
  const { AutoModel, Tensor, env } = await import("#transformers");
  env.allowRemoteModels = false;
  const weights = entry.files.find((file) => file.path.endsWith(".onnx"))?.path ?? CHECKER_FILES.graph;
  // The arena saves time, but for a large model it may ask for one block so large that Electron's allocator ends the process.
  const enableCpuMemArena = entry.bundled === true;
  const model = await AutoModel.from_pretrained(folder, {
    local_files_only: true,
    model_file_name: path.basename(weights, ".onnx"),
    // Any other type would add a suffix to the file's name.
    dtype: "fp32",
    device,
    session_options: { intraOpNumThreads: 1, interOpNumThreads: 1, enableCpuMemArena, enableMemPattern: false },
  });
  const row = (values: number[]): InstanceType<typeof Tensor> =>
    new Tensor("int64", BigInt64Array.from(values, BigInt), [1, values.length]);
  return ({ ids, segments }) =>
    model.forward({ input_ids: row(ids), attention_mask: row(ids.map(() => 1)), token_type_ids: row(segments) });
}

function output(outputs: Outputs, ...names: string[]): Float32Array {
  const found = names.map((name) => outputs[name]).find(Boolean);
  if (!found) throw new FootnoteError("model", `The model has no output named ${names[0]}. Choose another model.`);
  return found.data;
}

function pool(outputs: Outputs, { pooling, dimensions }: EmbedderEntry): Float32Array {
  const names = pooling === "model" ? ["sentence_embedding"] : ["last_hidden_state", "token_embeddings"];
  const rows = output(outputs, ...names);
  const sum = rows.slice(0, dimensions);
  for (let start = dimensions; pooling === "mean" && start < rows.length; start += dimensions) {
    for (let i = 0; i < dimensions; i++) sum[i] = (sum[i] as number) + (rows[start + i] as number);
  }
  const length = Math.hypot(...sum) || 1;
  return sum.map((value) => value / length);
}

function toEntailment(logits: Float32Array): Entailment {
  const [entails = 0, neutral = 0, contradicts = 0] = logits.map(Math.exp);
  const total = entails + neutral + contradicts;
  return { entails: entails / total, contradicts: contradicts / total };
}

export async function loadEncoder(source: EncoderSource, device: Device = "cpu"): Promise<Encoder> {
  const { entry, folder } = source;
  try {
    const [tokenizer, run] = await Promise.all([WordTokenizer.load(folder), openModel(source, device)]);
    return {
      embed: async (text) => pool(await run(tokenizer.encode(text, entry.maxTokens)), entry as EmbedderEntry),
      count: (text) => tokenizer.encode(text, entry.maxTokens).ids.length,
      score: async (query, text) =>
        output(await run(tokenizer.encodePair(query, text, entry.maxTokens)), "logits")[0] as number,
      entail: async (premise, claim) =>
        toEntailment(output(await run(tokenizer.encodePair(premise, claim, entry.maxTokens, "second")), "logits")),
    };
  } catch (cause) {
    const remedy = entry.bundled ? "Install Footnote again." : "Remove it in Settings and download it again.";
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new FootnoteError("model", `${entry.name} could not be loaded. ${remedy} (${reason})`, { cause });
  }
}
