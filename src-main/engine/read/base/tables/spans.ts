const WIDEST_SPAN = 100;

export interface SpanningCell {
  text: string;
  /** How many it spans. Anything but a number above 1 means one. */
  columns?: number;
  rows?: number;
}

export interface GridRow {
  cells: string[];
  /** The columns that repeat the cell above. */
  merged: number[];
}

/** Gives each cell its column. One that spans rows stands in each of them; one that spans columns, in the first. */
export function toGrid(rows: readonly (readonly (string | SpanningCell)[])[]): GridRow[] {
  const above: { text: string; lastRow: number }[] = [];
  return rows.map((row, index) => {
    const [cells, merged]: [string[], number[]] = [[], []];
    const repeatAbove = (): void => {
      const cover = above[cells.length];
      const text = cover && cover.lastRow >= index ? cover.text : "";
      if (text) merged.push(cells.length);
      cells.push(text);
    };
    for (const cell of row) {
      const { text, columns, rows: height }: SpanningCell = typeof cell === "string" ? { text: cell } : cell;
      while ((above[cells.length]?.lastRow ?? -1) >= index) repeatAbove();
      const width = columns && columns > 1 ? Math.min(Math.floor(columns), WIDEST_SPAN) : 1;
      for (let at = 0; at < width; at++) {
        if (height && height > 1) above[cells.length] = { text: at === 0 ? text : "", lastRow: index + height - 1 };
        cells.push(at === 0 ? text : "");
      }
    }
    const last = above.findLastIndex((cover) => cover !== undefined && cover.lastRow >= index);
    while (cells.length <= last) repeatAbove();
    return { cells, merged };
  });
}
