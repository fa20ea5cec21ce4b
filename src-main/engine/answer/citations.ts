import path from "node:path";
import type { Citation } from "../../../src-shared/contract/answer.ts";
import { Location, type SearchResult } from "../../../src-shared/contract/search.ts";
import { blockOffsets, type Document } from "../../../src-shared/document.ts";
import type { Library } from "../library/types.ts";

/** `[start, end)` in the text of one of an answer's sources. */
export interface Excerpt {
  source: number;
  start: number;
  end: number;
}

/** What holds for all of a passage without being said in it. */
export function contextOf({ path: file, title, headings, columns = [], sheet = "" }: SearchResult): string {
  return [path.parse(file).name, title, sheet, ...headings, ...columns].join("\n");
}

/** "Item: Bolts; Price: 4" for a row, whose cells mean little without their columns. */
export function readable(text: string, columns: readonly string[] = []): string {
  const cells = text.split("|").map((cell) => cell.trim());
  // A row of a PDF, or a very sparse one, leaves out its empty cells, and then can't be matched to its columns.
  if (cells.length < 2 || cells.length !== columns.length) return text;
  return cells.flatMap((cell, at) => (cell ? [[columns[at], cell].filter(Boolean).join(": ")] : [])).join("; ");
}

/** Turns excerpts of an answer's sources into places in their documents. */
export class Citations {
  readonly #library: Library;
  readonly #sources: readonly SearchResult[];
  readonly #documents = new Map<string, Promise<Document> | undefined>();

  constructor(library: Library, sources: readonly SearchResult[]) {
    this.#library = library;
    this.#sources = sources;
  }

  async of(excerpts: readonly Excerpt[]): Promise<Citation[]> {
    const citations: Citation[] = [];
    for (const { source, start, end } of excerpts) {
      const passage = this.#sources[source];
      if (!passage) continue;
      const place = { ...Location.parse(passage), start: passage.start + start, end: passage.start + end };
      if (place.row !== undefined && passage.text.slice(0, start).includes("\n")) place.row = await this.#rowAt(place);
      citations.push({ ...place, quote: passage.text.slice(start, end) });
    }
    return citations;
  }

  /** Counting lines would not do: empty rows are left out of the text, and a cell can hold several lines. */
  async #rowAt({ path: file, version, start, row }: Location): Promise<number | undefined> {
    if (!this.#documents.has(file)) {
      const indexed = this.#library.files({ paths: [file] }).find((each) => each.version === version);
      this.#documents.set(file, indexed && this.#library.document(indexed));
    }
    const blocks = (await this.#documents.get(file))?.blocks ?? [];
    return blocks[blockOffsets(blocks).findLastIndex((offset) => offset <= start)]?.row ?? row;
  }
}
