// The parts from which a chat model may put a query together. All come from the table, so it can make up none.
import { capitalise } from "../../../../src-shared/capitalise.ts";
import { clip } from "../../../../src-shared/clip.ts";
import type { Condition, Grouping, Measure, TableQuery } from "../../../../src-shared/contract/tables.ts";
import { describeMeasure } from "../../../../src-shared/describe-query.ts";
import { distinctBy } from "../../support/lists.ts";
import { factsIn } from "../../text/facts/facts.ts";
import { sizeOf } from "../../text/facts/quantities.ts";
import { overlaps } from "../../text/ranges.ts";
import type { Column, Dataset } from "../dataset/types.ts";
import { columnNamed } from "../query/compile.ts";
import type { OpenDataset } from "../query/results.ts";
import { isMeasure } from "./columns.ts";
import { isSigned, quantityOf } from "./figure.ts";
import type { NamedValue } from "./named-values.ts";
import { plainName } from "./parse.ts";
import { flowsOf, rowsWhere } from "./rows.ts";
import { isRunningBalance } from "./running-balance.ts";
import { type Conversation, findSubjects, type Subjects } from "./subjects.ts";
import { PER_UNIT } from "./vocabulary.ts";

const MOST = { columns: 20, values: 12, ofMain: 25, examples: 3, named: 8, numbers: 3, letters: 40 };
const OPPOSITES = { is: ["is-not", "is not"], contains: ["lacks", "does not name"] } as const;

export interface FigureChoice extends Pick<TableQuery, "measure" | "where" | "unsigned"> {
  label: string;
  /** Set for a figure that no query gives. The summary of the rows does. */
  isInSummary?: boolean;
}

export interface RowChoice {
  label: string;
  where: Condition[];
  /** What of the question it stands for: a value, a period or a number. */
  stands?: string;
  /** Set for one of a column's many values, where others may be meant too. */
  isSample?: boolean;
}

export interface Menu {
  /** A line for each column. */
  columns: string[];
  figures: FigureChoice[];
  rows: RowChoice[];
  groupings: (Grouping & { label: string })[];
  /** The labels of the choices that the question names. */
  named: string[];
  /** What of the question a query must have a part for. */
  needed: string[];
  numbers: number[];
  /** Where there is just one, it is not the model's to choose. */
  period: Condition[];
  isPeriodCarried: boolean;
  /** Whether the tables are versions of one, which must not be added together. */
  areVersions: boolean;
  /** A ledger's column that can be filled with the user's own headings. */
  category?: string;
}

function figuresOf({ parse }: Subjects, columns: readonly Column[]): FigureChoice[] {
  const { dataset } = parse;
  const plain = (measure: Measure): FigureChoice => ({
    label: describeMeasure(measure, (name) => columnNamed(dataset, name).format.type),
    measure,
    where: [],
  });
  const ofColumns = columns.flatMap((each): FigureChoice[] => {
    const { name: column, format } = each;
    const taken = (...all: Measure["of"][]): FigureChoice[] => all.map((of) => plain({ of, column }));
    if (format.type === "date") return taken("min", "max");
    if (!isMeasure(each)) return taken("distinct");
    if (isRunningBalance(each, dataset))
      return [{ label: `${column} at the end of the period`, where: [], isInSummary: true }, ...taken("min", "max")];
    const times = PER_UNIT.test(plainName(each)) ? quantityOf(parse)?.name : undefined;
    const sides = (["negative", "positive"] as const).map((test): FigureChoice => {
      const label = `Money ${test === "negative" ? "out" : "in"} (${test} ${column})`;
      return { label, measure: { of: "sum", column }, where: [{ column, test, values: [] }], unsigned: column };
    });
    return [
      ...(isSigned(each, dataset) ? sides : []),
      ...(times ? [plain({ of: "sum", column, times })] : []),
      ...taken("sum", "mean", "median", "min", "max"),
    ];
  });
  const flows = flowsOf(dataset).map(
    ({ name, column, kind }): FigureChoice => ({
      label: `${capitalise(name)}, without transfers`,
      measure: { of: "sum", column: column.name },
      where: [kind],
    }),
  );
  return [...flows, ...ofColumns, plain({ of: "count" }), { label: "List of rows", where: [] }];
}

/** With its opposite. */
function valueChoices(column: string, test: "is" | "contains", value: string, more: Partial<RowChoice>): RowChoice[] {
  return [[test, test === "is" ? "is" : "names"] as const, OPPOSITES[test]].map(([own, words]) => ({
    label: `${column} ${words} ${clip(value, MOST.letters)}`,
    where: [{ column, test: own, values: [value] }],
    ...more,
  }));
}

function namedChoices(open: OpenDataset, { column, name, where }: NamedValue, stands: string): RowChoice[] {
  const test = where[0]?.test === "is" ? "is" : "contains";
  // Its words may stand apart in the values.
  const isPhrase = rowsWhere(open, [{ column: column.name, test, values: [name] }]).length > 0;
  return valueChoices(column.name, test, isPhrase ? name : (where[0]?.values[0] ?? name), { stands });
}

/** The commonest first. Of the columns with many values, one shows more than a few. */
function valuesShown({ labels: { texts, counts }, distinct }: Column, isMain: boolean): string[] {
  const most = distinct <= MOST.values ? distinct : isMain ? MOST.ofMain : MOST.examples;
  return [...texts.keys()]
    .sort((a, b) => (counts[b] ?? 0) - (counts[a] ?? 0))
    .slice(0, most)
    .map((code) => texts[code] ?? "");
}

/** Those that are no part of a date or of a value. */
function numbersIn({ parse, values }: Subjects): number[] {
  const taken = [...parse.words.filter(({ role }) => role), ...values.flatMap(({ words }) => words)];
  const free = factsIn(parse.text).quantities.filter(
    (each) => !taken.some((word) => overlaps(word, each.numeral)) && !(each.speltIn && each.value === 1),
  );
  return [...new Set(free.map(sizeOf))];
}

/** A ledger's own columns have all its rows and its money. Its categories may be still to come. */
function isOffered(column: Column, { ledger }: Dataset): boolean {
  if (!ledger) return column.distinct > 0;
  const { moneyIn, moneyOut, balance, category, partial } = ledger;
  if ([moneyIn, moneyOut, balance, category].includes(column)) return true;
  return column.distinct > 0 && column.format.type !== "number" && !partial.has(column);
}

export function menuOf(open: OpenDataset, conversation: Conversation): Menu {
  const { dataset } = open;
  const subjects = findSubjects(conversation, dataset);
  const { periods, carried } = subjects;
  const values = distinctBy(subjects.values.slice(0, MOST.named), ({ where }) => String(rowsWhere(open, where)));
  const asWritten = ({ words }: NamedValue): string => words.map(({ text }) => text).join(" ");
  const columns = dataset.columns.filter((column) => isOffered(column, dataset)).slice(0, MOST.columns);
  const texts = columns.filter(({ format }) => format.type === "text");
  const main = texts.find(({ distinct }) => distinct > MOST.values && distinct * 2 <= dataset.rows.length);
  const shown = new Map(texts.map((column) => [column, valuesShown(column, column === main)]));
  const numbers = numbersIn(subjects);
  const named = values.map((value) => namedChoices(open, value, asWritten(value)));
  const ofPeriods = (periods.length > 1 ? periods : []).map(({ name, where }) => ({
    label: `${where[0]?.column} ${name}`,
    where,
    stands: "its period",
  }));
  const ofColumns = columns.flatMap((each): RowChoice[] => {
    const { name: column, format, blanks, distinct } = each;
    const own = shown.get(each) ?? [];
    const choice = (test: Condition["test"], number?: number): RowChoice => {
      const stands = number === undefined ? undefined : String(number);
      const words = test === "is" ? [] : [test.replace("-", " ")];
      const label = [column, "is", ...words, ...(stands ? [stands] : [])].join(" ");
      return { label, where: [{ column, test, values: stands ? [stands] : [] }], stands };
    };
    const compared = format.type === "number" ? numbers.slice(0, MOST.numbers) : [];
    return [
      ...own.flatMap((value) => valueChoices(column, "is", value, { isSample: own.length < distinct })),
      ...compared.flatMap((number) =>
        (["is", "above", "at-least", "below", "at-most"] as const).map((test) => choice(test, number)),
      ),
      ...(blanks > 0 ? [choice("empty"), choice("filled")] : []),
    ];
  });
  const describe = (column: Column): string => {
    const own = shown.get(column)?.map((value) => JSON.stringify(clip(value, MOST.letters)));
    const holds = own ? own.join(", ") + (own.length < column.distinct ? ", …" : "") : `${column.format.type}s`;
    return `- ${JSON.stringify(column.name)}: ${holds || "empty"}`;
  };
  return {
    columns: columns.map(describe),
    figures: figuresOf(subjects, columns),
    rows: distinctBy([...named.flat(), ...ofPeriods, ...ofColumns], ({ label }) => label),
    groupings: columns.flatMap((each): Menu["groupings"] => {
      const { name: column, format } = each;
      if (format.type !== "date") return isMeasure(each) ? [] : [{ label: column, column }];
      return (["month", "quarter", "year", "day"] as const).map((by) => ({ label: `${by} of ${column}`, column, by }));
    }),
    named: [...named.flatMap(([own]) => own ?? []), ...ofPeriods].map(({ label }) => label),
    needed: [
      ...(carried.values ? [] : new Set(values.filter(({ isSure }) => isSure).map(asWritten))),
      ...(carried.periods ? [] : ofPeriods.slice(0, 1).map(({ stands }) => stands)),
      ...numbers.map(String),
    ],
    numbers,
    period: periods.length === 1 ? (periods[0]?.where ?? []) : [],
    category: dataset.ledger?.category.name,
    areVersions: dataset.versions,
    isPeriodCarried: carried.periods && periods.length === 1,
  };
}
