export const TABLE_RULE = /^(?=.*\|)(?=.*-)[-|:\s]+$/;
/** Fewer lines with pipes are as often a signature or a menu. */
const FEWEST_LINES = 3;

export interface PipeTable {
  /** Empty where it has no header. */
  columns: string[];
  /** The header among them. */
  rows: string[][];
  /** How many lines it takes up. */
  length: number;
}

export function cellsOf(line: string): string[] {
  const inner = line.trim().replace(/^\||(?<!\\)\|$/g, "");
  return inner.split(/(?<!\\)\|/);
}

/** The table that starts at a line of plain text: lines that pipes divide into equally many cells. */
export function pipeTableAt(lines: readonly string[], start: number): PipeTable | undefined {
  const first = lines[start] ?? "";
  if (!first.includes("| ")) return undefined;
  const isFramed = /^\s*\|.*\|$/.test(first);
  const fieldsOf = (line = ""): string[] => (isFramed ? cellsOf(line) : line.split(/(?<!\S)\|(?!\S)/));
  const [head, isRuled] = [fieldsOf(first), TABLE_RULE.test(lines[start + 1] ?? "")];
  if (head.length < 2) return undefined;
  const body: string[][] = [];
  let end = start + 1;
  for (; end < lines.length; end++) {
    if (TABLE_RULE.test(lines[end] ?? "")) continue;
    const cells = fieldsOf(lines[end]);
    if (cells.length !== head.length) break;
    body.push(cells);
  }
  if (end - start < FEWEST_LINES) return undefined;
  const hasDigit = (cells: string[]): boolean => cells.some((cell) => /\d/.test(cell));
  const isHeaded = isRuled || (!hasDigit(head) && body.every(hasDigit));
  return { columns: isHeaded ? head : [], rows: [head, ...body], length: end - start };
}
