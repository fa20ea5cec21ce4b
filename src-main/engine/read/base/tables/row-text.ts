/** Past this, a row would be mostly separators. */
const MOST_GAPS_KEPT = 20;

/**
 * Writes a row as text, for every format. Under a header, empty cells keep their places: without them a debit would
 * read as a credit. `starts` gives where each cell that is written begins in the text.
 */
export function encodeRow(cells: readonly string[], columns: readonly string[]): { text: string; starts: number[] } {
  const filled = cells.filter(Boolean).length;
  const skipsAColumn = columns.some((name, at) => name && !cells[at]);
  const keepsGaps = skipsAColumn && filled > Number(Boolean(cells[0])) && columns.length - filled <= MOST_GAPS_KEPT;
  const starts: number[] = [];
  let [text, isFirst] = ["", true];
  for (let at = 0; at < Math.max(cells.length, keepsGaps ? columns.length : 0); at++) {
    const cell = cells[at] ?? "";
    if (!cell && !keepsGaps) continue;
    if (!isFirst) text += text ? " |" : "|";
    if (!isFirst && cell) text += " ";
    starts[at] = text.length;
    text += cell;
    isFirst = false;
  }
  return { text, starts };
}
