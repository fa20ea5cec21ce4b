import { isRow } from "../../rows.ts";
import type { SourceIndex, SourceSentence } from "../source-index.ts";
import { tokenize } from "../tokens.ts";
import { SCALES } from "../vocabulary.ts";
import { figuresIn, isDay } from "./figure.ts";
import { labelOf, type ScopedFigure, scopedFigures, yearsIn } from "./scope.ts";

/** A figure of the sources, with all that says what it is for. A cell's label is the text of its row. */
export interface SourceFigure extends ScopedFigure {
  sentence: SourceSentence;
  /** The keys of the rest of its sentence, or of its column's name and the row that heads its group. */
  frame: ReadonlySet<string>;
  /** For a cell. Both are equal for the cells of one column. */
  table?: number;
  column?: number;
}

/** What stands above a row. */
interface Head {
  /** The id of the table's first line. */
  table: number;
  /** The rows that name the columns, by cell. */
  names: string[][];
  group: string;
}

const MOST_ROWS_ABOVE = 200;
/** A sentence with more is a list of data, in which nothing says what a figure is for. */
const MOST_FIGURES = 24;
const DECLARED_SCALE = /\bin (thousand|million|billion)s\b/i;

function cellsOf(row: string): string[] {
  return row.split("|").map((cell) => cell.trim());
}

/** A figure, with at most a unit beside it. */
function isValue(cell: string): boolean {
  const [figure, another] = figuresIn(cell, tokenize(cell));
  return (
    figure !== undefined &&
    !another &&
    !isDay(figure) &&
    /\d/.test(figure.shown) &&
    !/\p{L}{4}/u.test(cell.replace(figure.shown, ""))
  );
}

/** A PDF's row leaves out its empty cells, so names are matched with values from the right. */
function columnName(names: Head["names"], cells: readonly string[], column: number): string {
  const values = cells.flatMap((cell, at) => (isValue(cell) ? [at] : []));
  const parts = names.map((row) => {
    if (row.length === cells.length) return row[column];
    const filled = row.filter(Boolean);
    const fits = filled.length === values.length || filled.length === values.length + 1;
    return fits ? filled.at(values.indexOf(column) - values.length) : "";
  });
  return parts.join(" ");
}

/** Reads the figures of a sentence when it is first asked for, since most sentences never are. */
export class SourceFigures {
  readonly #index: SourceIndex;
  readonly #figures = new Map<number, SourceFigure[]>();
  readonly #heads = new Map<number, Head>();

  constructor(index: SourceIndex) {
    this.#index = index;
  }

  of(sentence: SourceSentence): SourceFigure[] {
    const known =
      this.#figures.get(sentence.id) ?? (isRow(sentence.text) ? this.#ofRow(sentence) : this.#ofProse(sentence));
    this.#figures.set(sentence.id, known.length <= MOST_FIGURES ? known : []);
    return this.#figures.get(sentence.id) ?? [];
  }

  #ofProse(sentence: SourceSentence): SourceFigure[] {
    const tokens = tokenize(sentence.text);
    const figures = scopedFigures(sentence.text, tokens);
    const frame = labelOf(tokens, figures);
    return figures.map((figure) => ({ ...figure, sentence, frame }));
  }

  #ofRow(sentence: SourceSentence): SourceFigure[] {
    const cells = cellsOf(sentence.text);
    if (!cells.some(isValue)) return this.#ofProse(sentence);
    const { table, names, group } = this.#headOf(sentence);
    const words = cells.filter((cell) => !isValue(cell)).join(" | ");
    const label = labelOf(tokenize(words.replace(/\(\d\)/g, "")), []);
    const declared = DECLARED_SCALE.exec(names.flat().join(" "))?.[1]?.toLowerCase();
    return figuresIn(sentence.text, tokenize(sentence.text)).flatMap((figure) => {
      const column = sentence.text.slice(0, figure.start).split("|").length - 1;
      if (!isValue(cells[column] ?? "") && !isDay(figure)) return [];
      const name = columnName(names, cells, column);
      const years = [name, words, group].map((text) => yearsIn(text)).find((found) => found.length > 0) ?? [];
      const unit = figure.unit ?? (/%|percent/i.test(name) ? "%" : undefined);
      return {
        ...figure,
        unit,
        scale: figure.scale ?? (unit === "%" || figure.decimals > 1 ? undefined : SCALES.get(declared ?? "")),
        sentence,
        label,
        years: [...new Set(years.map(({ year }) => year))],
        frame: labelOf(tokenize(`${name} | ${group}`), []),
        table,
        column: column - cells.length,
      };
    });
  }

  #headOf(row: SourceSentence, depth = 0): Head {
    const known = this.#heads.get(row.id);
    if (known) return known;
    const above = this.#index.sentences[row.id - 1];
    const columns = this.#index.sources[row.source]?.columns;
    let head: Head = { table: row.id, names: columns?.length ? [[...columns]] : [], group: "" };
    if (above?.source === row.source && depth < MOST_ROWS_ABOVE) {
      const cells = cellsOf(above.text);
      const before = this.#headOf(above, depth + 1);
      const namesColumns = isRow(above.text) && cells.slice(1).some(Boolean) && !cells.some(isValue);
      const followsValues =
        cellsOf(this.#index.sentences[above.id - 1]?.text ?? "").some(isValue) && before.table < above.id;
      if (namesColumns)
        head = followsValues
          ? { table: above.id, names: [cells], group: "" }
          : { ...before, names: [...before.names, cells] };
      else if (isRow(above.text)) head = cells.some(isValue) ? before : { ...before, group: cells[0] ?? "" };
      // A long cell is cut into sentences, and a PDF's table has lines of words alone.
      else if (above.text.length < 80 && before.names.length > 0) head = { ...before, group: above.text };
    }
    this.#heads.set(row.id, head);
    return head;
  }
}
