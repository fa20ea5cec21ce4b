import fs from "node:fs";
import path from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import ignore, { type Ignore } from "ignore";
import { errorFields } from "../../support/log.ts";
import type { LibraryState } from "../library-state.ts";
import type { SourceRow } from "../records/source-records.ts";
import { GITIGNORE } from "./gitignore.ts";
import { decodeName, diskPath, isWithin } from "./paths.ts";

/** A file that is being written, or saved by a rename, is left until the events have stopped for so long. */
const QUIET_MS = 300;
const LONGEST_WAIT_MS = 5000;
/** No event tells of a drive that is plugged in or pulled out. */
const DRIVE_CHECK_MS = 3000;
/** Nor of changes that another machine makes on a network drive. */
const RESCAN_MS = 10 * 60_000;
const UNWATCHED_RESCAN_MS = 30_000;
const MISSING = "missing";
const WATCHES_PER_TURN = 200;
/** Linux watches a folder at a time. Node's recursive watch there would also enter all that the rules leave out. */
const WATCHES_TREES = process.platform !== "linux";

interface Watched {
  source: SourceRow;
  watches: Map<string, fs.FSWatcher>;
  /** Tells the folder from another in its place, or from none. */
  identity?: string;
  isChecking: boolean;
  isIncomplete: boolean;
  lastScan: number;
}

function watchedFolder({ kind, path: root }: SourceRow): string {
  return kind === "file" ? path.dirname(root) : root;
}

function identityOf(folder: string): Promise<string> {
  return fs.promises.stat(diskPath(folder)).then(
    ({ dev, ino, mode }) => `${dev}:${ino}:${mode}`,
    () => MISSING,
  );
}

/** Says where in a library's sources to look again. The scan decides what has happened there. */
export class Watcher {
  readonly #library: LibraryState;
  readonly #look: (source: string, changed?: Iterable<string>) => void;
  readonly #watched = new Map<string, Watched>();
  readonly #gathered = new Map<string, Set<string>>();
  readonly #poll = setInterval(() => this.#checkDrives(), DRIVE_CHECK_MS).unref();
  #rules?: { of: readonly string[]; matcher: Ignore };
  #gathering?: { since: number; timer: NodeJS.Timeout };
  #isClosed = false;

  constructor(library: LibraryState, look: (source: string, changed?: Iterable<string>) => void) {
    this.#library = library;
    this.#look = look;
  }

  /** Whether it has heard of changes that it has not passed on yet. */
  get isGathering(): boolean {
    return this.#gathering !== undefined;
  }

  /** Watches the source's folders as they are recorded now. Returns those that were not watched before. */
  async follow(source: SourceRow): Promise<string[]> {
    if (source.kind === "uploads" || this.#isClosed) return [];
    const watched: Watched = this.#watched.get(source.path) ?? {
      source,
      watches: new Map(),
      isChecking: false,
      isIncomplete: false,
      lastScan: Date.now(),
    };
    this.#watched.set(source.path, watched);
    watched.identity ??= await identityOf(watchedFolder(source));
    if (this.#watched.get(source.path) !== watched) return [];
    const inner = WATCHES_TREES || source.kind === "file" ? [] : this.#library.sources.folders(source.id);
    const folders = new Set([watchedFolder(source), ...inner.map((folder) => folder.path)]);
    for (const folder of watched.watches.keys()) if (!folders.has(folder)) this.#drop(watched, folder);
    const added: string[] = [];
    for (const folder of folders) {
      if (watched.watches.has(folder) || !this.#watch(watched, folder)) continue;
      if (added.push(folder) % WATCHES_PER_TURN === 0) await nextTurn();
      if (this.#watched.get(source.path) !== watched) return [];
    }
    return added;
  }

  forget(source: string): void {
    for (const watch of this.#watched.get(source)?.watches.values() ?? []) watch.close();
    this.#watched.delete(source);
  }

  close(): void {
    this.#isClosed = true;
    clearInterval(this.#poll);
    clearTimeout(this.#gathering?.timer);
    for (const source of this.#watched.keys()) this.forget(source);
  }

  #watch(watched: Watched, folder: string): boolean {
    const recursive = WATCHES_TREES && watched.source.kind === "folder";
    try {
      const watch = fs.watch(diskPath(folder), { recursive, persistent: false, encoding: "buffer" }, (_, name) =>
        this.#heard(watched, folder, name ? decodeName(name) : ""),
      );
      watch.on("error", () => this.#heard(watched, folder, ""));
      watched.watches.set(folder, watch);
      return true;
    } catch (error) {
      // The system's limit on watches is reached, or the folder is out of reach. Scans stand in.
      const isGone = (error as NodeJS.ErrnoException).code === "ENOENT";
      if (!isGone && !watched.isIncomplete) this.#library.shared.log.warn("watch-failed", errorFields(error));
      watched.isIncomplete ||= !isGone;
      return false;
    }
  }

  #drop({ watches }: Watched, folder: string): void {
    watches.get(folder)?.close();
    watches.delete(folder);
  }

  /** A watch follows its folder, not the path, so those at and under a path that has changed are made anew. */
  #dropUnder(watched: Watched, changed: string): void {
    if (!watched.watches.has(changed)) return;
    for (const folder of watched.watches.keys()) if (isWithin(changed, folder)) this.#drop(watched, folder);
  }

  #heard(watched: Watched, folder: string, name: string): void {
    const { source } = watched;
    const changed = path.join(folder, name);
    // An event about the watched folder itself comes under that folder's own name.
    if (name === "" || name === path.basename(folder)) {
      this.#dropUnder(watched, folder);
      this.#gather(source, folder);
    } else if (source.kind === "file" ? changed === source.path : !this.#isLeftOut(source, changed)) {
      this.#dropUnder(watched, changed);
      this.#gather(source, changed);
    }
  }

  #isLeftOut(source: SourceRow, changed: string): boolean {
    const { info, shared } = this.#library;
    if (path.basename(changed) === GITIGNORE && !isWithin(shared.folders.home, changed)) return false;
    if (this.#rules?.of !== info.ignore) {
      this.#rules = { of: info.ignore, matcher: ignore({ allowRelativePaths: true }).add(info.ignore) };
    }
    const relative = path.relative(source.path, changed).split(path.sep).join("/");
    const { matcher } = this.#rules;
    return isWithin(shared.folders.home, changed) || (matcher.ignores(relative) && matcher.ignores(`${relative}/`));
  }

  #gather(source: SourceRow, changed: string): void {
    this.#gathered.set(source.path, (this.#gathered.get(source.path) ?? new Set<string>()).add(changed));
    this.#gathering ??= { since: Date.now(), timer: setTimeout(() => this.#passOn(), QUIET_MS).unref() };
    if (Date.now() - this.#gathering.since < LONGEST_WAIT_MS) this.#gathering.timer.refresh();
  }

  #passOn(): void {
    this.#gathering = undefined;
    // The matcher remembers every path that it is asked about.
    this.#rules = undefined;
    for (const [source, changed] of this.#gathered) this.#look(source, changed);
    this.#gathered.clear();
  }

  #checkDrives(): void {
    for (const watched of this.#watched.values()) if (!watched.isChecking) void this.#checkDrive(watched);
  }

  async #checkDrive(watched: Watched): Promise<void> {
    watched.isChecking = true;
    const root = watchedFolder(watched.source);
    const identity = await identityOf(root);
    watched.isChecking = false;
    const isDue = Date.now() - watched.lastScan > (watched.isIncomplete ? UNWATCHED_RESCAN_MS : RESCAN_MS);
    // It has gone and come back since the last check.
    const isBack = identity !== MISSING && !watched.watches.has(root) && !watched.isIncomplete;
    if (this.#isClosed || (identity === watched.identity && !isDue && !isBack)) return;
    if (identity !== watched.identity) for (const folder of watched.watches.keys()) this.#drop(watched, folder);
    Object.assign(watched, { identity, lastScan: Date.now(), isIncomplete: false });
    this.#look(watched.source.path);
  }
}
