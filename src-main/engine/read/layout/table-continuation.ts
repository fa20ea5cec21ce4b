import { isValue } from "../base/tables/header.ts";
import { hasAmounts, isAmount } from "./find-tables.ts";
import { type Box, enclose, onSameLine, overlapAcross } from "./geometry.ts";
import type { Cell, Line } from "./lines.ts";
import type { Grid, Row } from "./table-grid.ts";

type Content = "figures" | "days" | "words";

interface Column {
  box: Box;
  /** Nothing, where it is empty. */
  content?: Content;
}

const textOf = (cell: readonly Cell[]): string => cell.map(({ text }) => text).join(" ");

const filledIn = (row: Row): number[] => row.flatMap((cell, at) => (cell.length > 0 ? at : []));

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

/**
 * At a page's edge, a row of one cell looks like text. It is the grid's, if it is an amount under a column of them, or
 * is set like the lines that name the grid's sections.
 */
export function asRowOf(grid: Grid, line: Line): Row | undefined {
  const { rows } = grid;
  const columns = hasAmounts(line) ? columnsOf(grid) : [];
  const place = columns.findIndex(({ box, content }) => content === "figures" && overlapAcross(box, line) > 0);
  if (place >= 0) return columns.map((_, at) => (at === place ? [line] : []));
  const isAlike = (cell: Cell): boolean =>
    cell.face === line.face && Math.abs(cell.size - line.size) + Math.abs(cell.left - line.left) < 0.2 * line.size;
  const model = rows.find((row) => {
    const [name, others] = [row[0]?.[0], row.slice(1).flat()];
    return name && isAlike(name) && !others.some((cell) => onSameLine(cell, name));
  });
  return model?.map((_, at) => (at === 0 ? [line] : []));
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
  // It must fill as much of the table as some earlier row does. An invoice's last lines, with its tax, do not.
  const isLike = (row: Row): boolean => filledIn(row).length > 1 && filledIn(row).every((at) => places.includes(at));
  const hasLabels = places[0] === 0 || (places[0] === 1 && known[0]?.content === "days");
  if (!fits || !((hasLabels && own.length >= Math.min(3, known.length)) || earlier.rows.some(isLike))) return undefined;
  return rows.map((row) => known.map((_, at) => row[places.indexOf(at)] ?? []));
}
