import { cutWhere } from "../../../support/lists.ts";
import { COULD_GO_ON } from "../../layout/scripts.ts";
import type { ScanLine } from "../lines.ts";

const leftOf = ({ words }: ScanLine): number => words[0]?.left ?? 0;
const isLong = (line: ScanLine): boolean => (line.words.at(-1)?.right ?? 0) - leftOf(line) > 8 * line.height;

/** Row by row, except that a column of prose is followed to its end. The layout tells columns from tables by that. */
export function inReadingOrder(lines: readonly ScanLine[]): ScanLine[] {
  const fromTop = lines.toSorted((a, b) => a.baseline - b.baseline);
  const byRows = cutWhere(
    fromTop,
    (line, above, [first = above]) => line.baseline - first.baseline > first.height / 2,
  ).flatMap((row) => row.sort((a, b) => leftOf(a) - leftOf(b)));
  const columns: { lines: ScanLine[]; last: ScanLine; flowing: number }[] = [];
  for (const line of byRows) {
    const column = columns.findLast(({ last }) => {
      const drop = (line.baseline - last.baseline) / line.height;
      return drop > 0.5 && drop < 4 && Math.abs(leftOf(line) - leftOf(last)) < 3 * line.height;
    });
    if (!column) columns.push({ lines: [line], last: line, flowing: 0 });
    else {
      if (isLong(column.last) && COULD_GO_ON.test(line.words[0]?.text ?? "")) column.flowing++;
      column.lines.push(line);
      column.last = line;
    }
  }
  const prose = columns.filter(({ lines, flowing }) => flowing >= Math.max(2, 0.4 * lines.length));
  return [...new Set(byRows.flatMap((line) => prose.find(({ lines }) => lines[0] === line)?.lines ?? line))];
}
