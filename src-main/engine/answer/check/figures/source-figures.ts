import { scaleNamed } from "../../../text/facts/units.ts";
import type { RowCell } from "../../rows.ts";
import type { SourceIndex, SourceSentence } from "../source-index.ts";
import { tokenize } from "../tokens.ts";
import { figuresIn, isDay } from "./figure.ts";
import { labelOf, type ScopedFigure, scopedFigures, yearsIn } from "./scope.ts";
import { asItsSourceReads } from "./statements.ts";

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
  names: Pick<RowCell, "column" | "text">[][];
  group: string;
}

const MOST_ROWS_ABOVE = 200;
/** A sentence with more is a list of data, in which nothing says what a figure is for. */
const MOST_FIGURES = 32;
const DECLARED_SCALE = /\bin (thousand|million|billion)s\b/i;

/** A figure, with at most a unit beside it. */
export function isValue(cell: string): boolean {
  const [figure, another] = figuresIn(cell, tokenize(cell));
  return (
    figure !== undefined &&
    !another &&
    !isDay(figure) &&
    /\d/.test(figure.shown) &&
    !/\p{L}{4}/u.test(cell.replace(figure.shown, ""))
  );
}

function holdsValue({ text }: RowCell): boolean {
  return isValue(text);
}

/** On a page, a name may stand beside its figures' column. Names are then matched with values in order. */
function columnName(names: Head["names"], values: readonly RowCell[], cell: RowCell): string {
  const parts = names.map((row) => {
    const above = ({ column }: RowCell): string | undefined => row.find((name) => name.column === column)?.text;
    const overValues = row.filter(({ column }) => column > 0);
    const isBeside = values.includes(cell) && !values.every(above) && overValues.length === values.length;
    return isBeside ? overValues[values.indexOf(cell)]?.text : above(cell);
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
      this.#figures.get(sentence.id) ??
      (this.#ofRow(sentence) ?? this.#ofProse(sentence)).map((each) => asItsSourceReads(each, sentence, this.#index));
    this.#figures.set(sentence.id, known.length <= MOST_FIGURES ? known : []);
    return this.#figures.get(sentence.id) ?? [];
  }

  #ofProse(sentence: SourceSentence): SourceFigure[] {
    const tokens = tokenize(sentence.text);
    const figures = scopedFigures(sentence.text, tokens);
    const frame = labelOf(tokens, figures);
    return figures.map((figure) => ({ ...figure, sentence, frame }));
  }

  #ofRow(sentence: SourceSentence): SourceFigure[] | undefined {
    const { cells = [], rowLabel } = sentence;
    const values = cells.filter(holdsValue);
    if (values.length === 0) return undefined;
    const { table, names, group } = this.#headOf(sentence);
    const words = [rowLabel ?? [], cells]
      .flat()
      .flatMap((cell) => (values.includes(cell) ? [] : cell.text))
      .join(" | ");
    const label = labelOf(tokenize(words.replace(/\(\d\)/g, "")), []);
    const declared = DECLARED_SCALE.exec(
      names
        .flat()
        .map(({ text }) => text)
        .join(" "),
    )?.[1]?.toLowerCase();
    return figuresIn(sentence.text, tokenize(sentence.text)).flatMap((figure) => {
      const cell = cells.find(({ end }) => sentence.start + figure.start < end);
      if (!cell || (!values.includes(cell) && !isDay(figure))) return [];
      const name = columnName(names, values, cell);
      const years = [name, words, group].map((text) => yearsIn(text)).find((found) => found.length > 0) ?? [];
      const unit = figure.unit ?? (/%|percent/i.test(name) ? "%" : undefined);
      return {
        ...figure,
        unit,
        scale: figure.scale ?? (unit === "%" || figure.decimals > 1 ? undefined : scaleNamed(declared ?? "")),
        currency: figure.currency ?? (unit ? undefined : /\p{Sc}/u.exec(name)?.[0]),
        isCell: true,
        sentence,
        label,
        years: [...new Set(years.map(({ year }) => year))],
        frame: labelOf(tokenize(`${name} | ${group}`), []),
        table,
        column: cell.column,
      };
    });
  }

  #headOf(row: SourceSentence, depth = 0): Head {
    const known = this.#heads.get(row.id);
    if (known) return known;
    const above = this.#index.sentences[row.id - 1];
    const columns = this.#index.sources[row.source]?.rows?.find(({ end }) => row.start < end)?.columns ?? [];
    const named = columns.flatMap((text, column) => (text ? { text, column } : []));
    let head: Head = { table: row.id, names: named.length > 0 ? [named] : [], group: "" };
    if (above?.source === row.source && depth < MOST_ROWS_ABOVE) {
      const { cells = [] } = above;
      const before = this.#headOf(above, depth + 1);
      const namesColumns = !above.rowLabel && cells.some(({ column }) => column > 0) && !cells.some(holdsValue);
      const followsValues = this.#index.sentences[above.id - 1]?.cells?.some(holdsValue) && before.table < above.id;
      if (namesColumns)
        head = followsValues
          ? { table: above.id, names: [cells], group: "" }
          : { ...before, names: [...before.names, cells] };
      else if (above.cells)
        head = cells.some(holdsValue) || above.rowLabel ? before : { ...before, group: cells[0]?.text ?? "" };
      // A table can have lines of words alone.
      else if (above.text.length < 80 && before.names.length > 0) head = { ...before, group: above.text };
    }
    this.#heads.set(row.id, head);
    return head;
  }
}
