// The columns of a ledger: the plain ones that every ledger has, and those of its files.
import type { ColumnType } from "../../../../src-shared/contract/tables.ts";
import { distinctBy, groupBy } from "../../support/lists.ts";
import { Labels, spellingOf } from "../../tables/dataset/labels.ts";
import type { Column } from "../../tables/dataset/types.ts";
import { textAt } from "./entries.ts";
import type { Entry, Format, Statement } from "./types.ts";

export interface LedgerRow {
  entry: Entry;
  statement: Statement;
}

/** Adds columns to a list, each under a name of its own. */
export class LedgerColumns {
  readonly all: Column[] = [];
  /** Those that some statements lack. */
  readonly partial: Set<Column> = new Set();
  readonly #rows: readonly LedgerRow[];
  readonly #formats: Format[];
  /** The files' columns that one here stands for. */
  readonly #taken = new Set<Column>();

  constructor(rows: readonly LedgerRow[]) {
    this.#rows = rows;
    this.#formats = [...new Set(rows.map(({ statement }) => statement.format))];
  }

  /** It also answers to the names of the columns that it `standsFor`. */
  add(
    name: string,
    format: ColumnType,
    cells: (number | null)[],
    standsFor: readonly (Column | undefined)[] = [],
  ): Column {
    const own = standsFor.filter((each) => each !== undefined);
    const known = cells.filter((cell) => cell !== null);
    const column: Column = {
      at: this.all.length,
      name: this.all.some((other) => spellingOf(other.name) === spellingOf(name)) ? `${name} in the file` : name,
      aliases: own.map((each) => each.name).filter((each) => spellingOf(each) !== spellingOf(name)),
      format,
      cells,
      labels: new Labels(),
      unreadable: new Map(),
      repeats: new Set(),
      isSerial: false,
      distinct: new Set(known).size,
      blanks: cells.length - known.length,
      negatives: known.filter((cell) => cell < 0).length,
      mark: own[0]?.mark ?? ".",
      dayFirst: own[0]?.dayFirst ?? true,
    };
    for (const each of own) this.#taken.add(each);
    this.all.push(column);
    return column;
  }

  addText(name: string, texts: readonly (string | undefined)[], standsFor?: readonly (Column | undefined)[]): Column {
    const labels = new Labels();
    const cells = texts.map((text) => (text ? labels.add(text) : null));
    return Object.assign(this.add(name, { type: "text" }, cells, standsFor), { labels });
  }

  /** The files' columns that none stands for yet. Those of one name and type become one. */
  addTheRest(): void {
    const rest = this.#formats.flatMap((format) =>
      format.dataset.columns.flatMap((column) =>
        this.#taken.has(column) || column === format.dataset.origin ? [] : { format, column },
      ),
    );
    for (const namesakes of groupBy(rest, ({ column }) => spellingOf(column.name)).values()) {
      const { column: first } = namesakes[0] as (typeof rest)[number];
      const alike = distinctBy(namesakes, ({ format }) => format).filter(
        ({ column }) => column.format.type === first.format.type,
      );
      const byFormat = new Map(alike.map(({ format, column }) => [format, column]));
      const read = <Value>(cellOf: (column: Column, row: number) => Value): (Value | undefined)[] =>
        this.#rows.map(({ statement, entry }) => {
          const column = byFormat.get(statement.format);
          return column && cellOf(column, entry.row);
        });
      const added =
        first.format.type === "text"
          ? this.addText(first.name, read(textAt), [first])
          : this.add(
              first.name,
              first.format,
              read(({ cells }, row) => cells[row]).map((cell) => cell ?? null),
              [first],
            );
      for (const [row, text] of read(({ unreadable }, own) => unreadable.get(own)).entries())
        if (text !== undefined) added.unreadable.set(row, text);
      Object.assign(added, { guess: first.guess, isSerial: first.isSerial });
      if (byFormat.size < this.#formats.length) this.partial.add(added);
    }
  }
}
