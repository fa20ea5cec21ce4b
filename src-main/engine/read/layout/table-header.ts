import { cutWhere } from "../../support/lists.ts";
import { isField } from "../base/tables/header.ts";
import { hasAmounts } from "./find-tables.ts";
import { type Box, centreOf, enclose, FILLED_IN, overlapAcross, widthOf } from "./geometry.ts";
import { type Cell, joinCells, type Line } from "./lines.ts";
import { areRuledOff, rulesBetween, runsUnder } from "./rules.ts";
import { columnOf } from "./table-columns.ts";

const MAX_HEADER_LINES = 8;

const isFilledIn = ({ cells }: Line): boolean => cells.some(({ face }) => face === FILLED_IN);

export const isForm = (line: Line): boolean =>
  line.cells.length > 1 &&
  ((isFilledIn(line) && line.cells[0]?.face !== FILLED_IN) || isField(line.cells.map(({ text }) => text)));

/** Rows of words may stand between the header and the first figures. A rule or a change of face shows where they begin. */
function endOfNames(lines: readonly Line[], length: number, rules: readonly Box[]): number {
  const [table, figures] = [enclose(lines), lines[length]];
  const isRow = (line: Line): boolean =>
    line.cells.length > 1 &&
    !/^\(|\b(?:19|20)\d\d\b/.test(line.text) &&
    line.left < (figures?.cells[0]?.right ?? 0) &&
    line.face === figures?.face;
  const first = lines.findIndex((line, at) => {
    const above = lines[at - 1];
    if (!above || at >= length || above.cells.length < 2 || !isRow(line)) return false;
    const rest = lines.slice(at, length);
    const areFull = [above, ...rest].every(({ cells }) => cells.length === figures?.cells.length);
    const isSetOff = areRuledOff(above, line, table, rules) || above.face !== line.face;
    return (rest.length > 1 && areFull) || (isSetOff && line.cells.length === figures?.cells.length);
  });
  return first < 0 ? length : first;
}

function namesLength(lines: readonly Line[], rules: readonly Box[]): number {
  const [first] = lines;
  const firstFigures = lines.findIndex(hasAmounts);
  if (
    !first ||
    firstFigures === 0 ||
    (isForm(first) && (firstFigures < 0 || lines.slice(1, firstFigures + 1).some(isForm)))
  )
    return 0;
  if (firstFigures > 0 && firstFigures <= MAX_HEADER_LINES) {
    // Labels such as "Current assets:" stand between the header and the first figures.
    const labelsEnd = lines[firstFigures]?.cells[1]?.left ?? 0;
    const above = lines.slice(0, endOfNames(lines, firstFigures, rules));
    return above.findLastIndex((line) => line.right > labelsEnd) + 1;
  }
  const face = first.cells.at(-1)?.face;
  const standsOut = lines.findIndex((line) => line.cells.at(-1)?.face !== face);
  if (first.cells.some(({ text }) => text.length > 40 || text.endsWith(":"))) return 0;
  // In a form that was printed to PDF, it is the values that stand out, and their labels don't.
  if (standsOut > 1 && first.cells.length === 2 && first.cells[0]?.face !== face) return 0;
  if (standsOut > 0 && standsOut <= 3) return standsOut;
  return first.cells.length > 2 && lines.length > 2 && !/\d/.test(first.text) ? 1 : 0;
}

/** How many of a table's lines name its columns. What was typed into a form names nothing. */
export function headerLength(lines: readonly Line[], rules: readonly Box[]): number {
  const filled = lines.findIndex(isFilledIn);
  return Math.min(namesLength(lines, rules), filled < 0 ? lines.length : filled);
}

/** Whether a cell is a line of one name that wraps: it is flush with the line below it, and not centred on it. */
function isFlush(cell: Cell, below: Line): boolean {
  const isAt = (a: number, b: number): boolean => Math.abs(a - b) < 0.1 * cell.size;
  const under = below.cells.filter((each) => overlapAcross(each, cell) > 0);
  return under.length === 1 && under.some((each) => isAt(each.right, cell.right) && !isAt(each.left, cell.left));
}

/**
 * The columns that a header's cell stands over, short of its neighbours: those that its underline runs over, or else
 * the widest group on which it is centred.
 */
function columnsUnder(cell: Cell, line: Line, below: Line, columns: readonly Box[], rules: readonly Box[]): number[] {
  const own = columnOf(cell, columns);
  const nearest = (column: Box): Cell =>
    line.cells.reduce((a, b) => (overlapAcross(b, column) > overlapAcross(a, column) ? b : a));
  const free = [...columns.entries()].filter(([index, column]) => index > 0 && nearest(column) === cell);
  const underline = rulesBetween(line, below, rules).find((rule) => runsUnder(rule, cell));
  if (underline && !line.cells.some((other) => other !== cell && runsUnder(underline, other))) {
    const over = [...columns.entries()].filter(([, column]) => runsUnder(underline, column)).map(([index]) => index);
    if (over.length > 1 && !over.includes(0)) return over;
  }
  if (!underline && isFlush(cell, below)) return [own];
  for (let count = own > 0 ? free.length : 0; count > 1; count--) {
    for (let from = 0; from + count <= free.length; from++) {
      const group = free.slice(from, from + count);
      const box = enclose(group.map(([, column]) => column));
      const offCentre = Math.abs(centreOf(box) - centreOf(cell));
      const onOne =
        group.length === 2 && group.some(([, column]) => Math.abs(centreOf(column) - centreOf(cell)) < offCentre);
      if (offCentre < Math.max(1.5 * cell.size, 0.12 * widthOf(box)) && !onOne) return group.map(([index]) => index);
    }
  }
  return [own];
}

/** In a tight table, no more than a space parts two names. Each then ends where its column of figures does. */
function partNames(cell: Cell, columns: readonly Box[]): Cell[] {
  const { text, fragments, size } = cell;
  const [fragment, ...others] = fragments;
  const under = columns.filter((column) => overlapAcross(column, cell) > 0);
  if (!fragment || under.length < 2 || Math.abs((under.at(-1)?.right ?? 0) - cell.right) > 0.2 * size) return [cell];
  if (others.length > 0)
    return cutWhere(fragments, (_, { right }) =>
      under.some((column) => Math.abs(column.right - right) < 0.2 * size),
    ).map((own) => joinCells([{ ...cell, fragments: own }]));
  const along = (offset: number): number => cell.left + (widthOf(cell) * offset) / text.length;
  const miss = (offset: number): number => Math.abs(along(offset) - (under[0]?.right ?? 0));
  const [cut] = [...text.matchAll(/ /g)].map(({ index }) => index).sort((a, b) => miss(a) - miss(b));
  if (cut === undefined || miss(cut) > 0.5 * size) return [cell];
  const piece = (from: number, to: number): Cell =>
    joinCells([
      { ...cell, fragments: [{ ...fragment, text: text.slice(from, to), left: along(from), right: along(to) }] },
    ]);
  return [piece(0, cut), ...partNames(piece(cut + 1, text.length), columns)];
}

/** For each column, the lines of its name. */
export function toHeader(given: readonly Line[], columns: readonly Box[], rules: readonly Box[]): Cell[][] {
  const header: Cell[][] = columns.map(() => []);
  const lines = given.map((line) =>
    line.cells.length > 1 ? { ...line, cells: line.cells.flatMap((cell) => partNames(cell, columns)) } : line,
  );
  for (const [index, line] of lines.entries()) {
    // Only a line with fewer cells than one below it can stand over several columns.
    const spans = lines.slice(index + 1).some(({ cells }) => cells.length > line.cells.length);
    const below = spans ? lines[index + 1] : undefined;
    for (const cell of line.cells) {
      for (const column of below ? columnsUnder(cell, line, below, columns, rules) : [columnOf(cell, columns)])
        header[column]?.push(cell);
    }
  }
  return header;
}
