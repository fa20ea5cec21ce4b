import { setImmediate as nextTurn } from "node:timers/promises";
import type { Connection, Table } from "@lancedb/lancedb";
import type { Table as ArrowTable } from "apache-arrow";
import { sum } from "../../support/lists.ts";
import { Turns } from "../../support/turns.ts";
import { passageId } from "../passage-id.ts";
import type { Ledger, LedgerColumn } from "../records/ledger.ts";
import { explainFault, IndexDamage, outlastingLocks } from "./faults.ts";
import type { Lance, LanceModules } from "./lance.ts";

const LEDGER_PAGE = 10_000;
const CONTENTS_PER_DELETE = 5000;
const READ_ATTEMPTS = 3;

export interface Connected extends LanceModules {
  connection: Connection;
}

export interface Upkeep {
  table: Table;
  lance: Lance;
  /** How many rows were deleted just now. */
  swept: number;
  /** Lets rows be added while some slow work runs. Returns whether any were. */
  besideWrites(slow: () => Promise<void>): Promise<boolean>;
}

export interface TableSpec {
  name: string;
  ledger: Ledger;
  column: LedgerColumn;
  connect(): Promise<Connected>;
  /** Makes the table, empty. */
  create(connected: Connected): Promise<Table>;
}

/**
 * A LanceDB table that holds what the ledger says. Rows are written before the ledger counts them, and deleted after it
 * has dropped them, so a crash can only leave too many, and those are swept. Too few means damage.
 */
export class LedgerTable {
  readonly #spec: TableSpec;
  readonly #writes = new Turns();
  readonly #upkeep = new Turns();
  #appends = 0;
  #opening?: Promise<{ table: Table; modules: LanceModules }>;
  /** Contents whose rows are being written over several turns, with how many there are so far. */
  readonly #arriving = new Map<number, number>();
  #mayHoldStrays = false;
  #rewrites = 0;

  constructor(spec: TableSpec) {
    this.#spec = spec;
  }

  /** Whether a read would find nothing that counts, so that LanceDB need not be loaded for it. */
  isEmpty(): boolean {
    return !this.#opening && !this.#spec.ledger.hasAny(this.#spec.column);
  }

  async read<Result>(work: (table: Table) => Promise<Result>, options?: { lent: boolean }): Promise<Result> {
    const { table } = await this.#open();
    for (let attempt = 1; ; attempt++) {
      const rewrites = this.#rewrites;
      try {
        return await outlastingLocks(() => work(table));
      } catch (error) {
        // Compaction deletes files from under a query that began before it.
        const overtaken = rewrites !== this.#rewrites || rewrites % 2 === 1;
        if (!overtaken || attempt === READ_ATTEMPTS) throw explainFault(error, this.#spec.ledger, options);
        await this.#upkeep.take(() => {});
      }
    }
  }

  /** `commit` enters the rows in the ledger. No sweep can come between the two. */
  async append(parts: (modules: LanceModules) => Iterable<ArrowTable>, commit: () => void): Promise<void> {
    // A sweep would clash with a compaction.
    if (this.#mayHoldStrays) await this.#upkeep.take(() => {});
    return this.#writes.take(async () => {
      const { table, modules } = await this.#open();
      this.#appends++;
      await this.#explained(async () => {
        if (this.#mayHoldStrays) await this.#sweep(table);
        try {
          for (const part of parts(modules)) await table.add(part);
        } catch (error) {
          this.#mayHoldStrays = true;
          throw error;
        }
      });
      this.#mayHoldStrays = true;
      commit();
      this.#mayHoldStrays = false;
    });
  }

  /** Contents that have rows here, and are not in the ledger yet. */
  get arriving(): number[] {
    return [...this.#arriving.keys()];
  }

  /** Lets `write` append a content's rows bit by bit, with other writes in between. Sweeps spare them until it ends. */
  async receive(
    content: number,
    write: (count: (rows: number) => void) => Promise<void>,
    commit: () => void,
  ): Promise<void> {
    this.#arriving.set(content, 0);
    try {
      await write((rows) => this.#arriving.set(content, (this.#arriving.get(content) ?? 0) + rows));
      await this.#writes.take(() => {
        commit();
        this.#arriving.delete(content);
      });
    } catch (error) {
      await this.#writes.take(() => {
        this.#arriving.delete(content);
        this.#mayHoldStrays = true;
      });
      throw error;
    }
  }

  /**
   * Deletes the rows that the ledger does not count, then lets `work` see to the indexes and compaction. No rows are
   * added meanwhile, but for the time in which it uses `besideWrites`. Returns whether anything changed.
   */
  maintain(work: (upkeep: Upkeep) => Promise<void>, sweep = true): Promise<boolean> {
    return this.#upkeep.take(async () => {
      let release = await this.#holdWrites();
      this.#rewrites++;
      const besideWrites: Upkeep["besideWrites"] = async (slow) => {
        const appends = this.#appends;
        release();
        await slow().finally(async () => {
          release = await this.#holdWrites();
        });
        return appends !== this.#appends;
      };
      try {
        const { table, modules } = await this.#open();
        return await this.#explained(async () => {
          const version = await table.version();
          await work({ table, lance: modules.lance, swept: sweep ? await this.#sweep(table) : 0, besideWrites });
          return version !== (await table.version());
        });
      } finally {
        this.#rewrites++;
        release();
      }
    });
  }

  close(): Promise<void> {
    return this.#upkeep.take(() =>
      this.#writes.take(async () => {
        const [opened] = await Promise.allSettled([this.#opening]);
        if (opened.status === "fulfilled") opened.value?.table.close();
      }),
    );
  }

  /** Resolves, once it is this caller's turn, to the function that ends the turn. */
  #holdWrites(): Promise<() => void> {
    return new Promise((held) => void this.#writes.take(() => new Promise<void>((release) => held(release))));
  }

  #explained<Result>(work: () => Promise<Result>): Promise<Result> {
    return outlastingLocks(work).catch((error: unknown) => Promise.reject(explainFault(error, this.#spec.ledger)));
  }

  #open(): Promise<{ table: Table; modules: LanceModules }> {
    this.#opening ??= this.#openOrCreate().catch((error: unknown) => {
      this.#opening = undefined;
      throw error;
    });
    return this.#opening;
  }

  async #openOrCreate(): Promise<{ table: Table; modules: LanceModules }> {
    const { name, ledger, column, connect, create } = this.#spec;
    const connected = await connect();
    const { connection } = connected;
    return this.#explained(async () => {
      if (!ledger.hasAny(column)) {
        if ((await connection.tableNames()).includes(name)) await connection.dropTable(name);
        return { table: await create(connected), modules: connected };
      }
      const table = await connection.openTable(name);
      await this.#sweep(table);
      return { table, modules: connected };
    });
  }

  /** Returns how many rows it deleted. */
  async #sweep(table: Table): Promise<number> {
    const { ledger, column } = this.#spec;
    const before = await table.countRows();
    if (before === ledger.rows(column) + sum([...this.#arriving.values()], (rows) => rows)) return 0;
    const held = await countByContent(table);
    for (const content of this.#arriving.keys()) held.delete(content);
    const filters: string[] = [];
    for (let page = ledger.counts(column, 0, LEDGER_PAGE); page.length > 0; await nextTurn()) {
      for (const [content, owed, reach] of page) {
        const rows = held.get(content) ?? 0;
        if (rows < owed) throw new IndexDamage(ledger, new Error("Rows are missing."));
        if (rows > owed) filters.push(`content = ${content} AND id >= ${passageId(content, reach)}`);
        held.delete(content);
      }
      page = ledger.counts(column, page.at(-1)?.[0] ?? 0, LEDGER_PAGE);
    }
    const strays = [...held.keys()];
    while (strays.length > 0) filters.push(`content IN (${strays.splice(0, CONTENTS_PER_DELETE).join(",")})`);
    for (const filter of filters) await table.delete(filter);
    return before - (await table.countRows());
  }
}

async function countByContent(table: Table): Promise<Map<number, number>> {
  const counts = new Map<number, number>();
  for await (const batch of table.query().select(["content"])) {
    const contents = (batch.getChild("content")?.toArray() ?? []) as Int32Array;
    for (const content of contents) counts.set(content, (counts.get(content) ?? 0) + 1);
  }
  return counts;
}
