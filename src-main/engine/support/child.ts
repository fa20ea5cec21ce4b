import { type ChildProcess, fork } from "node:child_process";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { FootnoteError, fromFailure } from "../../../src-shared/errors.ts";
import type { FromChild, Methods, ToChild } from "./child-side.ts";
import type { Log } from "./log.ts";

const MAX_CRASHES_IN_A_ROW = 5;
const PAUSE_AFTER_CRASHES_MS = 30_000;
/** Lower than this, and steady searching would starve indexing. Windows has only a few levels, and 10 is the next. */
const BACKGROUND_NICENESS = process.platform === "win32" ? 10 : 4;
const STDERR_TAIL_LENGTH = 2000;

export interface ChildOptions {
  /** Names the process in messages: "The reader". */
  name: string;
  /** From `workerFile`. */
  file: string;
  log: Log;
  env?: Record<string, string>;
  heapMegabytes?: number;
  /** The program that runs it, if not this one. */
  execPath?: string;
  /** Lowers its priority, so that it gives way to the window and to answers. */
  background?: boolean;
  /** Restart it however often it dies, because each death is the fault of one input. */
  restartAlways?: boolean;
}

export interface RequestOptions<Event> {
  /** Rejects at once, and tells the method to stop. */
  signal?: AbortSignal;
  /** Kills the process if it sends nothing about this request for so long. */
  silenceMs?: number;
  onEvent?: (event: Event) => void;
}

interface Pending {
  receive(message: FromChild): void;
  fail(error: Error): void;
}

/** A child's death, with its last words for a caller that can tell causes apart. They may quote a file, so are never logged. */
export class ChildCrash extends FootnoteError {
  readonly stderr: string;

  constructor(message: string, stderr: string) {
    super("crashed", message);
    this.stderr = stderr;
  }
}

/** The worker beside a module: TypeScript in a checkout's tests, JavaScript once built. */
export function workerFile(moduleUrl: string, name: string): string {
  const modulePath = fileURLToPath(moduleUrl);
  return path.join(path.dirname(modulePath), name + path.extname(modulePath));
}

/** A process that starts at its first request, and again at the first one after it has died or been stopped. */
export class Child<Api extends Methods<Api>> {
  readonly #options: ChildOptions;
  #running?: { process: ChildProcess; pending: Map<number, Pending>; ended: Promise<void> };
  #nextId = 0;
  #crashesInARow = 0;
  #lastCrash = 0;

  constructor(options: ChildOptions) {
    this.#options = options;
  }

  get pid(): number | undefined {
    return this.#running?.process.pid;
  }

  request<Name extends keyof Api & string, Event = never>(
    method: Name,
    input: Parameters<Api[Name]>[0],
    { signal, silenceMs, onEvent }: RequestOptions<Event> = {},
  ): Promise<Awaited<ReturnType<Api[Name]>>> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      this.#running ??= this.#start();
      const { process, pending } = this.#running;
      const id = this.#nextId++;
      // A failed send means that the process is gone, which its exit reports.
      const send = (message: ToChild): void => void process.send(message, () => {});
      const finish = (): void => {
        pending.delete(id);
        clearTimeout(watchdog);
        signal?.removeEventListener("abort", cancel);
      };
      const fail = (error: Error): void => {
        finish();
        reject(error);
      };
      const cancel = (): void => {
        send({ id, cancel: true });
        fail(new FootnoteError("cancelled", "Stopped."));
      };
      const giveUp = (): void => {
        fail(new FootnoteError("timeout", `${this.#options.name} stopped responding and was restarted. Try again.`));
        void this.stop();
      };
      const watchdog = silenceMs === undefined ? undefined : setTimeout(giveUp, silenceMs);
      const receive = (message: FromChild): void => {
        if ("event" in message) {
          watchdog?.refresh();
          onEvent?.(message.event as Event);
        } else if ("error" in message) {
          fail(fromFailure(message.error));
        } else {
          this.#crashesInARow = 0;
          finish();
          resolve(message.value as Awaited<ReturnType<Api[Name]>>);
        }
      };
      pending.set(id, { receive, fail });
      signal?.addEventListener("abort", cancel, { once: true });
      send({ id, method, input });
    });
  }

  /** Ends the process and frees its memory. What it was doing is cancelled. */
  async stop(): Promise<void> {
    const running = this.#running;
    if (!running) return;
    this.#running = undefined;
    for (const request of [...running.pending.values()]) request.fail(new FootnoteError("cancelled", "Stopped."));
    running.process.kill("SIGKILL");
    await running.ended;
  }

  #start(): { process: ChildProcess; pending: Map<number, Pending>; ended: Promise<void> } {
    const { name, file, log, env, heapMegabytes, execPath, background, restartAlways } = this.#options;
    const givenUp =
      this.#crashesInARow >= MAX_CRASHES_IN_A_ROW && Date.now() - this.#lastCrash < PAUSE_AFTER_CRASHES_MS;
    if (givenUp && !restartAlways) {
      throw new FootnoteError(
        "crashed",
        `${name} keeps stopping. Close other programs to free memory, then try again.`,
      );
    }
    const child = fork(file, [], {
      execPath,
      // Two versions of V8 may not read each other's format.
      serialization: execPath && execPath !== process.execPath ? "json" : "advanced",
      // Native libraries print to stdout, which the CLI keeps for results.
      stdio: ["ignore", "ignore", "pipe", "ipc"],
      execArgv: heapMegabytes ? [`--max-old-space-size=${heapMegabytes}`] : [],
      env: { ...process.env, ELECTRON_RUN_AS_NODE: "1", ORT_DISABLE_TELEMETRY: "1", ...env },
    });
    if (background && child.pid) lowerPriority(child.pid);
    const pending = new Map<number, Pending>();
    let stderr = "";
    child.stderr?.on("data", (chunk: Buffer) => {
      stderr = (stderr + chunk.toString()).slice(-STDERR_TAIL_LENGTH);
      if (process.env.FOOTNOTE_DEBUG) process.stderr.write(chunk);
    });
    child.on("message", (message: FromChild) => pending.get(message.id)?.receive(message));
    const ended = new Promise<void>((resolve) => {
      const end = (cause: string): void => {
        resolve();
        if (this.#running?.process !== child) return;
        this.#running = undefined;
        this.#crashesInARow++;
        this.#lastCrash = Date.now();
        log.warn("child-died", { name, cause });
        const crash = new ChildCrash(`${name} stopped unexpectedly (${cause}). Try again.`, stderr);
        for (const request of [...pending.values()]) request.fail(crash);
      };
      child.once("close", (code, signal) => end(signal ?? `exit code ${code}`));
      child.on("error", (error) => end(error.message));
    });
    return { process: child, pending, ended };
  }
}

function lowerPriority(pid: number): void {
  try {
    os.setPriority(pid, BACKGROUND_NICENESS);
  } catch {
    // It is lower already, or the process has ended.
  }
}
