import type { CellRange, Row } from "../../library/passages/table-rows.ts";
import { cutWhere } from "../../support/lists.ts";
import type { Range } from "../../text/ranges.ts";
import { linesAndCode } from "../markdown.ts";
import { isValue } from "./figures/source-figures.ts";

interface Line extends Range {
  /** What lies between its pipes, empty or not. */
  fields: (Range & { text: string })[];
}

const FIELD = /(?<=^|\|)(?:\\.?|[^\\|])*/g;
const SPACED_PIPE = /(?:^| )\|(?: |$)/;
const RULE = /^:?-+:?$/;
const MOST_HEADER_ROWS = 3;
/** Two columns of words are as often a form, whose first line is no header. */
const FORM_WIDTH = 2;

function lineAt(text: string, { start, end }: Range): Line {
  const fields = [...text.slice(start, end).matchAll(FIELD)].map(({ 0: field, index }) => {
    const from = start + index + field.length - field.trimStart().length;
    return { start: from, end: from + field.trim().length, text: field.trim() };
  });
  return { start, end, fields };
}

function isRule({ fields }: Line): boolean {
  return fields.some(({ text }) => text) && fields.every(({ text }) => !text || RULE.test(text));
}

function hasValue({ fields }: Line): boolean {
  return fields.some(({ text }) => isValue(text));
}

/** Where no rule marks the header, it is the lines that stand above the first figure. */
function headerLength(lines: readonly Line[], width: number): number {
  const firstValues = lines.findIndex(hasValue);
  if (firstValues < 0) return Number(width > FORM_WIDTH && lines.length > 1);
  return firstValues <= MOST_HEADER_ROWS ? firstValues : 1;
}

function rowsOf(table: readonly Line[], text: string): Row[] {
  const rule = table.findIndex(isRule);
  const lines = table.filter((line) => !isRule(line));
  const isFramed = lines.every(({ fields }) => !fields[0]?.text && (rule > 0 || !fields.at(-1)?.text));
  const isSpaced = lines.every(({ start, end }) => SPACED_PIPE.test(text.slice(start, end)));
  if (rule < 0 && !isFramed && !(isSpaced && (lines.length > 1 || lines.some(hasValue)))) return [];
  const width = lines.reduce((most, { fields }) => Math.max(most, fields.length), 0);
  const headed = rule < 0 ? headerLength(lines, width - 2 * Number(isFramed)) : rule;
  const columns: string[] = [];
  return lines.map(({ start, end, fields }, at) => {
    // A row that was copied from a page has lost its empty cells, and its figures line up at the right.
    const missing = rule < 0 && !isFramed ? width - fields.length : 0;
    const cells = fields.flatMap((field, place): CellRange | [] => {
      const column = place - Number(isFramed) + (place > 0 || at < headed ? missing : 0);
      return field.text ? { start: field.start, end: field.end, column } : [];
    });
    if (at >= headed) return { start, end, columns, cells };
    // A line that fills only the first column is a title.
    for (const cell of cells.some(({ column }) => column > 0) ? cells : [])
      columns[cell.column] = `${columns[cell.column] ?? ""} ${text.slice(cell.start, cell.end)}`.trim();
    return { start, end, columns: [], cells };
  });
}

/** The rows of the tables that are typed into a plain text, in Markdown or with pipes alone. */
export function typedRows(text: string): Row[] {
  if (!text.includes("|")) return [];
  const lines = linesAndCode(text).flatMap((each) => (each.code ? [] : lineAt(text, each)));
  const piped = lines.filter(({ fields }) => fields.length > 1);
  const tables = cutWhere(piped, (line, above) => !/^\r?\n$/.test(text.slice(above.end, line.start)));
  return tables.flatMap((table) => rowsOf(table, text));
}
