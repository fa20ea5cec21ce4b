import fs from "node:fs";
import type { ChatRuntime } from "../../../../src-shared/contract/models.ts";
import { FootnoteError, toFailure } from "../../../../src-shared/errors.ts";
import type { Services } from "../../services.ts";
import { Turns } from "../../support/turns.ts";
import type { Capacity, GenerateRequest, Generation, ReadingProgress, RunningChatModel } from "../types.ts";
import { ChatProcess, type Placement, SILENCE_MS } from "./chat-process.ts";
import type { ChatApi } from "./chat-worker.ts";
import { missingModel } from "./gguf-file.ts";
import { ReadingSpeed } from "./reading-speed.ts";
import { ThoughtFilter } from "./thought-filter.ts";

const THREAD_CHECK_MS = 50;
/** Of a slow processor, for a model that could not be timed. */
const ASSUMED_READING_SPEED = 50;
const NO_FAULT_OF_THE_MODEL = ["cancelled", "too-large"];

export interface LocalModelOptions {
  name: string;
  file: string;
  worker: string;
}

/** A GGUF file under llama.cpp. It is loaded when it is needed, and gives its memory back when idle. */
export class LocalModel implements RunningChatModel {
  name: string;
  readonly keepsToSchemas: boolean = true;
  readonly #services: Services;
  readonly #file: string;
  readonly #process: ChatProcess;
  readonly #turns = new Turns();
  readonly #stopListening: () => void;
  readonly #readingSpeed = new ReadingSpeed();
  #lastRead?: { opening: string; placement?: Placement };
  #tokensPerSecond?: number;
  #failure?: string;
  #users = 0;
  #idleTimer?: NodeJS.Timeout;

  constructor(services: Services, { name, file, worker }: LocalModelOptions) {
    this.name = name;
    this.#services = services;
    this.#file = file;
    this.#process = new ChatProcess(services, file, worker);
    this.#stopListening = services.changes.listen((topic) => topic === "settings" && this.#sleepWhenIdle());
  }

  get id(): string {
    const stats = fs.statSync(this.#file, { throwIfNoEntry: false });
    return `${this.#file}:${stats?.size}:${stats?.mtimeMs}`;
  }

  runtime(): ChatRuntime {
    const isGone = !this.#process.placement && !fs.existsSync(this.#file);
    const failure = isGone ? missingModel(this.#file).message : this.#failure;
    const resting = failure ? "failed" : "asleep";
    return {
      state: this.#process.loading ? "loading" : this.#process.placement ? "ready" : resting,
      model: this.name,
      device: this.#process.lastPlacement?.device,
      tokensPerSecond: this.#tokensPerSecond,
      notice: failure ?? this.#process.lastPlacement?.notice,
    };
  }

  load(): Promise<Placement> {
    return this.#using(async (placement) => placement);
  }

  async capacity(system: string): Promise<Capacity> {
    const { contextTokens, parameters } = await this.load();
    if (this.#readingSpeed.tokensPerSecond === undefined) await this.warm(system);
    return { contextTokens, parameters, readingSpeed: this.#readingSpeed.tokensPerSecond ?? ASSUMED_READING_SPEED };
  }

  hasRead(opening: string): boolean {
    const { placement } = this.#process;
    return (
      placement !== undefined && this.#lastRead?.placement === placement && this.#lastRead.opening.includes(opening)
    );
  }

  countTokens(texts: string[]): Promise<number[]> {
    return this.#using(() => this.#process.child.request("count", texts, { silenceMs: SILENCE_MS }));
  }

  async warm(system: string): Promise<void> {
    const input = { system, thinking: this.#services.settings.get().thinking };
    const speed = await this.#turns.take(() =>
      this.#compute(() => this.#process.child.request("warm", input, { silenceMs: SILENCE_MS })),
    );
    this.#readingSpeed.record(speed);
  }

  generate({ onText, onReading, enough, signal, ...prompt }: GenerateRequest): Promise<Generation> {
    let filter = new ThoughtFilter({ onText, enough });
    const attempt = async (): Promise<Generation> => {
      if (signal?.aborted) throw new FootnoteError("cancelled", "Stopped.");
      filter = new ThoughtFilter({ onText, enough });
      const onEvent = (event: string | ReadingProgress): void => {
        if (typeof event === "string") filter.push(event);
        else onReading?.(event);
        if (filter.enough) this.#tell("finish", undefined);
      };
      if (!prompt.aside) this.#lastRead = undefined;
      const generation = await this.#process.child.request("generate", prompt, {
        signal,
        silenceMs: SILENCE_MS,
        onEvent,
      });
      if (!prompt.aside) this.#lastRead = { opening: prompt.turns[0]?.text ?? "", placement: this.#process.placement };
      this.#readingSpeed.record(generation.readingSpeed);
      this.#tokensPerSecond = generation.tokensPerSecond ?? this.#tokensPerSecond;
      this.#services.changes.announce("models");
      return { ...generation, text: filter.end() };
    };
    return this.#turns.take(() => this.#compute(attempt, () => filter.text === ""), signal);
  }

  sleep(): Promise<void> {
    return this.#process.stop();
  }

  close(): Promise<void> {
    this.#stopListening();
    clearTimeout(this.#idleTimer);
    return this.#process.close();
  }

  #compute<Result>(work: () => Promise<Result>, mayRepeat = (): boolean => true): Promise<Result> {
    const onCores = (): Promise<Result> => this.#services.cores.foreground(() => this.#onFreeThreads(work));
    return this.#using(() => this.#process.compute(onCores, mayRepeat));
  }

  /** Background work ends while an answer runs, and its cores are taken up as they come free. */
  async #onFreeThreads<Result>(work: () => Promise<Result>): Promise<Result> {
    let threads = 0;
    const adjust = (): void => {
      if (threads === this.#process.freeThreads() || !this.#process.placement) return;
      threads = this.#process.freeThreads();
      this.#tell("useThreads", threads);
    };
    adjust();
    const timer = setInterval(adjust, THREAD_CHECK_MS);
    return work().finally(() => clearInterval(timer));
  }

  /** Steers the request that is running. This fails only with the process, and then so does that request. */
  #tell<Name extends "finish" | "useThreads">(method: Name, input: Parameters<ChatApi[Name]>[0]): void {
    this.#process.child.request(method, input).catch(() => {});
  }

  async #using<Result>(work: (placement: Placement) => Promise<Result>): Promise<Result> {
    this.#users++;
    clearTimeout(this.#idleTimer);
    try {
      const placement = await this.#process.load();
      this.#failure = undefined;
      return await work(placement);
    } catch (error) {
      const { code, message } = toFailure(error);
      if (!NO_FAULT_OF_THE_MODEL.includes(code)) this.#failure = message;
      this.#services.changes.announce("models");
      throw error;
    } finally {
      this.#users--;
      this.#sleepWhenIdle();
    }
  }

  #sleepWhenIdle(): void {
    const { placement } = this.#process;
    if (this.#users > 0 || !placement) return;
    const { idleMinutes, useGpu } = this.#services.settings.get();
    clearTimeout(this.#idleTimer);
    this.#idleTimer = setTimeout(
      () => void this.sleep(),
      useGpu === placement.useGpu ? idleMinutes * 60_000 : 0,
    ).unref();
  }
}
