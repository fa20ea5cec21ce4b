import path from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { type Database, transaction } from "../../storage/database.ts";

const SLICE_MS = 15;

export type SqlValue = string | number | Uint8Array | null;
type Statement = ReturnType<Database["prepare"]>;

/** The database, with each statement prepared once. */
export class Sql {
  readonly #database: Database;
  readonly #statements = new Map<string, Statement>();

  constructor(database: Database) {
    this.#database = database;
  }

  get<Row>(text: string, ...values: SqlValue[]): Row | undefined {
    // `all` runs the statement to its end, so that it holds no lock afterwards.
    return this.all<Row>(text, ...values)[0];
  }

  all<Row>(text: string, ...values: SqlValue[]): Row[] {
    return this.#prepare(text).all(...values) as Row[];
  }

  /** The first column of each row. */
  column<Value>(text: string, ...values: SqlValue[]): Value[] {
    return this.all<Record<string, Value>>(text, ...values).map((row) => Object.values(row)[0] as Value);
  }

  /** A count or a sum; 0 where there is none. */
  number(text: string, ...values: SqlValue[]): number {
    return this.column<number | null>(text, ...values)[0] ?? 0;
  }

  /** The value of a `json_group_array`: for many rows, several times quicker than `all`. */
  json<Value>(text: string, ...values: SqlValue[]): Value[] {
    return JSON.parse(this.column<string>(text, ...values)[0] ?? "[]") as Value[];
  }

  /** Returns how many rows it changed. */
  run(text: string, ...values: SqlValue[]): number {
    return Number(this.#prepare(text).run(...values).changes);
  }

  transaction<Result>(work: () => Result): Result {
    return transaction(this.#database, work);
  }

  /** Runs long work as short transactions, which may end at any `yield`, and lets other work in between them. */
  async inSlices(steps: Iterator<unknown>, afterSlice?: () => void): Promise<void> {
    for (;;) {
      const end = performance.now() + SLICE_MS;
      const done = this.transaction(() => {
        while (performance.now() < end) if (steps.next().done) return true;
        return false;
      });
      afterSlice?.();
      if (done) return;
      await nextTurn();
    }
  }

  #prepare(text: string): Statement {
    const statement = this.#statements.get(text) ?? this.#database.prepare(text);
    this.#statements.set(text, statement);
    return statement;
  }
}

/** For `path > ? AND path < ?`: the paths inside a folder. */
export function insideBounds(folder: string): [string, string] {
  const stem = folder.endsWith(path.sep) ? folder.slice(0, -1) : folder;
  return [stem + path.sep, stem + String.fromCharCode(path.sep.charCodeAt(0) + 1)];
}

export const AT_OR_UNDER = "(path = ? OR path > ? AND path < ?)";

/** The values for `AT_OR_UNDER`. */
export function atOrUnder(place: string): [string, string, string] {
  return [place, ...insideBounds(place)];
}
