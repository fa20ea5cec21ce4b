import type { IndexedFile, Library } from "../library/types.ts";
import { distinctBy } from "../support/lists.ts";
import { type Member, memberOf } from "./member.ts";
import type { Sketch } from "./sketch.ts";

/** A key that more documents have than this is a common phrase or name, and says little alone. */
const RARE = 12;
/** For each document that is wanted, so many under each key are looked at. */
const DEPTH = 4;

export interface Reach {
  /** How many documents are compared. */
  most: number;
  /** Whether they must share a rare key, or two. */
  isStrict?: boolean;
}

/** Finds documents by the keys of their sketches, and reads each once. */
export class Neighbours {
  readonly #library: Library;
  readonly #sketches = new Map<number, Sketch | undefined>();
  readonly #members = new Map<number, Member | undefined>();

  constructor(library: Library) {
    this.#library = library;
  }

  /** How many sketches it holds. */
  get size(): number {
    return this.#sketches.size;
  }

  sketchOf({ content }: IndexedFile): Sketch | undefined {
    this.#load([content]);
    return this.#sketches.get(content);
  }

  /** Of the other documents that share most of these keys, those that pass the test and have a file. */
  near(
    own: IndexedFile,
    keys: readonly number[],
    { most, isStrict }: Reach,
    test: (sketch: Sketch) => boolean,
  ): Member[] {
    const votes = new Map<number, number>();
    for (const contents of this.#library.contentsByKey(keys, most * DEPTH)) {
      const weight = contents.length <= RARE ? 2 : 1 + 1 / contents.length;
      for (const content of contents) votes.set(content, (votes.get(content) ?? 0) + weight);
    }
    votes.delete(own.content);
    const nearest = [...votes]
      .filter(([, count]) => count >= (isStrict ? 2 : 1))
      .sort(([, a], [, b]) => b - a)
      .slice(0, most)
      .map(([content]) => content);
    this.#load(nearest);
    const passed = nearest.filter((content) => {
      const sketch = this.#sketches.get(content);
      return sketch && test(sketch);
    });
    this.#loadFiles(passed.filter((content) => !this.#members.has(content)));
    return passed.flatMap((content) => this.#members.get(content) ?? []);
  }

  #load(contents: readonly number[]): void {
    const missing = contents.filter((content) => !this.#sketches.has(content));
    if (missing.length === 0) return;
    const found = this.#library.sketches(missing);
    for (const content of missing) this.#sketches.set(content, found.get(content));
  }

  #loadFiles(contents: readonly number[]): void {
    if (contents.length === 0) return;
    for (const content of contents) this.#members.set(content, undefined);
    for (const file of distinctBy(this.#library.filesWith(contents), ({ content }) => content)) {
      const sketch = this.#sketches.get(file.content);
      this.#members.set(file.content, sketch && memberOf(file, sketch));
    }
  }
}
