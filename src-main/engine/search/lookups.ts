import type { Library } from "../library/types.ts";
import type { Models } from "../models/types.ts";
import { errorFields, type Log } from "../support/log.ts";
import type { Lookup } from "./lookup.ts";
import { type FileNames, indexFileNames } from "./naming/file-names.ts";
import { Snapshot } from "./snapshot.ts";
import { SAMPLE_SIZE, sampleVocabulary, type Vocabulary } from "./vocabulary.ts";

const QUICK_FILES = 2000;

/** What search keeps in memory about each library. */
export class Lookups {
  readonly #log: Log;
  readonly #models: Models;
  readonly #kept = new WeakMap<Library, { names: Snapshot<FileNames>; vocabulary: Snapshot<Vocabulary> }>();

  constructor(log: Log, models: Models) {
    this.#models = models;
    this.#log = log;
  }

  async of(library: Library): Promise<Lookup> {
    const onError = (error: unknown): void => this.#log.warn("lookup-not-refreshed", errorFields(error));
    const kept = this.#kept.get(library) ?? {
      names: new Snapshot<FileNames>(async (previous) => indexFileNames(await library.allFiles(), previous), onError),
      vocabulary: new Snapshot(() => sampleVocabulary(library), onError),
    };
    this.#kept.set(library, kept);
    const revision = library.filesRevision();
    const { documents, passages } = library.counts();
    const [names, vocabulary, commonWords] = await Promise.all([
      kept.names.get(revision, documents > QUICK_FILES),
      kept.vocabulary.get(revision, passages > SAMPLE_SIZE),
      this.#models.commonWords(),
    ]);
    return { library, index: library.index(), names, vocabulary, commonWords };
  }
}
