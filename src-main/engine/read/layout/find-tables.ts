import { type Box, centreOf, enclose } from "./geometry.ts";
import type { Cell, Line } from "./lines.ts";
import { areRuledOff } from "./rules.ts";
import { STARTS_LOWER_CASE } from "./scripts.ts";

/** In ems: more white space than this ends a table. */
const WIDEST_ROW_GAP = 3;
const MAX_LABELS_IN_A_ROW = 6;
const FIGURE =
  /^[(+−–-]?(?:[A-Z]{0,2}\p{Sc})? ?[(−–-]?(?:\d(?:[\d,.' ]*\d)?|\.\d+|[—–-]+) ?[)%x\p{Sc}]{0,2} ?%?(?: ?(?:\(\w\)|[⁰¹²³⁴-⁹⁽⁾]+,?|\*+))*(?: \([\d.,]+ ?%?\))?$/u;
/** With cents, it is an amount whatever code or mark it has: "450.00 CR", "CHF 12.50", "19,90-". */
const MONEY = /^(?:[A-Z]{3} )?[+−–-]?\p{Sc}?\d[\d,.'’ ]*[.,]\d\d ?(?:[A-Z]{2,3}|[CD]r|kr\.?|zł|[+−–-])?$/u;
const SECTION_NUMBER = /^\p{L}+ \d[\d.]*[A-Z]?\.?$/u;
/** "Table 2-1. Savings", in any language. */
const CAPTION = /^\p{Lu}\p{L}{2,}\.? [A-Z]?\d{1,3}(?:[.-]\d+)*(?:[.:]| [–—-]) \p{Lu}/u;
const YEAR = /^(?:19|20)\d\d(?: ?(?:\(\w\)|[⁰¹²³⁴-⁹⁽⁾]+))*$/;

export interface Section {
  isTable: boolean;
  lines: Line[];
}

export function isAmount({ text }: Cell): boolean {
  return (FIGURE.test(text) && !YEAR.test(text)) || MONEY.test(text);
}

/** After its label, or alone, as a sum may stand. */
export function hasAmounts({ cells, text }: Line): boolean {
  return cells.length === 1 ? MONEY.test(text) : cells.slice(1).some(isAmount);
}

const gapBetween = (above: Line, below: Line): number => (below.top - above.bottom) / below.size;

/** Whether a lone cell keeps to its side of the row's first gap, as a label or a wrapped cell does and prose does not. */
function fitsRow(line: Line, { cells }: Line): boolean {
  const [first, second] = cells;
  return !first || !second || line.right < second.left + line.size || line.left > first.right;
}

/** Where the table that has a row at `start` ends. */
function tableEnd(lines: readonly Line[], start: number): number {
  let end = start + 1;
  let amounts = false;
  let row: Line | undefined;
  let labels = 0;
  for (let index = start; index < lines.length; index++) {
    const [above, line] = [lines[index - 1], lines[index]];
    if (!line) break;
    const gap = above && row ? gapBetween(above, line) : 0;
    const isLikeRow = line.cells.length > 2 && line.cells.length === row?.cells.length && !amounts;
    if (gap > WIDEST_ROW_GAP + Number(isLikeRow)) break;
    if (line.cells.length > 1) {
      const headsNextTable = amounts && !hasAmounts(line) && (gap > 0.9 || index > end) && !line.cells.some(isAmount);
      if (headsNextTable) break;
      amounts ||= hasAmounts(line);
      [row, end, labels] = [line, index + 1, 0];
    } else if (row) {
      if (!fitsRow(line, row) || (gap > 0.8 && line.text.length > 60 && /^\(|\.$/.test(line.text))) break;
      const pastFirstCell = line.left > (row.cells[0]?.right ?? 0) && !(amounts && gap > 0.5);
      const wraps = index === end && gap < 0.6 && (pastFirstCell || STARTS_LOWER_CASE.test(line.text));
      if (wraps) end++;
      else if (++labels > MAX_LABELS_IN_A_ROW) break;
    }
  }
  return end;
}

/** Takes in the lines above that stand over the figures alone, such as "Years ended December 31". */
function tableStart(lines: readonly Line[], floor: number, start: number, end: number): number {
  const row = lines.slice(start, end).find(hasAmounts);
  const figures = row?.cells.slice(1).find(isAmount);
  if (!row || !figures) return start;
  let first = start;
  for (; first > floor; first--) {
    const [line, below] = [lines[first - 1], lines[first]];
    if (!line || !below || gapBetween(line, below) > 1.2 || line.left < figures.left - 4 * line.size) break;
    if (line.size > 1.2 * row.size || /^\(.*\)$/.test(line.text) || CAPTION.test(line.text)) break;
  }
  return first;
}

/**
 * Where a table really begins, if what stands above its header is in columns too, as the addresses on an invoice are.
 * They are set off by a rule or by white space, and the header below is complete without them.
 */
function headerStart(lines: readonly Line[], start: number, end: number, rules: readonly Box[]): number {
  const figures = lines.findIndex((line, at) => at >= start && at < end && hasAmounts(line));
  const [row, table] = [lines[figures], enclose(lines.slice(start, end))];
  for (let at = figures - 1; row && at > start + 1; at--) {
    const [above, line] = [lines[at - 1], lines[at]];
    const namesAll =
      line && line.cells.length >= Math.max(3, row.cells.length - 1) && line.left < row.left + 4 * row.size;
    if (!above || !namesAll || !(gapBetween(above, line) > 0.8 || areRuledOff(above, line, table, rules))) continue;
    const atLeftEdge = lines
      .slice(start, at)
      .filter(({ left, cells }) => cells.length > 1 && left < line.left + 2 * line.size);
    if (atLeftEdge.length >= 2) return at;
  }
  return start;
}

/** Two wide spaces in a paragraph make no table: its rows have figures, or cells that line up. */
function isTable(lines: readonly Line[]): boolean {
  const rows = lines.filter((line) => line.cells.length > 1);
  if (rows.some(hasAmounts)) return true;
  return rows.some((row, index) => {
    const above = rows[index - 1]?.cells.slice(1) ?? [];
    const linesUp = (cell: Cell, other: Cell): boolean =>
      Math.min(Math.abs(cell.left - other.left), Math.abs(centreOf(cell) - centreOf(other))) < 0.6 * cell.size;
    return row.cells.slice(1).some((cell) => above.some((other) => linesUp(cell, other)));
  });
}

/** A heading after its number, or with a name at the far end of its line, is no table's first row. */
function couldStartTable(line: Line | undefined, below: Line | undefined): boolean {
  if (!line || line.cells.length < 2) return false;
  const twoPhrases = line.cells.every(({ text }) => text.length > 20 && !/\d/.test(text));
  if (!below || line.cells.length > 2 || hasAmounts(line)) return true;
  if (SECTION_NUMBER.test(line.cells[0]?.text ?? "") && gapBetween(line, below) > 0.6)
    return SECTION_NUMBER.test(below.cells[0]?.text ?? "");
  if (below.cells.length === 2) return true;
  return line.size < 1.15 * below.size && !(twoPhrases && gapBetween(line, below) > 0.6);
}

/** Divides a region's lines into tables and the text between them. */
export function findTables(lines: readonly Line[], rules: readonly Box[]): Section[] {
  const sections: Section[] = [];
  let taken = 0;
  for (let index = 0; index < lines.length; index++) {
    if (!couldStartTable(lines[index], lines[index + 1])) continue;
    const last = tableEnd(lines, index);
    const header = headerStart(lines, index, last, rules);
    const end = header > index ? header : last;
    if (!isTable(lines.slice(index, end))) continue;
    const start = tableStart(lines, taken, index, end);
    sections.push(
      { isTable: false, lines: lines.slice(taken, start) },
      { isTable: true, lines: lines.slice(start, end) },
    );
    taken = end;
    index = end - 1;
  }
  sections.push({ isTable: false, lines: lines.slice(taken) });
  return sections.filter((section) => section.lines.length > 0);
}
