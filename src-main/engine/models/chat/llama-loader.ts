import {
  GgufInsights,
  getLlama,
  InsufficientMemoryError,
  type Llama,
  type LlamaContextSequence,
  LlamaLogLevel,
  readGgufFileInfo,
} from "node-llama-cpp";
import { FootnoteError } from "../../../../src-shared/errors.ts";

/** Prompts are small by design, and "auto" would take memory for the whole training length. */
const CONTEXT_TOKENS = { min: 2048, max: 8192 };
const CHECKPOINTS = { max: 4, maxMemory: 512e6 };
const BACKEND_NAMES = { metal: "Metal", cuda: "CUDA", vulkan: "Vulkan" };

export interface Gpu {
  /** "Metal: Apple M2". */
  name: string;
  /** Memory that is fast enough to choose a model by. */
  bytes: number;
}

export function startLlama(useGpu: boolean): Promise<Llama> {
  return getLlama({
    gpu: useGpu ? "auto" : false,
    // Otherwise a missing binary would be downloaded and compiled.
    build: "never",
    skipDownload: true,
    progressLogs: false,
    logLevel: LlamaLogLevel.error,
    logger: (_, message) => void process.stderr.write(`${message}\n`),
  }).catch((cause: unknown) => {
    const message = "The program that runs chat models does not work on this computer. Use a model server instead.";
    throw new FootnoteError("model", message, { cause });
  });
}

export async function describeGpu(llama: Llama): Promise<Gpu | undefined> {
  const names = llama.gpu ? await llama.getGpuDeviceNames() : [];
  if (!llama.gpu || names.length === 0) return undefined;
  const { total, unifiedSize } = await llama.getVramState();
  // Outside Apple's chips, memory that is shared with the processor belongs to a slow integrated GPU.
  const bytes = llama.gpu === "metal" ? total : Math.max(0, total - unifiedSize);
  return { name: `${BACKEND_NAMES[llama.gpu]}: ${names.join(", ")}`, bytes };
}

async function layersFor(llama: Llama, modelPath: string, share: number): Promise<number | "auto"> {
  if (share === 1) return "auto";
  if (share === 0) return 0;
  const insights = await GgufInsights.from(await readGgufFileInfo(modelPath, { sourceType: "filesystem" }), llama);
  return Math.floor(share * (await insights.configurationResolver.resolveModelGpuLayers("auto")));
}

function loadFailure(modelPath: string, cause: unknown): FootnoteError {
  if (cause instanceof FootnoteError) return cause;
  const message =
    cause instanceof InsufficientMemoryError
      ? `There is not enough free memory for ${modelPath}. Close other programs, or choose a smaller model.`
      : `${modelPath} could not be loaded: it is incomplete, damaged, or of a kind that is too new. Download it again, or choose another model.`;
  return new FootnoteError("model", message, { cause });
}

/** `gpuShare` is the part of the layers that would fit on the GPU which is put there. */
export async function loadSequence(
  llama: Llama,
  modelPath: string,
  gpuShare: number,
  threads: number,
  onProgress: () => void,
): Promise<LlamaContextSequence> {
  try {
    const gpuLayers = await layersFor(llama, modelPath, gpuShare);
    const model = await llama.loadModel({
      modelPath,
      gpuLayers: gpuLayers === "auto" ? { fitContext: { contextSize: CONTEXT_TOKENS.max } } : gpuLayers,
      onLoadProgress: onProgress,
    });
    const { attention, pooling_type: pooling } = model.fileInfo.architectureMetadata;
    if (attention?.causal === false || Number(pooling ?? 0) > 0) {
      throw new FootnoteError("unsupported", `${modelPath} is a model for searching. Choose a chat model.`);
    }
    // A context never takes more threads than were allowed when it was made.
    llama.maxThreads = llama.cpuMathCores;
    const context = await model.createContext({
      contextSize: { min: Math.min(CONTEXT_TOKENS.min, model.trainContextSize), max: CONTEXT_TOKENS.max },
    });
    llama.maxThreads = threads;
    const sequence = context.getSequence({ checkpoints: CHECKPOINTS });
    // A faulty GPU often loads a model and fails only when it computes.
    if (model.gpuLayers > 0) await sequence.evaluateWithoutGeneratingNewTokens(model.tokenize("Hello"));
    return sequence;
  } catch (cause) {
    throw loadFailure(modelPath, cause);
  }
}
