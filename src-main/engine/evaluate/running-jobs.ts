import type { JobState } from "../../../src-shared/contract/evaluate.ts";
import { FootnoteError, toFailure } from "../../../src-shared/errors.ts";
import type { Changes } from "../support/changes.ts";
import { unlessStopped } from "../support/unless-stopped.ts";
import type { Reporter } from "./reporter.ts";

interface Running {
  controller: AbortController;
  progress: NonNullable<JobState["progress"]>;
  ended?: Promise<unknown>;
}

/** Each library's long call. Two at once would spoil each other's timings. */
export class RunningJobs {
  readonly #changes: Changes;
  readonly #running = new Map<number, Running>();
  /** Of a job whose caller had left. */
  readonly #failures = new Map<number, string>();

  constructor(changes: Changes) {
    this.#changes = changes;
  }

  /** With `detach` it goes on if its caller leaves, as a page does when it is reloaded. */
  run<Result>(
    library: number,
    caller: Reporter,
    detach: boolean | undefined,
    work: (reporter: Reporter) => Promise<Result>,
  ): Promise<Result> {
    if (this.#running.has(library))
      throw new FootnoteError("busy", "This library is being evaluated already. Wait for that, or stop it.");
    const running: Running = { controller: new AbortController(), progress: { label: "Starting", done: 0, total: 1 } };
    const signal = AbortSignal.any([running.controller.signal, ...(detach ? [] : [caller.signal])]);
    const emit: Reporter["emit"] = (progress) => {
      const { label, done, total } = progress;
      running.progress = { label, done, total };
      this.#changes.announce("evaluation");
      if (!caller.signal.aborted) caller.emit(progress);
    };
    this.#running.set(library, running);
    this.#failures.delete(library);
    this.#changes.announce("evaluation");
    const result = work({ signal, emit }).finally(() => {
      this.#running.delete(library);
      this.#changes.announce("evaluation");
    });
    running.ended = result.catch((error: unknown) => {
      if (caller.signal.aborted && !signal.aborted) this.#failures.set(library, toFailure(error).message);
    });
    return detach ? unlessStopped(result, caller.signal) : result;
  }

  state(library: number): JobState {
    return { progress: this.#running.get(library)?.progress, failure: this.#failures.get(library) };
  }

  async stop(library: number): Promise<void> {
    const running = this.#running.get(library);
    running?.controller.abort();
    await running?.ended;
  }

  async close(): Promise<void> {
    await Promise.all([...this.#running.keys()].map((library) => this.stop(library)));
  }
}
