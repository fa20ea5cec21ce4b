// In the table process: the accounts that a library's statements are of.
import { FootnoteError } from "../../../../src-shared/errors.ts";
import type { TableSource } from "../../tables/dataset/types.ts";
import { findAccounts } from "./accounts.ts";
import { tableKey } from "./build.ts";
import { readStatements } from "./statements.ts";
import type { Account, Statement } from "./types.ts";

export interface Findings {
  /** Each has the tables that can be asked as one: an account's statements, the oldest first. */
  ledgers: Pick<TableSource, "path" | "table">[][];
  /** The indexes of the formats that have no statement. */
  others: number[];
}

/** A table can be in one ledger only, so accounts that share a table share their ledger. */
function ledgersOf(accounts: readonly Account[]): Findings["ledgers"] {
  let ledgers: Map<string, TableSource>[] = [];
  for (const { statements } of accounts) {
    const own = statements.flatMap(({ sources }) => sources.map((source) => [tableKey(source), source] as const));
    const sharing = ledgers.filter((other) => own.some(([key]) => other.has(key)));
    ledgers = [
      ...ledgers.filter((other) => !sharing.includes(other)),
      new Map([...sharing.flatMap((other) => [...other]), ...own]),
    ];
  }
  return ledgers.map((tables) => [...tables.values()].map(({ path, table }) => ({ path, table })));
}

/** Keeps the statements of the last library. A stored document never changes, so none goes stale. */
export class Survey {
  #statements = new Map<string, Statement[]>();
  #accounts: Account[] = [];

  async findings(formats: readonly TableSource[][], onProgress: () => void): Promise<Findings> {
    const [read, others] = [new Map<string, Statement[]>(), [] as number[]];
    for (const [at, sources] of formats.entries()) {
      const key = JSON.stringify(sources);
      try {
        const statements = this.#statements.get(key) ?? (await readStatements(sources, onProgress));
        if (statements.length > 0) read.set(key, statements);
        else others.push(at);
      } catch (error) {
        // A file that is being read again is no reason to answer nothing of the others.
        if (!(error instanceof FootnoteError)) throw error;
      }
    }
    const isKnown = read.size === this.#statements.size && [...read.keys()].every((key) => this.#statements.has(key));
    if (!isKnown) this.#accounts = findAccounts([...read.values()].flat());
    this.#statements = read;
    return { ledgers: ledgersOf(this.#accounts), others };
  }

  async accounts(formats: readonly TableSource[][], onProgress: () => void): Promise<Account[]> {
    await this.findings(formats, onProgress);
    return this.#accounts;
  }
}
