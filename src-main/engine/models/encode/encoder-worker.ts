import { type MethodContext, serveParent } from "../../support/child-side.ts";
import type { Entailment } from "../types.ts";
import { type Device, type Encoder, type EncoderSource, loadEncoder } from "./encoder.ts";

interface Texts {
  model: string;
  texts: string[];
}

export interface EncoderApi {
  load(input: { source: EncoderSource; device: Device }): Promise<void>;
  embed(input: Texts, context: MethodContext): Promise<Float32Array[]>;
  score(input: Texts & { query: string }, context: MethodContext): Promise<number[]>;
  entail(input: Texts & { claim: string }, context: MethodContext): Promise<Entailment[]>;
  count(input: Texts, context: MethodContext): Promise<number[]>;
}

function encoderMethods(): EncoderApi {
  const encoders = new Map<string, Encoder>();
  async function each<Result>(
    { model, texts }: Texts,
    signal: AbortSignal,
    work: (encoder: Encoder, text: string) => Promise<Result>,
  ): Promise<Result[]> {
    const encoder = encoders.get(model);
    if (!encoder) throw new Error(`${model} is not loaded.`);
    const results: Result[] = [];
    for (const text of texts) {
      signal.throwIfAborted();
      results.push(await work(encoder, text));
    }
    return results;
  }
  return {
    load: async ({ source, device }) => void encoders.set(source.entry.id, await loadEncoder(source, device)),
    embed: (input, { signal }) => each(input, signal, (encoder, text) => encoder.embed(text)),
    score: (input, { signal }) => each(input, signal, (encoder, text) => encoder.score(input.query, text)),
    entail: (input, { signal }) => each(input, signal, (encoder, text) => encoder.entail(text, input.claim)),
    count: (input, { signal }) => each(input, signal, async (encoder, text) => encoder.count(text)),
  };
}

serveParent(encoderMethods());
