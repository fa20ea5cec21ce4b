import { sum } from "../../support/lists.ts";
import { contentOf } from "../passage-id.ts";
import type { TermRow, TermSearch } from "../types.ts";

interface Batch {
  ids: number[];
  /** Each row's terms between spaces, one row after another. */
  text: Buffer;
  /** Where each row begins in it, and where the last ends. */
  starts: Int32Array;
}

function rowAt({ starts }: Batch, offset: number, from: number): number {
  let row = from;
  while ((starts[row + 1] ?? Number.POSITIVE_INFINITY) <= offset) row++;
  return row;
}

function rowsWith(batch: Batch, term: Buffer): number[] {
  const rows: number[] = [];
  for (let at = batch.text.indexOf(term); at >= 0; at = batch.text.indexOf(term, batch.starts[(rows.at(-1) ?? 0) + 1]))
    rows.push(rowAt(batch, at, rows.at(-1) ?? 0));
  return rows;
}

/**
 * The terms of the passages that the keyword index does not cover yet. LanceDB would tokenise all of those for each
 * query, which takes seconds once they are thousands.
 */
export class Backlog {
  #batches: Batch[] = [];
  #size = 0;

  get size(): number {
    return this.#size;
  }

  add(rows: readonly { id: number; terms: string }[]): void {
    const starts = new Int32Array(rows.length + 1);
    for (const [at, { terms }] of rows.entries()) starts[at + 1] = (starts[at] ?? 0) + Buffer.byteLength(terms) + 2;
    const text = Buffer.from(rows.map(({ terms }) => ` ${terms} `).join(""));
    this.#batches.push({ ids: rows.map(({ id }) => id), text, starts });
    this.#size += rows.length;
  }

  /** Keeps at least the last so many rows. */
  keepLast(rows: number): void {
    while (this.#batches[0] && this.#size - this.#batches[0].ids.length >= rows)
      this.#size -= this.#batches.shift()?.ids.length ?? 0;
  }

  /** Those with the most and the rarest of the terms. */
  search({ terms, limit, contents, all }: TermSearch, isLeftOut: (content: number) => boolean): TermRow[] {
    const wanted = [...new Set(terms)].map((term) => Buffer.from(` ${term} `));
    const allowed = contents && new Set(contents);
    const mayShow = (id = 0): boolean => !isLeftOut(contentOf(id)) && (allowed?.has(contentOf(id)) ?? true);
    const batches = this.#batches.filter(({ ids }) => ids.some(mayShow));
    const found = wanted.map((term) => batches.map((batch) => rowsWith(batch, term)));
    const rarities = found.map((lists) =>
      Math.log(
        1 +
          this.#size /
            Math.max(
              1,
              sum(lists, ({ length }) => length),
            ),
      ),
    );
    const least = all ? sum(rarities, (rarity) => rarity) - 1e-6 : 1e-6;
    const hits = batches.flatMap((batch, at) => {
      const scores = new Float64Array(batch.ids.length);
      for (const [term, lists] of found.entries())
        for (const row of lists[at] ?? []) scores[row] = (scores[row] ?? 0) + (rarities[term] ?? 0);
      const rows = [...scores.keys()].filter((row) => (scores[row] ?? 0) >= least && mayShow(batch.ids[row]));
      return rows
        .sort((a, b) => (scores[b] ?? 0) - (scores[a] ?? 0))
        .slice(0, limit)
        .map((row) => ({ batch, row, score: scores[row] ?? 0 }));
    });
    return hits
      .sort((a, b) => b.score - a.score)
      .slice(0, limit)
      .map(({ batch: { ids, text, starts }, row }) => {
        const id = ids[row] ?? 0;
        return {
          id,
          content: contentOf(id),
          terms: text
            .toString("utf8", starts[row], starts[row + 1])
            .trim()
            .split(" "),
        };
      });
  }
}
