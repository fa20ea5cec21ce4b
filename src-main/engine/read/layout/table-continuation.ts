import { isValue } from "../base/tables/header.ts";
import { isAmount } from "./find-tables.ts";
import { type Box, enclose, overlapAcross } from "./geometry.ts";
import type { Cell } from "./lines.ts";
import type { Grid, Row } from "./table-grid.ts";

type Content = "figures" | "days" | "words";

interface Column {
  box: Box;
  /** Nothing, where it is empty. */
  content?: Content;
}

const textOf = (cell: readonly Cell[]): string => cell.map(({ text }) => text).join(" ");

function contentOf(cell: readonly Cell[]): Content {
  if (cell.some(isAmount)) return "figures";
  const text = textOf(cell);
  return isValue(text) || /^(?:\d\d?\W+\p{L}+|\p{L}+\W+\d\d?)(?:\W+\d{2,4})?\W?$/u.test(text) ? "days" : "words";
}

function columnsOf({ header, rows }: Grid): Column[] {
  return (header ?? rows[0] ?? []).map((_, at) => {
    const cells = rows.map((row) => row[at] ?? []).filter((cell) => cell.length > 0);
    const contents = cells.map(contentOf);
    const content = contents.find((each) => contents.filter((other) => other === each).length * 2 >= contents.length);
    return { box: enclose([header?.[at] ?? [], ...cells].flat()), content };
  });
}

export function haveSameHeader(grid: Grid, other: Grid): boolean {
  return grid.header !== undefined && grid.header.map(textOf).join("|") === other.header?.map(textOf).join("|");
}

/**
 * A grid's rows in the columns of an earlier one, if each of its columns stands under one of those and holds the same
 * kind of thing. A column with no value on the later page leaves no trace there, so their counts may differ.
 */
export function rowsUnder(earlier: Grid, { header, rows: body }: Grid): Row[] | undefined {
  // An entry whose amount stands on its second line looks like a header, but for its date.
  if (header && contentOf(header[0] ?? []) !== "days") return undefined;
  const rows = header ? [header, ...body] : body;
  const [known, own] = [columnsOf(earlier), columnsOf({ rows })];
  const places = own.map(({ box }) => {
    const overlaps = known.map((column) => overlapAcross(column.box, box));
    return overlaps.indexOf(Math.max(...overlaps));
  });
  const fits = own.every(({ box, content }, at) => {
    const column = known[places[at] ?? -1];
    if (!column || (places[at] ?? 0) <= (places[at - 1] ?? -1)) return false;
    // The figures of a column that was empty so far need not lie right under its name.
    return column.content ? overlapAcross(column.box, box) > 0 && column.content === content : true;
  });
  const hasLabels = places[0] === 0 || (places[0] === 1 && known[0]?.content === "days");
  if (!fits || !hasLabels || own.length < Math.min(3, known.length)) return undefined;
  return rows.map((row) => known.map((_, at) => row[places.indexOf(at)] ?? []));
}
