import type { Comparison } from "../../../src-shared/contract/compare.ts";
import { passageId } from "../library/passage-id.ts";
import type { IndexedFile, Library } from "../library/types.ts";
import { LIMITS } from "../read/base/limits.ts";
import { Child, workerFile } from "../support/child.ts";
import type { Log } from "../support/log.ts";
import { Turns } from "../support/turns.ts";
import type { CompareMethods, StoredFile } from "./compare-worker.ts";
import { checkLength } from "./limits.ts";
import type { Both } from "./tokens.ts";

async function stored(library: Library, file: IndexedFile): Promise<StoredFile> {
  const { path, title, version, content, passages } = file;
  const [last] = await library.index().passages([passageId(content, Math.max(0, passages - 1))]);
  checkLength(path, last?.end ?? 0);
  return { file: { path, title, version }, documentFile: library.documentFile(file) };
}

/** Compares a library's files, one pair at a time, each in a process that ends with it. */
export class Comparer {
  readonly #log: Log;
  readonly #turns = new Turns();

  constructor(log: Log) {
    this.#log = log;
  }

  compare(library: Library, pair: Both<IndexedFile>, signal: AbortSignal, sideBySide?: boolean): Promise<Comparison> {
    return this.#run(library, pair, signal, (child, files) =>
      child.request("compare", { files, sideBySide }, { signal, silenceMs: LIMITS.silenceMs }),
    );
  }

  export(library: Library, pair: Both<IndexedFile>, signal: AbortSignal): ReturnType<CompareMethods["export"]> {
    return this.#run(library, pair, signal, (child, files) =>
      child.request("export", { files }, { signal, silenceMs: LIMITS.silenceMs }),
    );
  }

  async #run<Result>(
    library: Library,
    [before, after]: Both<IndexedFile>,
    signal: AbortSignal,
    work: (child: Child<CompareMethods>, files: Both<StoredFile>) => Promise<Result>,
  ): Promise<Result> {
    const files: Both<StoredFile> = [await stored(library, before), await stored(library, after)];
    const file = workerFile(import.meta.url, "compare-worker");
    const child = new Child<CompareMethods>({ name: "The comparison", file, log: this.#log });
    return this.#turns.take(() => work(child, files).finally(() => child.stop()), signal);
  }
}
