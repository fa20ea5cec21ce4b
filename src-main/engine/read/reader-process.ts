import { FootnoteError } from "../../../src-shared/errors.ts";
import { Child, ChildCrash, type ChildOptions, type RequestOptions } from "../support/child.ts";
import type { Methods } from "../support/child-side.ts";
import { LIMITS } from "./base/limits.ts";
import { MEMORY_CAP_VARIABLE } from "./memory-cap.ts";

const OUT_OF_MEMORY = /out of memory|allocation failed|bad_alloc|invalid (string|array|typed array) length/i;

export interface ReaderOptions extends Pick<ChildOptions, "file" | "log" | "background" | "execPath"> {
  limits?: Partial<Record<"silenceMs" | "heapMegabytes" | "memoryMegabytes", number>>;
}

/** Blames the file for what became of the process that was reading it. */
function toProblem(error: unknown): unknown {
  if (!(error instanceof FootnoteError)) return error;
  const problem = (code: "too-large" | "damaged", message: string): FootnoteError =>
    new FootnoteError(code, message, { cause: error });
  const lastWords = error instanceof ChildCrash ? error.stderr : error.code === "internal" ? error.message : "";
  if (OUT_OF_MEMORY.test(lastWords)) {
    return problem("too-large", "Reading this file takes more memory than is allowed. Split it into smaller files.");
  }
  if (error.code === "timeout") {
    return problem("too-large", "Reading this file took too long. Split it into smaller files, or save a new copy.");
  }
  if (error.code === "crashed") {
    return problem("damaged", "The reader crashed on this file, which may be damaged. Open it and save a new copy.");
  }
  return error;
}

/** A process that reads files within the limits on time and memory. Its worker file imports `readerMethods`. */
export class ReaderProcess<Api extends Methods<Api>> extends Child<Api> {
  readonly #silenceMs: number;

  constructor({ limits, ...options }: ReaderOptions) {
    const { silenceMs, heapMegabytes, memoryMegabytes } = { ...LIMITS, ...limits };
    const env = { [MEMORY_CAP_VARIABLE]: String(memoryMegabytes) };
    super({ ...options, name: "The reader", heapMegabytes, env, restartAlways: true });
    this.#silenceMs = silenceMs;
  }

  /** A crash fails every request in flight, so read one file at a time in each process. */
  override async request<Name extends keyof Api & string, Event = never>(
    method: Name,
    input: Parameters<Api[Name]>[0],
    options: RequestOptions<Event> = {},
  ): Promise<Awaited<ReturnType<Api[Name]>>> {
    try {
      return await super.request(method, input, { silenceMs: this.#silenceMs, ...options });
    } catch (error) {
      throw toProblem(error);
    }
  }
}
