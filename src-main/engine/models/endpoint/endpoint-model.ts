import { setTimeout as sleep } from "node:timers/promises";
import type { ChatRuntime, Endpoint } from "../../../../src-shared/contract/models.ts";
import { FootnoteError, toFailure } from "../../../../src-shared/errors.ts";
import type { Changes } from "../../support/changes.ts";
import { Turns } from "../../support/turns.ts";
import { ReadingSpeed, speedSince } from "../chat/reading-speed.ts";
import { ThoughtFilter } from "../chat/thought-filter.ts";
import { THOUGHT_TOKENS } from "../thinking.ts";
import type { Capacity, GenerateRequest, Generation, RunningChatModel } from "../types.ts";
import { ReportedError, readCompletion } from "./completion-stream.ts";
import { Forwarding } from "./ollama-cloud.ts";
import { probeServer } from "./probe.ts";
import { complaintIn, refusal } from "./refusal.ts";
import { completionsUrl, estimateTokens, leavesMachine, requestBodies } from "./request.ts";
import { Setback } from "./setback.ts";
import { realComplaint, Wordings } from "./wordings.ts";

/** The smallest default of the common servers. Some cut a longer prompt without a word. */
const ASSUMED_CONTEXT_TOKENS = 4096;
/** Of a modest GPU, until the server has been timed. */
const ASSUMED_READING_SPEED = 400;
const TEMPLATE_TOKENS = 150;
/** About what the common models spend on a picture of 800 pixels. */
const IMAGE_TOKENS = 800;
const MAX_TRIES = 4;
const FIRST_PAUSE_MS = 400;
const MAX_PAUSE_MS = 30_000;
/** A large model may have to be loaded first. */
const SILENCE_MS = 180_000;
const LONG_THOUGHT_TOKENS = 4 * THOUGHT_TOKENS;
const NO_FAULT_OF_THE_SERVER = ["cancelled", "too-large", "unsupported"];

export interface EndpointKey {
  present: boolean;
  read(): Promise<string | undefined>;
}

interface Options {
  /** The host that the user knew the server to pass this model's prompts on to. */
  allowedHost?: string;
  silenceMs?: number;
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
  readonly mayTakeImages = true;
  readonly forwarding: Forwarding;
  readonly #endpoint: Endpoint;
  readonly #key: EndpointKey;
  readonly #changes: Changes;
  readonly #turns = new Turns();
  readonly #closed = new AbortController();
  readonly #wordings = new Wordings();
  readonly #silenceMs: number;
  #meeting?: Promise<void>;
  #reportedContext?: number;
  /** Set once the model has thought although it was asked not to. */
  #alwaysThinks = false;
  readonly #readingSpeed = new ReadingSpeed(ASSUMED_READING_SPEED);
  /** Most servers keep what a prompt shares with the one before. */
  #lastPrompt = "";
  #tokensPerSecond?: number;
  #failure?: string;

  constructor(
    endpoint: Endpoint,
    key: EndpointKey,
    changes: Changes,
    { allowedHost, silenceMs = SILENCE_MS }: Options = {},
  ) {
    this.forwarding = new Forwarding(endpoint, allowedHost);
    this.#silenceMs = silenceMs;
    this.id = `${endpoint.url} ${endpoint.model} ${endpoint.contextTokens}`;
    this.name = endpoint.model;
    this.#endpoint = endpoint;
    this.#key = key;
    this.#changes = changes;
  }

  get keepsToSchemas(): boolean {
    return this.#wordings.takesSchemas;
  }

  /** Tries the server, and asks how much context it gives. A failure shows in `runtime`. */
  meet(): Promise<void> {
    const probe = async (): Promise<void> => {
      const { url, model } = this.#endpoint;
      const key = await this.#key.read();
      const { app, models } = await probeServer(url, key, this.#closed.signal);
      this.forwarding.noteApp(app);
      await this.forwarding.check(key, this.#closed.signal).catch(({ message }: Setback) => {
        throw new FootnoteError("network", `${new URL(url).host} ${message}. Check the server.`);
      });
      // llama.cpp answers to any name.
      const own =
        models.find(({ id }) => id === model || id === `${model}:latest`) ??
        (app === "llama.cpp" ? models[0] : undefined);
      this.#reportedContext = own?.contextTokens;
      // These tell only once the model is loaded.
      if (!own?.contextTokens && (app === "Ollama" || app === "LM Studio")) this.#meeting = undefined;
    };
    this.#meeting ??= probe()
      .catch((error: unknown) => {
        [this.#failure, this.#meeting] = [toFailure(error).message, undefined];
      })
      .finally(() => this.#changes.announce("models"));
    return this.#meeting;
  }

  runtime(): ChatRuntime {
    const { url } = this.#endpoint;
    const { host: remoteHost, obstacle } = this.forwarding;
    const notice = obstacle ?? this.#failure;
    return {
      state: notice ? "failed" : "ready",
      model: this.name,
      device: remoteHost ?? new URL(url).host,
      tokensPerSecond: this.#tokensPerSecond,
      notice,
      endpoint: {
        ...this.#endpoint,
        leavesMachine: leavesMachine(url) || remoteHost !== undefined,
        remoteHost,
        awaitsConsent: obstacle ? true : undefined,
        hasKey: this.#key.present,
        reportedContextTokens: this.#reportedContext,
      },
    };
  }

  async capacity(): Promise<Capacity> {
    await this.meet();
    const room = this.#contextTokens();
    return {
      contextTokens: this.#alwaysThinks ? room - Math.min(LONG_THOUGHT_TOKENS, Math.floor(room / 3)) : room,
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
        const generation = await this.#withRoomToThink(request);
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

  /** What the user entered can't make the server's context larger than it is. */
  #contextTokens(): number {
    const known = [this.#endpoint.contextTokens, this.#reportedContext].flatMap((tokens) => tokens ?? []);
    return (known.length > 0 ? Math.min(...known) : ASSUMED_CONTEXT_TOKENS) - TEMPLATE_TOKENS;
  }

  /** A server counts thoughts as part of the reply, and some models think whatever they are told. */
  async #withRoomToThink(request: GenerateRequest): Promise<Generation> {
    const isSpent = ({ text, truncated }: Generation): boolean => truncated && text === "";
    const spare = this.#contextTokens() - estimateTokens(textOf(request)) - request.maxTokens;
    const most = Math.max(0, Math.min(LONG_THOUGHT_TOKENS, spare));
    const usual = this.#alwaysThinks ? most : Math.min(most, request.thinking ? THOUGHT_TOKENS : 0);
    let generation = await this.#withRetries(request, usual);
    this.#alwaysThinks ||= isSpent(generation);
    if (isSpent(generation) && usual < most) generation = await this.#withRetries(request, most);
    if (!isSpent(generation)) return generation;
    const remedy = "Give it a longer context on the server, or choose a model that can answer without thinking.";
    throw new FootnoteError("model", `${this.name} spent all its room on thinking, and wrote no answer. ${remedy}`);
  }

  async #withRetries(request: GenerateRequest, thoughtTokens: number): Promise<Generation> {
    const estimate = estimateTokens(textOf(request));
    if (estimate >= this.#contextTokens()) {
      throw new FootnoteError(
        "too-large",
        "The question and its sources are too long for the server. Ask a shorter one.",
      );
    }
    const signal = AbortSignal.any([this.#closed.signal, ...(request.signal ? [request.signal] : [])]);
    let images = request.images?.slice(0, Math.floor((this.#contextTokens() - estimate) / IMAGE_TOKENS)) ?? [];
    for (let tries = 1; ; tries++) {
      const filter = new ThoughtFilter(request);
      try {
        const generation = await this.#ask({ ...request, images }, thoughtTokens, filter, signal);
        return images.length > 0 ? { ...generation, imagesTaken: images.length, readingSpeed: undefined } : generation;
      } catch (error) {
        signal.throwIfAborted();
        // Servers refuse pictures with any status, 500 too. One that only asks for a pause gets them again.
        const mayBeRefused = error instanceof Setback ? !error.pauseMs : toFailure(error).code === "model";
        if (images.length > 0 && mayBeRefused && filter.text === "") {
          [images, tries] = [[], 0];
          continue;
        }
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
    thoughtTokens: number,
    filter: ThoughtFilter,
    stop: AbortSignal,
  ): Promise<Generation> {
    const [estimate, key] = [estimateTokens(textOf(request)), await this.#key.read()];
    await this.forwarding.check(key, stop);
    if (this.forwarding.obstacle) throw new FootnoteError("model", this.forwarding.obstacle);
    const silence = new AbortController();
    const watchdog = setTimeout(() => silence.abort(), this.#silenceMs);
    const unread = estimate - estimateTokens(sharedStart(textOf(request), this.#lastPrompt));
    const began = performance.now();
    try {
      const bodies = requestBodies(this.#endpoint, request, thoughtTokens);
      const response = await this.#post(bodies, request, key, AbortSignal.any([stop, silence.signal]));
      let [pieces, firstAt] = [0, 0];
      const onText = (text: string): boolean => {
        if (pieces++ === 0) firstAt = performance.now();
        filter.push(text);
        return filter.enough;
      };
      const end = await readCompletion(response, onText, () => watchdog.refresh(), key).catch((error: unknown) => {
        throw new Setback(`broke off its answer${error instanceof ReportedError ? ` (${error.message})` : ""}`);
      });
      const completionTokens = end.completionTokens ?? pieces;
      return {
        text: filter.end(),
        promptTokens: end.promptTokens ?? estimate,
        completionTokens,
        tokensPerSecond: pieces > 1 ? (1000 * (completionTokens - 1)) / (performance.now() - firstAt) : undefined,
        // Thoughts come before the first word, and a short prompt shows only the way there and back.
        readingSpeed: thoughtTokens > 0 || request.aside ? undefined : speedSince(began, unread, firstAt),
        truncated: end.finishReason === "length",
      };
    } catch (error) {
      if (!silence.signal.aborted) throw error;
      // Another try would only queue behind this one.
      const [{ host }, minutes] = [new URL(this.#endpoint.url), Math.ceil(this.#silenceMs / 60_000)];
      throw new FootnoteError(
        "timeout",
        `${host} has said nothing for ${minutes} minutes. Restart the server, or choose a smaller model.`,
      );
    } finally {
      clearTimeout(watchdog);
    }
  }

  async #post(
    bodies: object[],
    { schema }: GenerateRequest,
    key: string | undefined,
    signal: AbortSignal,
  ): Promise<Response> {
    const complaints: string[] = [];
    for (let wording = this.#wordings.first; wording < bodies.length; wording++) {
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
        this.#wordings.noteTaken(wording, complaints);
        return response;
      }
      const complaint = await complaintIn(response, key);
      if (status === 429 || status >= 500) throw new Setback(`is busy or failing (${status}: ${complaint})`, headers);
      if (status !== 400 && status !== 422) throw refusal(status, complaint, this.#endpoint, key);
      complaints.push(complaint);
    }
    if (schema && this.#wordings.noteRefused(complaints)) throw noSchemas();
    throw refusal(400, realComplaint(complaints), this.#endpoint, key);
  }
}
