/** Whether a line of a document's text is a table's row. */
export function isRow(text: string): boolean {
  return /(?:^| )\|(?: |$)/.test(text);
}

/** "Item: Bolts; Price: 4" for a row, whose cells mean little without their columns. */
export function readable(text: string, columns: readonly string[] = []): string {
  const cells = text.split("|").map((cell) => cell.trim());
  // A very sparse row leaves out its empty cells, and then can't be matched to its columns.
  if (cells.length < 2 || cells.length !== columns.length) return text;
  return cells.flatMap((cell, at) => (cell ? [[columns[at], cell].filter(Boolean).join(": ")] : [])).join("; ");
}
