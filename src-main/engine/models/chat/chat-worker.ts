import type { Llama } from "node-llama-cpp";
import { type MethodContext, serveParent } from "../../support/child-side.ts";
import { Turns } from "../../support/turns.ts";
import type { Generation } from "../types.ts";
import { describeGpu, type Gpu, loadSequence, openSequenceAside, startLlama } from "./llama-loader.ts";
import { LlamaSession, type Prompt } from "./llama-session.ts";

export interface LoadedModel {
  /** As the file names itself. */
  title?: string;
  contextTokens: number;
  parameters: number;
  gpuLayers: number;
  layers: number;
}

export interface ChatApi {
  start(input: { useGpu: boolean }): Promise<Gpu | undefined>;
  load(input: { path: string; gpuShare: number; threads: number }, context: MethodContext): Promise<LoadedModel>;
  /** Holds from the next batch on, also in the middle of an answer. */
  useThreads(threads: number): void;
  count(texts: string[]): number[];
  /** Resolves to the speed at which it read, if it had to. */
  warm(input: { system: string; thinking: boolean }, context: MethodContext): Promise<number | undefined>;
  generate(prompt: Prompt, context: MethodContext): Promise<Generation>;
  /** Ends the running generation with what it has written. */
  finish(): void;
}

/** One keeps the examples for choosing a tool, while the other does what that tool needs. */
const MOST_ASIDES = 2;

function required<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Error("The chat model is not loaded.");
  return value;
}

function chatMethods(): ChatApi {
  let llama: Llama | undefined;
  let session: LlamaSession | undefined;
  /** By the system prompt that each read last, with the length of what its next prompt can reuse. */
  const asides = new Map<string, { session: Promise<LlamaSession | undefined>; lasting: number }>();
  let finished = new AbortController();
  // The parent moves on as soon as it cancels, while a batch may still be running here.
  const turns = new Turns();

  async function sessionFor(prompt: Prompt): Promise<LlamaSession> {
    const main = required(session);
    if (!prompt.aside) return main;
    const [[cheapest = ""] = []] =
      asides.size < MOST_ASIDES ? [] : [...asides].sort(([, a], [, b]) => a.lasting - b.lasting);
    const key = asides.has(prompt.system) ? prompt.system : cheapest;
    const aside =
      asides.get(key)?.session ??
      openSequenceAside(main.model).then((sequence) => sequence && new LlamaSession(sequence));
    const lasting = [prompt.system, ...prompt.turns.slice(0, -1).map(({ text }) => text)].join().length;
    asides.delete(key);
    asides.set(prompt.system, { session: aside, lasting });
    const opened = await aside;
    return opened?.fits(prompt) ? opened : main;
  }

  return {
    start: async ({ useGpu }) => {
      llama = await startLlama(useGpu);
      return describeGpu(llama);
    },
    load: async ({ path, gpuShare, threads }, { emit }) => {
      const sequence = await loadSequence(required(llama), path, gpuShare, threads, () => emit(""));
      session = new LlamaSession(sequence);
      const { fileInfo, fileInsights, gpuLayers } = sequence.model;
      const title = fileInfo.metadata.general.name;
      const { totalLayers: layers, totalParameters: parameters } = fileInsights;
      return { title, contextTokens: session.room(), parameters, gpuLayers, layers };
    },
    useThreads: (threads) => {
      required(llama).maxThreads = threads;
    },
    count: (texts) => texts.map((text) => required(session).count(text)),
    warm: ({ system, thinking }, context) =>
      turns.take(() => required(session).warm(system, thinking, context), context.signal),
    generate: (prompt, context) => {
      finished = new AbortController();
      const signal = AbortSignal.any([context.signal, finished.signal]);
      return turns.take(
        async () => (await sessionFor(prompt)).generate(prompt, { ...context, signal }),
        context.signal,
      );
    },
    finish: () => finished.abort(),
  };
}

serveParent(chatMethods());
