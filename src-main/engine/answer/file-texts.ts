import type { Citation } from "../../../src-shared/contract/answer.ts";
import { Location } from "../../../src-shared/contract/search.ts";
import type { Document } from "../../../src-shared/document.ts";
import { blockOffsets } from "../../../src-shared/document-text.ts";
import { passageId } from "../library/passage-id.ts";
import type { IndexedFile, Library, StoredPassage } from "../library/types.ts";
import type { FoundPassage } from "../search/types.ts";
import type { Range } from "../text/ranges.ts";
import { type Excerpt, rangeOf, textOf } from "./excerpt.ts";
import { isInTableFile } from "./rows.ts";

/** How many passages are looked at to narrow down where an offset lies. */
const PROBES = 64;

function asSource(passage: StoredPassage, { path, title, version }: IndexedFile): FoundPassage {
  const { id: _id, content: _content, ordinal: _ordinal, ...shown } = passage;
  return { ...shown, path, title, version, score: 0, scores: {}, matches: [] };
}

function evenly(from: number, to: number, most: number): number[] {
  const length = Math.min(most, to - from);
  return Array.from({ length }, (_, at) => from + Math.floor((at * (to - from)) / length));
}

/** The library's stored text, as one answer needs it. Nothing is fetched twice. */
export class FileTexts {
  readonly #library: Library;
  readonly #files = new Map<string, IndexedFile | undefined>();
  readonly #passages = new Map<number, StoredPassage>();
  readonly #documents = new Map<number, Promise<Document>>();

  constructor(library: Library) {
    this.#library = library;
  }

  /** Nothing, if the file has changed or gone since the passage was read. */
  fileOf({ path, version }: Location): IndexedFile | undefined {
    if (!this.#files.has(path)) this.#files.set(path, this.#library.files({ paths: [path] })[0]);
    const file = this.#files.get(path);
    return file?.version === version ? file : undefined;
  }

  document(file: IndexedFile): Promise<Document> {
    const document = this.#documents.get(file.content) ?? this.#library.document(file);
    this.#documents.set(file.content, document);
    return document;
  }

  /** In characters. */
  async lengths(files: readonly IndexedFile[]): Promise<number[]> {
    const lastIds = files.map(({ content, passages }) => passageId(content, passages - 1));
    await this.#fetch(lastIds);
    return lastIds.map((id) => this.#passages.get(id)?.end ?? 0);
  }

  /** Each file's passages in order. Of a file with more than `most`, that many at even intervals. */
  async passages(files: readonly IndexedFile[], most: number = Number.POSITIVE_INFINITY): Promise<FoundPassage[][]> {
    const ids = (file: IndexedFile): number[] =>
      evenly(0, file.passages, most).map((at) => passageId(file.content, at));
    await this.#fetch(files.flatMap(ids));
    return files.map((file) => this.#fetched(ids(file)).map((passage) => asSource(passage, file)));
  }

  /** The passages that reach into a stretch of a file. */
  async passagesIn(file: IndexedFile, { start, end }: Range, most: number): Promise<FoundPassage[]> {
    const [first, last] = [await this.#ordinalAt(file, start), await this.#ordinalAt(file, end - 1)];
    const ids = evenly(first, last + 1, most).map((at) => passageId(file.content, at));
    await this.#fetch(ids);
    return this.#fetched(ids)
      .filter((passage) => passage.end > start && passage.start < end)
      .map((passage) => asSource(passage, file));
  }

  /** The passage that each place starts in, unless its file has changed. */
  async passagesAt(places: readonly Location[]): Promise<FoundPassage[]> {
    const found = places.map((place) => {
      const file = this.fileOf(place);
      return file ? this.passagesIn(file, { start: place.start, end: place.start + 1 }, 1) : [];
    });
    return (await Promise.all(found)).flat();
  }

  /** What some citations quote, as far as it lies in the passage that each starts in. */
  async excerptsAt(places: readonly Location[]): Promise<Excerpt[]> {
    const found = places.map(async (place) =>
      (await this.passagesAt([place])).map((passage) => ({
        passage,
        start: place.start - passage.start,
        end: Math.min(place.end, passage.end) - passage.start,
      })),
    );
    return (await Promise.all(found)).flat();
  }

  /** An excerpt as a place in its document. */
  async cite(excerpt: Excerpt): Promise<Citation> {
    const { passage, start } = excerpt;
    const place = { ...Location.parse(passage), ...rangeOf(excerpt) };
    const mayDiffer = isInTableFile(place) || place.time !== undefined || /\.(?:eml|msg)$/i.test(passage.path);
    const file = mayDiffer && passage.text.slice(0, start).includes("\n") && this.fileOf(passage);
    if (file) {
      // Counting lines would not do: empty rows are left out of the text, and a cell can hold several lines.
      const { blocks } = await this.document(file);
      const block = blocks[blockOffsets(blocks).findLastIndex((offset) => offset <= place.start)];
      for (const key of ["row", "time", "part"] as const)
        if (block?.[key] !== undefined) Object.assign(place, { [key]: block[key] });
    }
    return { ...place, quote: textOf(excerpt) };
  }

  citeAll(excerpts: readonly Excerpt[]): Promise<Citation[]> {
    return Promise.all(excerpts.map((excerpt) => this.cite(excerpt)));
  }

  /** The last passage that starts at or before an offset. */
  async #ordinalAt({ content, passages }: IndexedFile, offset: number): Promise<number> {
    let [from, to] = [0, passages];
    while (to - from > 1) {
      const ids = evenly(from, to, PROBES).map((at) => passageId(content, at));
      await this.#fetch(ids);
      const probes = this.#fetched(ids);
      if (probes.length < ids.length) break;
      to = probes.find(({ start, ordinal }) => start > offset && ordinal > from)?.ordinal ?? to;
      from = probes.findLast(({ start }) => start <= offset)?.ordinal ?? from;
    }
    return from;
  }

  #fetched(ids: readonly number[]): StoredPassage[] {
    return ids.flatMap((id) => this.#passages.get(id) ?? []);
  }

  async #fetch(ids: readonly number[]): Promise<void> {
    const missing = ids.filter((id) => id >= 0 && !this.#passages.has(id));
    for (const passage of await this.#library.index().passages(missing)) this.#passages.set(passage.id, passage);
  }
}
