import type { DocumentBuilder } from "../builder.ts";
import { cleanText } from "../clean.ts";
import { filledCells, isHeader, isSecondHeader, joinHeaders, withGroups } from "./header.ts";
import { type SpanningCell, toGrid } from "./spans.ts";

/** A table in a document, slide or page. Its header may stand under a caption row. */
export function addTable(builder: DocumentBuilder, shown: readonly (readonly (string | SpanningCell)[])[]): void {
  const rows = toGrid(shown)
    .map(({ cells, merged }) => ({ cells: cells.map(cleanText), merged }))
    .filter(({ cells, merged }) => filledCells(cells).length > merged.length);
  const at = rows.findIndex(({ cells }) => filledCells(cells).length > 1);
  const [header, below] = [rows[at]?.cells, rows[at + 1]?.cells];
  const hasHeader = at <= 2 && header && below && isHeader(header, below);
  if (hasHeader) for (const caption of rows.splice(0, at)) builder.add("paragraph", caption.cells.join(" "));
  if (rows.length === 0) return;
  const grouped = hasHeader && isSecondHeader(header, below, rows[2]?.cells);
  const table = builder.table(
    hasHeader
      ? grouped && (rows[1]?.merged.length || withGroups(below, header))
        ? joinHeaders(below, header)
        : header
      : [],
  );
  for (const { cells, merged } of rows) builder.row(table, cells, merged.length > 0 ? { merged } : {});
}
