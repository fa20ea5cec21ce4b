import os from "node:os";
import { getLlama, type LlamaContextOptions, type LlamaModel } from "node-llama-cpp";
import { openServices } from "../src-main/engine/engine.ts";
import { openModels } from "../src-main/engine/models/index.ts";
import type { ChatModel } from "../src-main/engine/models/types.ts";
import { seededRandom } from "../src-main/engine/support/seeded.ts";
import { TEST_MODELS } from "../tests/support/assets.ts";
import { removeScratchFolders, scratchFolder } from "../tests/support/folders.ts";
import { type Benchmark, type Figure, median } from "./figure.ts";
import { BENCH_GGUF } from "./library/chat-model.ts";
import { paragraphs } from "./library/prose.ts";

const CHARACTERS = { read: 3000, written: 500 };
const WRITTEN = 48;
const ROUNDS = { read: 3, written: 9 };

/** Tokens a second. */
interface Speeds {
  read: number;
  written: number;
}

function prompt(round: number, length = CHARACTERS.read): string {
  const text = paragraphs(40, seededRandom(`${round} ${length}`)).join("\n");
  return `${text.slice(0, length)}\n\nGo on with this text for as long as you can.`;
}

function settingsToTry(): LlamaContextOptions[] {
  const cores = os.availableParallelism();
  const attentions = [true, false].flatMap((flashAttention) =>
    [128, 512].map((batchSize) => ({ threads: cores, batchSize, flashAttention })),
  );
  return [...attentions, { threads: Math.ceil(cores / 2) }];
}

async function bare(model: LlamaModel, settings: LlamaContextOptions, text: string): Promise<Speeds> {
  await using context = await model.createContext({ contextSize: 2048, ...settings });
  const tokens = model.tokenize(text);
  const times = [performance.now()];
  for await (const _ of context.getSequence().evaluate(tokens, { yieldEogToken: true })) {
    if (times.push(performance.now()) > WRITTEN) break;
  }
  const [began = 0, first = 0, ...rest] = times;
  return {
    read: (1000 * tokens.length) / (first - began),
    written: (1000 * rest.length) / ((rest.at(-1) ?? 0) - first),
  };
}

async function own(model: ChatModel, text: string): Promise<Speeds> {
  const began = performance.now();
  const times: number[] = [];
  const {
    promptTokens,
    cachedTokens = 0,
    completionTokens,
  } = await model.generate({
    system: "",
    turns: [{ role: "user", text }],
    maxTokens: WRITTEN,
    temperature: 0,
    thinking: false,
    onText: () => times.push(performance.now()),
  });
  const [first = 0, last = 0] = [times[0], times.at(-1)];
  return {
    read: (1000 * (promptTokens - cachedTokens)) / (first - began),
    written: (1000 * (completionTokens - 1)) / (last - first),
  };
}

export const run: Benchmark = async () => {
  const services = openServices({ home: scratchFolder(), models: TEST_MODELS });
  services.settings.update({ useGpu: false });
  const models = openModels(services);
  try {
    await models.handlers["models.import"]({ path: BENCH_GGUF }, { signal: new AbortController().signal, emit() {} });
    const chat = models.chatModel();
    if (!chat) throw new Error("The model was not imported.");
    await using llama = await getLlama({ gpu: false, build: "never", maxThreads: os.availableParallelism() });
    const model = await llama.loadModel({ modelPath: BENCH_GGUF });

    const trials: (Speeds & { settings: LlamaContextOptions })[] = [];
    for (const settings of settingsToTry()) trials.push({ settings, ...(await bare(model, settings, prompt(0))) });

    const figures: Figure[] = [];
    for (const what of ["read", "written"] as const) {
      // Timed anew, since the best of several timings is partly luck.
      const { settings } = trials.reduce((best, trial) => (trial[what] > best[what] ? trial : best));
      const [ours, theirs]: [number[], number[]] = [[], []];
      for (let round = 1; round <= ROUNDS[what]; round++) {
        const text = prompt(round, CHARACTERS[what]);
        theirs.push((await bare(model, settings, text))[what]);
        ours.push((await own(chat, text))[what]);
      }
      figures.push({
        what: `tokens ${what} a second, against bare node-llama-cpp at its best`,
        value: median(ours) / median(theirs),
        target: { atLeast: 0.9 },
        detail: `${median(ours).toFixed(1)} against ${median(theirs).toFixed(1)} with ${JSON.stringify(settings)}`,
      });
    }
    return figures;
  } finally {
    await models.close();
    services.database.close();
    removeScratchFolders();
  }
};
