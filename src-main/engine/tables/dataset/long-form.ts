// A table whose columns are months, years or groups, turned so that each of those is a row.
import { groupBy, sum } from "../../support/lists.ts";
import { type Day, isoOf, monthNamed, partsOf, readDay } from "../../text/facts/days.ts";
import { distinctNames, EMPTY } from "./rows.ts";
import { areEqual, roughAmount } from "./totals.ts";
import type { CellType, LongForm, Note, RawRow, RawTable } from "./types.ts";
import { inYear, yearsAround } from "./years.ts";

type Axis = "Month" | "Date" | "Year" | "Group";

/** A column's name, taken apart: "2024" and "Revenue". */
interface Header {
  at: number;
  /** A `Day`, a month as `300`, a year, or a group's name. */
  key: number | string;
  measure: string;
}

export interface Turned extends Omit<LongForm, "dataset"> {
  names: string[];
  records: RawRow[];
  notes: Note[];
}

const FEWEST: Record<Axis, number> = { Month: 3, Date: 3, Year: 2, Group: 2 };
const YEAR = /^(?:FY)?((?:19|20)\d\d)$/;

/** Each way to take a name apart into a key at one end, and the rest. */
function partsOfName(name: string, at: number, keyOf: (text: string) => Header["key"] | undefined): Header[] {
  const words = name.split(/[ _]/);
  return words.flatMap((_, cut) => {
    const [head, tail] = [words.slice(0, words.length - cut).join(" "), words.slice(words.length - cut).join(" ")];
    return [
      [head, tail],
      [tail, head],
    ].flatMap(([text = "", measure = ""]) => {
      const key = text ? keyOf(text) : undefined;
      return key === undefined ? [] : { at, key, measure };
    });
  });
}

const KEYS: Record<Axis, (text: string) => Header["key"] | undefined> = {
  Date: (text) => [readDay(text, true)].find((day) => day && day % 100 > 0),
  Month: (text) =>
    [readDay(text, true)].find((day) => day && day % 100 === 0) ?? ((monthNamed(text) ?? 0) * 100 || undefined),
  Year: (text) => Number(YEAR.exec(text)?.[1]) || undefined,
  Group: (text) => text,
};

/** "North In", "North Out", "South In", "South Out": the first words that go with the same last ones. */
function groupsIn(names: readonly string[], numbers: readonly number[]): Header[] {
  const all = numbers.flatMap((at) =>
    partsOfName(names[at] ?? "", at, KEYS.Group).filter(
      ({ key, measure }) => measure && names[at] === `${key} ${measure}`,
    ),
  );
  const groups = [...groupBy(all, ({ key }) => key).values()].filter((own) => own.length > 1);
  const alike = groupBy(groups, (own) => own.map(({ measure }) => measure).join("|"));
  return [...alike.values()].find((same) => same.length >= FEWEST.Group)?.flat() ?? [];
}

function headersAlong(axis: Axis, names: readonly string[], numbers: readonly number[]): Header[] {
  if (axis === "Group") return groupsIn(names, numbers);
  const all = numbers.flatMap(
    (at) => partsOfName(names[at] ?? "", at, KEYS[axis]).sort((a, b) => a.measure.length - b.measure.length)[0] ?? [],
  );
  return [...groupBy(all, ({ measure }) => measure).values()].filter((own) => own.length >= FEWEST[axis]).flat();
}

/** In a report, periods stand side by side to be compared, over rows that don't add up. A run of months is a record. */
function suitsADocument(axis: Axis, keys: readonly Header["key"][]): boolean {
  const months = keys.map((key) => partsOf(Number(key))[1]);
  return (
    axis === "Group" ||
    (axis === "Month" && months.every((month, at) => at === 0 || month === ((months[at - 1] ?? 0) % 12) + 1))
  );
}

function daysFor(keys: readonly number[], table: RawTable, column: string, notes: Note[]): Day[] {
  if (keys.every((key) => key > 10_000)) return [...keys];
  const [year, another] = yearsAround(table);
  const { days, isSure } = inYear(
    keys.map((key) => key % 10_000),
    year ?? new Date().getFullYear(),
  );
  const text = `The months show no year. The first was taken to be in ${partsOf(days[0] ?? 0)[0]}.`;
  notes.push({ text, isDoubt: !isSure || year === undefined || another !== undefined, column });
  return days;
}

/** Nothing, for a table whose columns are what they seem. */
export function turn(
  names: readonly string[],
  types: readonly CellType[],
  records: readonly RawRow[],
  tables: readonly RawTable[],
  isSheet: boolean,
): Turned | undefined {
  const numbers = [...types.keys()].filter((at) => types[at] === "number");
  const [axis, headers] =
    (["Date", "Month", "Year", "Group"] as const)
      .map((each) => [each, headersAlong(each, names, numbers)] as const)
      .find(([, found]) => found.length > 0) ?? [];
  if (!axis || !headers) return undefined;
  const byKey = groupBy(headers, ({ key }) => key);
  const keys = [...byKey.keys()];
  if (!isSheet && !suitsADocument(axis, keys)) return undefined;
  const byMeasure = groupBy(headers, ({ measure }) => measure);
  const isRowTotal = (at: number): boolean =>
    [...byMeasure.values()].some((own) =>
      records.every(({ cells }) =>
        areEqual(
          roughAmount(cells[at]) ?? 0,
          sum(own, (each) => roughAmount(cells[each.at]) ?? 0),
        ),
      ),
    );
  const kept = [...names.keys()].filter(
    (at) => !headers.some((each) => each.at === at) && !(types[at] === "number" && isRowTotal(at)),
  );
  const measures = [...byMeasure.keys()];
  const added = distinctNames([...names, axis, ...measures.map((measure) => measure || "Amount")]).slice(names.length);
  const [column = axis, ...measureNames] = added;
  const spread = headers
    .map(({ at }) => at)
    .sort((a, b) => a - b)
    .map((at) => names[at] ?? "");
  const notes: Note[] = [
    {
      text: `The columns ${spread[0]} to ${spread.at(-1)} are read as a row for each ${axis.toLowerCase()}.`,
      isDoubt: false,
    },
  ];
  const labels = tables.map((table) =>
    axis === "Month" || axis === "Date" ? daysFor(keys.map(Number), table, column, notes).map(isoOf) : keys.map(String),
  );
  const places = keys.map((key) =>
    measures.map((measure) => byKey.get(key)?.find((each) => each.measure === measure)?.at ?? -1),
  );
  const turned = records.flatMap((row) =>
    places
      .map((own, index) => [
        { shown: labels[row.origin.source]?.[index] ?? "" },
        ...own.map((at) => row.cells[at] ?? EMPTY),
      ])
      .filter((cells) => cells.slice(1).some(({ shown }) => shown))
      .map((cells, index) => {
        const repeated = kept.map((at) =>
          index > 0 ? { ...(row.cells[at] ?? EMPTY), merged: true } : (row.cells[at] ?? EMPTY),
        );
        return { ...row, cells: [...repeated, ...cells] };
      }),
  );
  for (const { at, measure } of headers)
    for (const note of tables
      .flatMap((table) => table.notes)
      .filter((each) => each.column === names[at])
      .slice(0, 1)) {
      const name = measureNames[measures.indexOf(measure)] ?? "";
      notes.push({ ...note, text: note.text.replace(names[at] ?? "", () => name), column: name });
    }
  return {
    names: [...kept.map((at) => names[at] ?? ""), ...added],
    records: turned,
    notes,
    added,
    spread,
    mustNameKey: axis === "Group",
  };
}
