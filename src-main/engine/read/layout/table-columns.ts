import { type Box, enclose, overlapAcross } from "./geometry.ts";
import type { Cell, Line } from "./lines.ts";

/** The fullest rows set the columns. Others widen them or add one, but a cell across two of them does neither. */
export function findColumns(lines: readonly Line[]): Box[] {
  const columns: Box[] = [];
  const rows = lines.filter((line) => line.cells.length > 1).sort((a, b) => b.cells.length - a.cells.length);
  for (const cell of rows.flatMap((row) => row.cells)) {
    const [column, another] = columns.filter((each) => overlapAcross(each, cell) > 0);
    if (!column) columns.push(enclose([cell]));
    else if (!another) Object.assign(column, enclose([column, cell]));
  }
  return columns.sort((a, b) => a.left - b.left);
}

export function columnOf(cell: Cell, columns: readonly Box[]): number {
  const overlaps = columns.map((column) => overlapAcross(column, cell));
  return overlaps.indexOf(Math.max(...overlaps));
}

/** Adds the columns that have a name and no value, whose names would otherwise join a neighbour's. */
export function withEmptyColumns(filled: readonly Box[], header: readonly Line[]): Box[] {
  const names = header.reduce<Cell[]>((most, { cells }) => (cells.length >= most.length ? cells : most), []);
  const nearness = (name: Cell): number => Math.max(...filled.map((column) => overlapAcross(column, name)));
  const places = names.map((name) => columnOf(name, filled));
  const spare = names.length - (filled.length - (places[0] ?? 0));
  const empty = names
    .filter((name, at) => nearness(name) <= 0 && places.filter((place) => place === places[at]).length > 1)
    .sort((a, b) => nearness(a) - nearness(b))
    .slice(0, Math.max(0, spare));
  return [...filled, ...empty.map((name) => enclose([name]))].sort((a, b) => a.left - b.left);
}

/** Adds a column for the names that have lines to themselves, to the left of all the others. */
export function withSectionNames(filled: readonly Box[], lines: readonly Line[]): Box[] {
  const names = lines.filter(({ cells, right }) => cells.length === 1 && right < (filled[0]?.left ?? 0));
  return names.length > 0 ? [enclose(names), ...filled] : [...filled];
}
