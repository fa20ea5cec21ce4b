import {
  type ChatHistoryItem,
  type GbnfJsonObjectSchema,
  LlamaChat,
  type LlamaContextSequence,
  type LlamaModel,
  resolveChatWrapper,
  type Token,
} from "node-llama-cpp";
import type { Turn } from "../../../../src-shared/contract/search.ts";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import type { MethodContext } from "../../support/child-side.ts";
import { THINKING_SAMPLING, THOUGHT_TOKENS } from "../thinking.ts";
import type { GenerateRequest, Generation, ReadingProgress } from "../types.ts";
import { wrapperFor } from "./chat-wrapper.ts";
import { markerBreaker } from "./plain-text.ts";
import { speedSince } from "./reading-speed.ts";

export type Prompt = Omit<GenerateRequest, "onText" | "onReading" | "enough" | "signal">;

/** A batch cannot be interrupted, so a prompt is read in steps that are short enough for Stop. */
const STEP_TOKENS = { cpu: 64, gpu: 512 };
/** The end of a prompt, which the wrapper may render anew when it opens a thought. */
const TAIL_TOKENS = 8;
const SPARE_TOKENS = 16;
const TURNS_ALLOWED_FOR = 21;
const GGUF_TOKEN_TYPES = { control: 3, userDefined: 4 };

function vocabularyMarkers(model: LlamaModel): string[] {
  const { tokens = [], token_type: types = [] } = model.fileInfo.metadata.tokenizer.ggml;
  const special: unknown[] = Object.values(GGUF_TOKEN_TYPES);
  return tokens.filter((_, token) => special.includes(types[token]));
}

/** What its makers advise, where the file says. */
function ownSampling({ fileInfo }: LlamaModel): { temperature?: number; topP?: number; topK?: number } {
  const { sampling } = fileInfo.metadata.general as { sampling?: Partial<Record<"temp" | "top_p" | "top_k", number>> };
  const { temp, top_p: topP, top_k: topK } = sampling ?? {};
  return { ...(temp && { temperature: temp }), ...(topP && { topP }), ...(topK && { topK }) };
}

function tooLong(): FootnoteError {
  return new FootnoteError("too-large", "The question and its sources are too long for this model. Ask a shorter one.");
}

/** A loaded model with one sequence, which keeps what a prompt shares with the one before it. */
export class LlamaSession {
  readonly model: LlamaModel;
  readonly #sequence: LlamaContextSequence;
  readonly #plain: (text: string) => string;
  readonly #chats = new Map<boolean, LlamaChat>();

  constructor(sequence: LlamaContextSequence) {
    this.#sequence = sequence;
    this.model = sequence.model;
    this.#plain = markerBreaker(vocabularyMarkers(this.model));
  }

  /** The context, less what the template adds around the turns of a long conversation. */
  room(): number {
    const turns = Array.from(
      { length: TURNS_ALLOWED_FOR },
      (_, index): Turn => ({ role: index % 2 === 0 ? "user" : "assistant", text: "." }),
    );
    return this.#sequence.contextSize - SPARE_TOKENS - this.#render(this.#history(".", turns), false).length;
  }

  count(text: string): number {
    return this.model.tokenize(this.#plain(text)).length;
  }

  fits({ system, turns, thinking, maxTokens }: Prompt): boolean {
    const { length } = this.#render(this.#history(system, turns), thinking);
    return length + maxTokens + SPARE_TOKENS <= this.#sequence.contextSize;
  }

  /** Resolves to the speed at which it read, if it had to. */
  async warm(system: string, thinking: boolean, context: MethodContext): Promise<number | undefined> {
    const before = (text: string): Token[] => this.#render(this.#history(system, [{ role: "user", text }]), thinking);
    const [one, another] = [before("A"), before("1")];
    const prefix = one.slice(
      0,
      one.findIndex((token, index) => token !== another[index]),
    );
    if (prefix.length >= this.#sequence.contextSize) throw tooLong();
    const known = this.#sequence.compareContextTokens(prefix).firstDifferentIndex;
    if (known === prefix.length) return undefined;
    const began = performance.now();
    await this.#read(prefix, context);
    const speed = speedSince(began, prefix.length - known);
    // Hybrid and sliding-window models can go back only to a checkpoint.
    await this.#sequence.takeCheckpoint();
    return speed;
  }

  /** Emits the answer's text, its progress in reading, and an empty string for any other sign of life. */
  async generate(prompt: Prompt, context: MethodContext): Promise<Generation> {
    const { system, turns, maxTokens, temperature, thinking, schema } = prompt;
    const history = this.#history(system, turns);
    const tokens = this.#render(history, thinking);
    const room = this.#sequence.contextSize - SPARE_TOKENS - tokens.length;
    if (room <= 0) throw tooLong();
    const thoughtTokens = thinking ? Math.max(0, Math.min(THOUGHT_TOKENS, room - maxTokens)) : 0;
    if (this.#sequence.needsCheckpoints) await this.warm(system, thinking, context);
    const grammar = schema && (await this.model.llama.createGrammarForJsonSchema(schema as GbnfJsonObjectSchema));
    const began = performance.now();
    const step = this.#stepTokens();
    const known = this.#sequence.compareContextTokens(tokens).firstDifferentIndex;
    const wholeSteps = Math.floor((tokens.length - TAIL_TOKENS - known) / step);
    if (wholeSteps > 0) await this.#read(tokens.slice(0, known + wholeSteps * step), context);

    let [completionTokens, answerTokens] = [0, 0];
    // What thoughts leave of their budget is not the answer's to use.
    const full = new AbortController();
    let first: { time: number; tokens: number } | undefined;
    const { response, metadata } = await this.#chat(thinking).generateResponse(history, {
      signal: AbortSignal.any([context.signal, full.signal]),
      stopOnAbortSignal: true,
      maxTokens: Math.min(room, maxTokens + thoughtTokens),
      ...(thinking ? { ...THINKING_SAMPLING, ...ownSampling(this.model) } : { temperature }),
      grammar,
      budgets: { thoughtTokens },
      // A penalty would keep the model from copying names and figures as they stand.
      repeatPenalty: false,
      contextShift: { size: 1, strategy: () => Promise.reject(tooLong()) },
      onResponseChunk: (chunk) => {
        completionTokens += chunk.tokens.length;
        first ??= { time: performance.now(), tokens: completionTokens };
        if (chunk.type === "segment") return context.emit("");
        context.emit(chunk.text);
        answerTokens += chunk.tokens.length;
        if (answerTokens >= maxTokens) full.abort();
      },
    });
    const rate = first && (1000 * (completionTokens - first.tokens)) / (performance.now() - first.time);
    return {
      text: response,
      promptTokens: tokens.length,
      cachedTokens: known,
      completionTokens,
      tokensPerSecond: rate || undefined,
      readingSpeed: first && speedSince(began, tokens.length - known, first.time),
      truncated: metadata.stopReason === "maxTokens" || full.signal.aborted,
    };
  }

  #stepTokens(): number {
    return STEP_TOKENS[this.model.gpuLayers > 0 ? "gpu" : "cpu"];
  }

  async #read(tokens: Token[], { signal, emit }: MethodContext): Promise<void> {
    await this.#sequence.adaptStateToTokens(tokens, false);
    const known = this.#sequence.nextTokenIndex;
    for (let start = known; start < tokens.length; start += this.#stepTokens()) {
      signal.throwIfAborted();
      await this.#sequence.evaluateWithoutGeneratingNewTokens(tokens.slice(start, start + this.#stepTokens()));
      emit({ done: this.#sequence.nextTokenIndex - known, total: tokens.length - known } satisfies ReadingProgress);
    }
  }

  #chat(thinking: boolean): LlamaChat {
    const chat =
      this.#chats.get(thinking) ??
      new LlamaChat({
        contextSequence: this.#sequence,
        chatWrapper: wrapperFor(this.model.fileInfo.metadata.tokenizer.chat_template, thinking, (options) =>
          resolveChatWrapper(this.model, options),
        ),
      });
    this.#chats.set(thinking, chat);
    return chat;
  }

  #history(system: string, turns: Turn[]): ChatHistoryItem[] {
    const items = turns.map(({ role, text }): ChatHistoryItem => {
      return role === "user"
        ? { type: "user", text: this.#plain(text) }
        : { type: "model", response: [this.#plain(text)] };
    });
    const opening: ChatHistoryItem[] = system === "" ? [] : [{ type: "system", text: this.#plain(system) }];
    return [...opening, ...items, { type: "model", response: [] }];
  }

  #render(chatHistory: ChatHistoryItem[], thinking: boolean): Token[] {
    const { contextText } = this.#chat(thinking).chatWrapper.generateContextState({ chatHistory });
    return contextText.tokenize(this.model.tokenizer);
  }
}
