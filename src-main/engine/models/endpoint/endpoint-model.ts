import { setTimeout as sleep } from "node:timers/promises";
import type { ChatRuntime, Endpoint } from "../../../../src-shared/contract/models.ts";
import { FootnoteError, toFailure } from "../../../../src-shared/errors.ts";
import type { Changes } from "../../support/changes.ts";
import { Turns } from "../../support/turns.ts";
import { ReadingSpeed, speedSince } from "../chat/reading-speed.ts";
import { ThoughtFilter } from "../chat/thought-filter.ts";
import type { Capacity, GenerateRequest, Generation, RunningChatModel } from "../types.ts";
import { readCompletion } from "./completion-stream.ts";
import { completionsUrl, estimateTokens, leavesMachine, refusal, requestBodies } from "./request.ts";

/** The smallest default of the common servers. Some cut a longer prompt without a word. */
const ASSUMED_CONTEXT_TOKENS = 4096;
/** Of a modest GPU, until the server has been timed. */
const ASSUMED_READING_SPEED = 400;
const TEMPLATE_TOKENS = 150;
const MAX_TRIES = 4;
const FIRST_PAUSE_MS = 400;
const MAX_PAUSE_MS = 30_000;
const SILENCE_MS = 240_000;
const NO_FAULT_OF_THE_SERVER = ["cancelled", "too-large", "unsupported"];

export interface EndpointKey {
  present: boolean;
  read(): Promise<string | undefined>;
}

/** A fault that another try may not meet. Its message goes on from the server's name. */
class Setback extends Error {
  readonly pauseMs: number;

  constructor(message: string, retryAfter?: string | null) {
    super(message);
    this.pauseMs = Number(retryAfter) * 1000 || Date.parse(retryAfter ?? "") - Date.now() || 0;
  }
}

function textOf({ system, turns }: GenerateRequest): string {
  return [system, ...turns.map(({ text }) => text)].join("");
}

function sharedStart(one: string, other: string): string {
  let length = 0;
  while (length < one.length && one[length] === other[length]) length++;
  return one.slice(0, length);
}

function noSchemas(): FootnoteError {
  return new FootnoteError("unsupported", "The server does not take `response_format`. Update it, or use another.");
}

/** A model on an OpenAI-compatible server. */
export class EndpointModel implements RunningChatModel {
  readonly id: string;
  readonly name: string;
  keepsToSchemas: boolean = true;
  readonly #endpoint: Endpoint;
  readonly #key: EndpointKey;
  readonly #changes: Changes;
  readonly #turns = new Turns();
  readonly #closed = new AbortController();
  /** Which of `requestBodies` the server last took. */
  #wording = 0;
  readonly #readingSpeed = new ReadingSpeed(ASSUMED_READING_SPEED);
  /** Most servers keep what a prompt shares with the one before. */
  #lastPrompt = "";
  #tokensPerSecond?: number;
  #failure?: string;

  constructor(endpoint: Endpoint, key: EndpointKey, changes: Changes) {
    this.id = `${endpoint.url} ${endpoint.model} ${endpoint.contextTokens}`;
    this.name = endpoint.model;
    this.#endpoint = endpoint;
    this.#key = key;
    this.#changes = changes;
  }

  runtime(): ChatRuntime {
    const { url } = this.#endpoint;
    return {
      state: this.#failure ? "failed" : "ready",
      model: this.name,
      device: new URL(url).host,
      tokensPerSecond: this.#tokensPerSecond,
      notice: this.#failure,
      endpoint: { ...this.#endpoint, leavesMachine: leavesMachine(url), hasKey: this.#key.present },
    };
  }

  async capacity(): Promise<Capacity> {
    return {
      contextTokens: (this.#endpoint.contextTokens ?? ASSUMED_CONTEXT_TOKENS) - TEMPLATE_TOKENS,
      readingSpeed: this.#readingSpeed.tokensPerSecond ?? ASSUMED_READING_SPEED,
    };
  }

  hasRead(opening: string): boolean {
    return this.#lastPrompt.includes(opening);
  }

  async countTokens(texts: string[]): Promise<number[]> {
    return texts.map(estimateTokens);
  }

  /** Nothing is sent before there is a question. */
  async warm(): Promise<void> {}

  generate(request: GenerateRequest): Promise<Generation> {
    return this.#turns.take(async () => {
      try {
        const generation = await this.#withRetries(request);
        this.#failure = undefined;
        this.#readingSpeed.record(generation.readingSpeed);
        if (!request.aside) this.#lastPrompt = textOf(request);
        this.#tokensPerSecond = generation.tokensPerSecond ?? this.#tokensPerSecond;
        return generation;
      } catch (error) {
        const { code, message } = toFailure(error);
        if (!NO_FAULT_OF_THE_SERVER.includes(code)) this.#failure = message;
        throw error;
      } finally {
        this.#changes.announce("models");
      }
    }, request.signal);
  }

  async close(): Promise<void> {
    this.#closed.abort();
  }

  async #withRetries(request: GenerateRequest): Promise<Generation> {
    const estimate = estimateTokens(textOf(request));
    if (estimate >= (await this.capacity()).contextTokens) {
      throw new FootnoteError(
        "too-large",
        "The question and its sources are too long for the server. Ask a shorter one.",
      );
    }
    const signal = AbortSignal.any([this.#closed.signal, ...(request.signal ? [request.signal] : [])]);
    for (let tries = 1; ; tries++) {
      const filter = new ThoughtFilter(request);
      try {
        return await this.#ask(request, estimate, filter, signal);
      } catch (error) {
        signal.throwIfAborted();
        if (!(error instanceof Setback)) throw error;
        // Words that have been shown cannot be taken back, and a second try would not go on from them.
        if (tries === MAX_TRIES || filter.text !== "" || error.pauseMs > MAX_PAUSE_MS) {
          const { host } = new URL(this.#endpoint.url);
          throw new FootnoteError("network", `${host} ${error.message}. Check the server, then ask again.`);
        }
        const backOff = FIRST_PAUSE_MS * 2 ** (tries - 1) * (1 + Math.random() / 4);
        await sleep(Math.max(error.pauseMs, backOff), undefined, { signal });
      }
    }
  }

  async #ask(
    request: GenerateRequest,
    estimate: number,
    filter: ThoughtFilter,
    stop: AbortSignal,
  ): Promise<Generation> {
    const silence = new AbortController();
    const watchdog = setTimeout(() => silence.abort(), SILENCE_MS);
    const unread = estimate - estimateTokens(sharedStart(textOf(request), this.#lastPrompt));
    const began = performance.now();
    try {
      const response = await this.#post(request, AbortSignal.any([stop, silence.signal]));
      let [pieces, firstAt] = [0, 0];
      const onText = (text: string): boolean => {
        if (pieces++ === 0) firstAt = performance.now();
        filter.push(text);
        return filter.enough;
      };
      const end = await readCompletion(response, onText, () => watchdog.refresh()).catch(() => {
        throw new Setback("broke off its answer");
      });
      const completionTokens = end.completionTokens ?? pieces;
      return {
        text: filter.end(),
        promptTokens: end.promptTokens ?? estimate,
        completionTokens,
        tokensPerSecond: pieces > 1 ? (1000 * (completionTokens - 1)) / (performance.now() - firstAt) : undefined,
        // Thoughts come before the first word, and a short prompt shows only the way there and back.
        readingSpeed: request.thinking || request.aside ? undefined : speedSince(began, unread, firstAt),
        truncated: end.finishReason === "length",
      };
    } finally {
      clearTimeout(watchdog);
    }
  }

  async #post(request: GenerateRequest, signal: AbortSignal): Promise<Response> {
    const key = await this.#key.read();
    const bodies = requestBodies(this.#endpoint, request);
    let firstRefusal: FootnoteError | undefined;
    for (let wording = this.#wording; wording < bodies.length; wording++) {
      const response = await fetch(completionsUrl(this.#endpoint.url), {
        method: "POST",
        headers: { "content-type": "application/json", ...(key && { authorization: `Bearer ${key}` }) },
        body: JSON.stringify(bodies[wording]),
        // Passages go to the address that the user gave, and to no other.
        redirect: "manual",
        signal,
      }).catch(() => {
        throw new Setback("could not be reached");
      });
      const { ok, status, headers } = response;
      if (ok) {
        this.#wording = wording;
        return response;
      }
      const refused = await refusal(response, this.#endpoint, key);
      if (status === 429 || status >= 500)
        throw new Setback(`is busy or failing (${status})`, headers.get("retry-after"));
      if (status !== 400 && status !== 422) throw refused;
      firstRefusal ??= refused;
    }
    if (!request.schema) throw firstRefusal;
    this.keepsToSchemas = false;
    throw noSchemas();
  }
}
