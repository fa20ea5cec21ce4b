import fs from "node:fs/promises";
import path from "node:path";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { Steering, type Vocabulary } from "./steering.ts";
import { isSpeech } from "./trust.ts";

export const WHISPER_RATE = 16_000;
export const WINDOW_SECONDS = 30;
const SECONDS_A_TICK = 0.02;
const MOST_TOKENS = 224;

export interface Segment {
  start: number;
  /** Nothing, where the window ended in the middle of it. */
  end?: number;
  text: string;
}

/** Hears up to 30 seconds. Times are from their start. Nothing, where what it wrote can't be trusted. */
export type Whisper = (samples: Float32Array) => Promise<Segment[] | undefined>;

async function load(folder: string): Promise<Whisper> {
  const { AutoFeatureExtractor, AutoTokenizer, env, LogitsProcessorList, WhisperForConditionalGeneration } =
    await import("#transformers");
  env.allowRemoteModels = false;
  const local = { local_files_only: true };
  // An 8-bit encoder mishears every other word.
  const dtype = { encoder_model: "fp32", decoder_model_merged: "q8" } as const;
  const session_options = { intraOpNumThreads: 1, interOpNumThreads: 1 };
  const [model, tokenizer, extract] = await Promise.all([
    WhisperForConditionalGeneration.from_pretrained(folder, { ...local, dtype, device: "cpu", session_options }),
    AutoTokenizer.from_pretrained(folder, local),
    AutoFeatureExtractor.from_pretrained(folder, local),
  ]);
  const vocabulary: Vocabulary = JSON.parse(await fs.readFile(path.join(folder, "generation_config.json"), "utf8"));
  const firstTick = vocabulary.no_timestamps_token_id + 1;

  function segmentsOf(tokens: readonly number[]): Segment[] {
    const segments: { start: number; end?: number; words: number[] }[] = [];
    for (const token of tokens) {
      const [last, time] = [segments.at(-1), (token - firstTick) * SECONDS_A_TICK];
      if (token < firstTick) last?.words.push(token);
      else if (last && last.end === undefined) last.end = time;
      else segments.push({ start: time, words: [] });
    }
    return segments.map(({ words, ...times }) => ({
      ...times,
      text: words.length > 0 ? tokenizer.decode(words).trim() : "",
    }));
  }

  return async (samples) => {
    const steering = new Steering(vocabulary);
    const processors = new LogitsProcessorList();
    processors.push(((_: unknown, logits: { data: Float32Array }) => {
      steering.choose(logits.data);
      return logits;
    }) as never);
    const { input_features: inputs } = await extract(samples);
    const unsteered = { suppress_tokens: null, begin_suppress_tokens: null, forced_decoder_ids: null };
    await model.generate({
      inputs,
      decoder_input_ids: [vocabulary.decoder_start_token_id],
      logits_processor: processors,
      max_new_tokens: MOST_TOKENS,
      ...unsteered,
    } as never);
    const segments = segmentsOf(steering.tokens);
    const { noSpeech, meanLogProbability } = steering;
    if (segments.length === 0) return [];
    const variety = new Set(steering.tokens.filter((token) => token < firstTick)).size;
    const isTrusted = !steering.isCircling && isSpeech({ noSpeech, meanLogProbability, variety });
    return isTrusted ? segments : undefined;
  };
}

export function loadWhisper(folder: string): Promise<Whisper> {
  return load(folder).catch((cause: unknown) => {
    throw new FootnoteError(
      "model",
      "The speech model could not be loaded. Remove it in Models, and download it again.",
      { cause },
    );
  });
}
