import os from "node:os";
import {
  GgufInsights,
  getLlama,
  InsufficientMemoryError,
  type Llama,
  type LlamaContextSequence,
  LlamaLogLevel,
  type LlamaModel,
  readGgufFileInfo,
} from "node-llama-cpp";
import { FootnoteError } from "../../../../src-shared/errors.ts";

/** The model's layers leave room on the GPU for `usual`. The context grows past that where memory is to spare. */
const CONTEXT_TOKENS = { min: 2048, usual: 8192, aside: 2048 };
/** "auto" would take all free memory. Where the process is Electron's, its allocator also ends a process that asks for 2 GiB at once. */
const CONTEXT_MEMORY = { shareOfAll: 1 / 8, mostBytes: 2e9 };
const CHECKPOINTS = { max: 4, maxMemory: 512e6 };
const BACKEND_NAMES = { metal: "Metal", cuda: "CUDA", vulkan: "Vulkan" };

export interface Gpu {
  /** "Metal: Apple M2". */
  name: string;
  /** Memory that is fast enough to choose a model by. */
  bytes: number;
}

/** Apple silicon has no build but Metal's, which runs on the processor when it is given no layers. */
export function backendFor(
  useGpu: boolean,
  { platform, arch }: Pick<NodeJS.Process, "platform" | "arch"> = process,
): "auto" | "metal" | false {
  if (useGpu) return "auto";
  return platform === "darwin" && arch === "arm64" ? "metal" : false;
}

export function startLlama(useGpu: boolean): Promise<Llama> {
  return getLlama({
    gpu: backendFor(useGpu),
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

async function largestContext({ fileInsights, gpuLayers, trainContextSize }: LlamaModel): Promise<number> {
  const allowed = Math.min(CONTEXT_MEMORY.mostBytes, os.totalmem() * CONTEXT_MEMORY.shareOfAll);
  let tokens = CONTEXT_TOKENS.usual;
  for (; tokens < trainContextSize; tokens *= 2) {
    const doubled = { contextSize: tokens * 2, modelGpuLayers: gpuLayers };
    const { cpuRam, gpuVram } = await fileInsights.estimateContextResourceRequirementsV2(doubled);
    if (cpuRam + gpuVram > allowed) break;
  }
  return tokens;
}

async function openSequence(model: LlamaModel, most: number): Promise<LlamaContextSequence> {
  const { llama, trainContextSize } = model;
  const threads = llama.maxThreads;
  // A context never takes more threads than were allowed when it was made.
  llama.maxThreads = llama.cpuMathCores;
  try {
    const context = await model.createContext({
      contextSize: { min: Math.min(CONTEXT_TOKENS.min, trainContextSize), max: most },
    });
    return context.getSequence({ checkpoints: CHECKPOINTS });
  } finally {
    llama.maxThreads = threads;
  }
}

/** A small second context, or nothing where memory is short. */
export function openSequenceAside(model: LlamaModel): Promise<LlamaContextSequence | undefined> {
  return openSequence(model, CONTEXT_TOKENS.aside).catch(() => undefined);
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
      gpuLayers: gpuLayers === "auto" ? { fitContext: { contextSize: CONTEXT_TOKENS.usual } } : gpuLayers,
      onLoadProgress: onProgress,
    });
    const { attention, pooling_type: pooling } = model.fileInfo.architectureMetadata;
    if (attention?.causal === false || Number(pooling ?? 0) > 0) {
      throw new FootnoteError("unsupported", `${modelPath} is a model for searching. Choose a chat model.`);
    }
    llama.maxThreads = threads;
    const sequence = await openSequence(model, await largestContext(model));
    // A faulty GPU often loads a model and fails only when it computes. This also brings the weights in from the
    // disk, which would otherwise be timed as reading.
    await sequence.evaluateWithoutGeneratingNewTokens(model.tokenize("Hello"));
    return sequence;
  } catch (cause) {
    throw loadFailure(modelPath, cause);
  }
}
