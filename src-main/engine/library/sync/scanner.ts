import { setImmediate as nextTurn } from "node:timers/promises";
import { toFailure } from "../../../../src-shared/errors.ts";
import { Turns } from "../../support/turns.ts";
import type { LibraryState } from "../library-state.ts";
import type { SourceRow } from "../records/source-records.ts";
import { realPath } from "./paths.ts";
import type { Entry, Finding, WalkRequest } from "./walk.ts";

/** Past so many changed paths, looking at everything is as quick. */
const MOST_CHANGES = 5000;
const SILENCE_MS = 60_000;

export interface ScanListener {
  onStart(source: SourceRow): Promise<void>;
  /** Some files may be waiting now. */
  onFound(): void;
  onScanned(source: SourceRow): Promise<void>;
}

/** Brings the records of a library's files into line with the disk. */
export class Scanner {
  readonly #library: LibraryState;
  readonly #listener: ScanListener;
  /** By the source's path: where to look, or nothing for everywhere. */
  readonly #wanted = new Map<string, Set<string> | undefined>();
  readonly #turns = new Turns();

  constructor(library: LibraryState, listener: ScanListener) {
    this.#library = library;
    this.#listener = listener;
  }

  want(source: string, changed?: Iterable<string>): void {
    const earlier = this.#wanted.has(source) ? this.#wanted.get(source) : new Set<string>();
    if (earlier && changed) for (const path of changed) earlier.add(path);
    this.#wanted.set(source, earlier && changed && earlier.size <= MOST_CHANGES ? earlier : undefined);
  }

  async run(signal: AbortSignal): Promise<void> {
    // A source goes ahead of any that it lies in, to take its files over before that one lets go of them.
    while (this.#wanted.size > 0) {
      const path = [...this.#wanted.keys()].reduce((a, b) => (b.length > a.length ? b : a));
      const changed = this.#wanted.get(path);
      this.#wanted.delete(path);
      try {
        await this.#turns.take(() => this.#scan(path, changed, signal));
      } catch (error) {
        this.want(path);
        throw error;
      }
    }
  }

  /** Its files stay in the library only where another source holds them too. */
  remove(source: SourceRow): Promise<void> {
    const { sources, shared } = this.#library;
    return this.#turns.take(async () => {
      const outer = this.#outerOf(source);
      if (outer) {
        sources.handOver(source, outer, source.path);
        this.want(outer.path);
      }
      await shared.sql.inSlices(sources.remove(source), () => this.#library.filesChanged());
    });
  }

  #outerOf(source: SourceRow): SourceRow | undefined {
    return source.kind === "uploads" ? undefined : this.#library.sources.above(source.path);
  }

  async #scan(path: string, changed: Set<string> | undefined, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    const { sources, files, links, info, shared } = this.#library;
    const source = sources.find(path);
    if (!source) return;
    shared.walkers.warm(1, (walker) => walker.request("start", undefined));
    let known = sources.folders(source.id);
    const outer = known.length === 0 && this.#outerOf(source);
    if (outer) {
      sources.handOver(outer, source, path);
      known = sources.folders(source.id);
    }
    await this.#listener.onStart(source);
    const request: WalkRequest = {
      root: path,
      kind: source.kind === "file" ? "file" : "folder",
      ignore: source.kind === "uploads" ? [] : info.ignore,
      gitignore: source.gitignore === 1,
      skip: sources.pathsInside(source),
      forbidden: [shared.folders.home, shared.folders.models].map(realPath),
      known,
      followed: links.followedBy(source.id),
      changed: changed && [...changed],
    };
    try {
      await this.#walk(source, request, signal);
    } catch (error) {
      // The walk hung, as it can on a network drive that has gone.
      if (toFailure(error).code !== "timeout") throw error;
      sources.markOffline(source.id, path);
      this.#library.filesChanged();
    }
    if (!changed) links.stopAdopting(source.id);
    if (!changed && files.retryUnreadable(source.id) > 0) this.#library.filesChanged();
    await this.#listener.onScanned(source);
  }

  #walk(source: SourceRow, request: WalkRequest, signal: AbortSignal): Promise<void> {
    const { sql, walkers } = this.#library.shared;
    return walkers.use(async (worker) => {
      const listing: Entry[] = [];
      let applied: Promise<unknown> = Promise.resolve();
      const failures: unknown[] = [];
      const apply = async (findings: Finding[]): Promise<void> => {
        if (failures.length > 0 || findings.length === 0) return;
        // Findings that arrive together would otherwise be applied in one turn, however many they are.
        await nextTurn();
        await sql.inSlices(this.#apply(source, findings, listing), () => {
          this.#library.filesChanged();
          signal.throwIfAborted();
        });
        this.#listener.onFound();
      };
      const onEvent = (findings: Finding[]): void => {
        applied = applied.then(() => apply(findings)).catch((error: unknown) => failures.push(error));
      };
      await worker.request("scan", request, { signal, onEvent, silenceMs: SILENCE_MS }).finally(() => applied);
      if (failures.length > 0) throw failures[0];
    });
  }

  *#apply(source: SourceRow, findings: Finding[], listing: Entry[]): Generator<void> {
    const { sources, files, links, known } = this.#library;
    for (const finding of findings) {
      if (finding.type === "entries") listing.push(...finding.entries);
      else if (finding.type === "listed") {
        // The digest comes last, so that a folder that was left half done is looked at again.
        const folder = sources.saveFolder(source.id, { ...finding.folder, digest: "" });
        yield* files.match(folder, listing.splice(0));
        links.match(folder, finding.links);
        sources.saveFolder(source.id, finding.folder);
      } else if (finding.type === "gone") {
        // If it has only been renamed, its id leads a filter from the old name to the new one.
        if (finding.isOutermost) known.ofFolder(finding.path);
        yield* sources.removeFolder(source.id, finding.path);
      } else sources.markOffline(source.id, finding.path);
    }
  }
}
