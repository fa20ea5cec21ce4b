import type { Table } from "@lancedb/lancedb";
import type { Table as ArrowTable } from "apache-arrow";
import { distinctBy } from "../../support/lists.ts";
import type { Ledger } from "../records/ledger.ts";
import type { PassageIndex, StoredPassage, TermRow, TermSearch } from "../types.ts";
import { Backlog } from "./backlog.ts";
import { explainFault } from "./faults.ts";
import { loadLance } from "./lance.ts";
import { type Connected, LedgerTable } from "./ledger-table.ts";
import type { IndexLocation } from "./location.ts";
import {
  columnOf,
  idFilter,
  idsOf,
  type PassageRow,
  passagesOf,
  passageTable,
  type VectorRow,
  vectorsOf,
  vectorTable,
} from "./rows.ts";
import { countUnindexed, lastRows, sampleTerms, searchTerms } from "./term-rows.ts";
import { createKeywordIndex, rewritePassages, tidyPassages, tidyVectors } from "./tidy-tables.ts";
import { partitionsOf, searchVectors } from "./vector-search.ts";

/** Encoding rows for LanceDB blocks this process. */
const ROWS_PER_WRITE = 2500;
/** During a long run the indexes are brought up to date at growing intervals, so that the total cost stays linear. */
const FEWEST_ROWS_BETWEEN_TIDYING = 20_000;
const GROWTH_BETWEEN_TIDYING = 0.2;
const MOST_ROWS_BETWEEN_TIDYING = 100_000;
/** Past so many rows outside the keyword index, they are searched in memory. */
const MOST_SCANNED_BY_LANCE = 100;
const MOST_HIDDEN_CONTENTS = 5000;

export type TextToEmbed = Pick<PassageRow, "id" | "key" | "embedText">;

function* inParts<Row>(rows: readonly Row[], encode: (part: Row[]) => ArrowTable): Generator<ArrowTable> {
  for (let start = 0; start < rows.length; start += ROWS_PER_WRITE)
    yield encode(rows.slice(start, start + ROWS_PER_WRITE));
}

/** One index in LanceDB. Passages and vectors have a table each, so that embedding a passage rewrites nothing. */
export class PassageStore implements PassageIndex {
  readonly #location: IndexLocation;
  readonly #ledger: Ledger;
  readonly #dimensions: () => number;
  readonly #passages: LedgerTable;
  readonly #vectors: LedgerTable;
  readonly #untidied = { passages: 0, embedded: 0 };
  /** Contents that have gone, whose vectors are still there to be used again. */
  #hidden: number[] = [];
  /** As of the last tidying, which is near enough. */
  #shape?: { partitions: number; rows: number };
  #backlog?: Promise<Backlog>;
  #connecting?: Promise<Connected>;

  constructor(location: IndexLocation, ledger: Ledger, dimensions: () => number) {
    this.#location = location;
    this.#ledger = ledger;
    this.#dimensions = dimensions;
    const shared = { ledger, connect: (): Promise<Connected> => this.#connect() };
    this.#passages = new LedgerTable({
      ...shared,
      name: "passages",
      column: "passages",
      create: async ({ connection, arrow, lance }) => {
        const table = await connection.createEmptyTable("passages", passageTable(arrow, []).schema);
        // Rows that the index does not cover yet are searched with its tokenizer, so it must be there from the start.
        await createKeywordIndex(table, lance);
        return table;
      },
    });
    this.#vectors = new LedgerTable({
      ...shared,
      name: "vectors",
      column: "embedded",
      create: ({ connection, arrow }) =>
        connection.createEmptyTable("vectors", vectorTable(arrow, [], dimensions()).schema),
    });
  }

  async nearest(
    vector: Float32Array,
    limit: number,
    contents?: readonly number[],
  ): Promise<{ id: number; score: number }[]> {
    // The query may have been embedded just before another embedder took over.
    if (this.#vectors.isEmpty() || contents?.length === 0 || limit < 1 || vector.length !== this.#dimensions())
      return [];
    const hidden = this.#hidden.length > 0 ? `content NOT IN (${this.#hidden.join(",")})` : undefined;
    const filter = contents ? `content IN (${contents.join(",")})` : hidden;
    return this.#vectors.read(async (table) => {
      this.#shape ??= { partitions: partitionsOf(await table.listIndices()), rows: await table.countRows() };
      const { partitions } = this.#shape;
      const rows = contents && partitions > 1 ? this.#ledger.embeddedIn(contents) : this.#shape.rows;
      return searchVectors(table, { vector, limit, filter, rows, partitions });
    });
  }

  async passages(ids: readonly number[]): Promise<StoredPassage[]> {
    if (this.#passages.isEmpty() || ids.length === 0) return [];
    const found = await this.#passages.read(async (table) =>
      passagesOf(await table.query().where(idFilter(ids)).select(["id", "text", "place"]).toArrow()),
    );
    const byId = new Map(found.map((passage) => [passage.id, passage]));
    return ids.flatMap((id) => byId.get(id) ?? []);
  }

  async vectors(ids: readonly number[]): Promise<Map<number, Float32Array>> {
    return ids.length === 0 ? new Map() : this.#vectorsWhere(idFilter(ids), "id", idsOf);
  }

  /** Vectors that were made for the same texts, whichever passages those were. */
  vectorsByKey(keys: readonly bigint[]): Promise<Map<bigint, Float32Array>> {
    return this.#vectorsWhere(`key IN (${keys.join(",")})`, "key", (found) => columnOf<bigint>(found, "key"));
  }

  async searchTerms(search: TermSearch): Promise<TermRow[]> {
    if (this.#passages.isEmpty() || search.terms.length === 0 || search.contents?.length === 0) return [];
    const backlog = await this.#openBacklog();
    const { arriving } = this.#passages;
    const recent =
      backlog.size > MOST_SCANNED_BY_LANCE
        ? backlog.search(search, (content) => arriving.includes(content))
        : undefined;
    const indexed = await this.#passages.read((table) => searchTerms(table, search, recent !== undefined), {
      lent: true,
    });
    return recent ? distinctBy([...indexed, ...recent], ({ id }) => id) : indexed;
  }

  async sampleTerms(size: number): Promise<TermRow[]> {
    return this.#passages.isEmpty()
      ? []
      : this.#passages.read((table) => sampleTerms(table, size, this.#passages.arriving));
  }

  withPassageTable<Result>(work: (table: Table | undefined) => Promise<Result>): Promise<Result> {
    return this.#passages.isEmpty() ? work(undefined) : this.#passages.read(work, { lent: true });
  }

  textsToEmbed(ids: readonly number[]): Promise<TextToEmbed[]> {
    return this.#passages.read(async (table) => {
      const found = await table.query().where(idFilter(ids)).select(["id", "key", "embed_text"]).toArrow();
      const [keys, texts] = [columnOf<bigint>(found, "key"), columnOf<string>(found, "embed_text")];
      return idsOf(found).map((id, row) => ({ id, key: keys[row] ?? 0n, embedText: texts[row] ?? "" }));
    });
  }

  /** Keeps contents that have gone from crowding the others out of `nearest`, until their vectors are swept. */
  hide(contents: readonly number[]): void {
    this.#hidden = [...this.#hidden, ...contents].slice(-MOST_HIDDEN_CONTENTS);
  }

  /** Opens both tables, which finds most damage and spares the first search the wait. */
  async check(): Promise<void> {
    for (const table of [this.#passages, this.#vectors]) if (!table.isEmpty()) await table.read(async () => {});
  }

  /** Gets ready for the first passages while they are still being read. */
  prepare(): Promise<void> {
    return this.#passages.read(async () => {});
  }

  async addPassages(rows: readonly PassageRow[], commit: () => void): Promise<void> {
    const backlog = await this.#openBacklog();
    await this.#passages.append(
      ({ arrow }) => inParts(rows, (part) => passageTable(arrow, part)),
      () => {
        backlog.add(rows);
        commit();
      },
    );
    if (this.#isDue("passages", rows.length)) await this.tidyPassages();
  }

  /** For a content with so many passages that others must not wait for them. */
  addManyPassages(content: number, batches: AsyncIterable<PassageRow[]>, commit: () => void): Promise<void> {
    const write = async (count: (rows: number) => void): Promise<void> => {
      for await (const rows of batches) await this.addPassages(rows, () => count(rows.length));
    };
    return this.#passages.receive(content, write, commit);
  }

  async addVectors(rows: readonly VectorRow[], commit: () => void): Promise<void> {
    const dimensions = this.#dimensions();
    await this.#vectors.append(({ arrow }) => inParts(rows, (part) => vectorTable(arrow, part, dimensions)), commit);
    // The vectors of contents that have gone stay for now, to be used again.
    if (this.#isDue("embedded", rows.length)) await this.tidyVectors({ sweep: false });
  }

  /** Returns whether anything changed. */
  async tidyPassages(): Promise<boolean> {
    this.#untidied.passages = 0;
    if (this.#passages.isEmpty()) return false;
    return this.#passages.maintain(async (upkeep) => {
      await tidyPassages(upkeep);
      await this.#trimBacklog(upkeep.table);
    });
  }

  /** Leaves nothing of deleted passages in the table's files. */
  async rewritePassages(): Promise<void> {
    await this.#passages.maintain(async ({ table, lance }) => {
      await rewritePassages(table, lance);
      await this.#trimBacklog(table);
    });
  }

  async tidyVectors({ sweep = true } = {}): Promise<boolean> {
    this.#untidied.embedded = 0;
    if (this.#vectors.isEmpty()) return false;
    const changed = await this.#vectors.maintain(tidyVectors, sweep);
    if (sweep) this.#hidden = [];
    this.#shape = undefined;
    return changed;
  }

  async close(): Promise<void> {
    await Promise.all([this.#passages.close(), this.#vectors.close()]);
    const [connected] = await Promise.allSettled([this.#connecting]);
    if (connected.status === "fulfilled") connected.value?.connection.close();
  }

  async erase(): Promise<void> {
    await this.close();
    await this.#location
      .erase(async () => (await loadLance()).lance)
      .catch((error: unknown) => Promise.reject(explainFault(error, this.#ledger)));
  }

  #openBacklog(): Promise<Backlog> {
    this.#backlog ??= this.#passages
      .read(async (table) => {
        const backlog = new Backlog();
        for await (const rows of lastRows(table, await countUnindexed(table))) backlog.add(rows);
        return backlog;
      })
      .catch((error: unknown) => {
        this.#backlog = undefined;
        throw error;
      });
    return this.#backlog;
  }

  async #trimBacklog(table: Table): Promise<void> {
    const unindexed = await countUnindexed(table);
    // One that is still being loaded may be waiting for this very turn.
    void this.#backlog?.then(
      (backlog) => backlog.keepLast(unindexed),
      () => {},
    );
  }

  #isDue(column: "passages" | "embedded", added: number): boolean {
    this.#untidied[column] += added;
    const rows = this.#untidied[column];
    return (
      rows >= FEWEST_ROWS_BETWEEN_TIDYING &&
      rows >= Math.min(MOST_ROWS_BETWEEN_TIDYING, this.#ledger.rows(column) * GROWTH_BETWEEN_TIDYING)
    );
  }

  async #vectorsWhere<Key>(
    filter: string,
    column: string,
    keysOf: (found: ArrowTable) => Key[],
  ): Promise<Map<Key, Float32Array>> {
    if (this.#vectors.isEmpty()) return new Map();
    const found = await this.#vectors.read((table) => table.query().where(filter).select([column, "vector"]).toArrow());
    const vectors = vectorsOf(found);
    return new Map(keysOf(found).map((key, row) => [key, vectors[row] as Float32Array]));
  }

  #connect(): Promise<Connected> {
    this.#connecting ??= (async () => {
      const modules = await loadLance();
      try {
        return { ...modules, connection: await this.#location.connect(modules.lance) };
      } catch (error) {
        this.#connecting = undefined;
        throw explainFault(error, this.#ledger);
      }
    })();
    return this.#connecting;
  }
}
