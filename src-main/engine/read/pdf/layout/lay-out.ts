import type { Block, Table } from "../../../../../src-shared/document.ts";
import { BlockText } from "./block-text.ts";
import { readingRegions } from "./columns.ts";
import { findTables } from "./find-tables.ts";
import { type Box, enclose, type Fragment, type PageText } from "./geometry.ts";
import { type BodyStyle, bodyStyle, headingRank, nestHeadings, pageStyle } from "./headings.ts";
import { Hyphens } from "./hyphens.ts";
import { type Line, STARTS_WITH_BULLET, STARTS_WITH_NUMBERING, toLines } from "./lines.ts";
import { continuesParagraph, toParagraphs } from "./paragraphs.ts";
import { findRunningLines } from "./running-lines.ts";
import { type Grid, type Row, toGrid } from "./table-grid.ts";

type Part = { grid: Grid } | { lines: Line[]; region: Box };

/** A layer's paragraphs and tables, in reading order. */
function findParts(fragments: readonly Fragment[]): Part[] {
  const parts: Part[] = [];
  for (const inRegion of readingRegions(fragments)) {
    const region = enclose(inRegion);
    const found = findTables(toLines(inRegion)).flatMap(({ isTable, lines }): Part[] =>
      isTable ? [{ grid: toGrid(lines) }] : toParagraphs(lines, region).map((each) => ({ lines: each, region })),
    );
    const [first] = found;
    // Footnotes at the foot of a column don't end its paragraph.
    const size = first && "lines" in first ? (first.lines[0]?.size ?? 0) : 0;
    const last = parts.findLast((part) => "grid" in part || (part.lines[0]?.size ?? 0) > 0.93 * size);
    if (last && first && "lines" in last && "lines" in first && continuesParagraph(last.lines, first.lines)) {
      last.lines.push(...first.lines);
      found.shift();
    }
    for (const part of found) parts.push(part);
  }
  return parts;
}

function rowBlock(row: Row, page: number, table: number, hyphens: Hyphens): Block {
  const built = new BlockText(hyphens);
  const cells = row.map((lines) => {
    if (lines.length > 0 && built.text) built.text += " | ";
    return built.addLines(lines);
  });
  return { kind: "row", text: built.text, page, table, cells, spans: built.spans };
}

/** A heading's `level` holds its rank until the whole document has been seen. */
function textBlock(lines: Line[], region: Box, page: number, body: BodyStyle | undefined, hyphens: Hyphens): Block {
  const built = new BlockText(hyphens);
  const text = built.addLines(lines);
  const level = body && headingRank(text, lines, region, body);
  if (level !== undefined) return { kind: "heading", text, page, level, spans: built.spans };
  const isItem = STARTS_WITH_BULLET.test(text) || STARTS_WITH_NUMBERING.test(text);
  return { kind: isItem ? "item" : "paragraph", text, page, spans: built.spans };
}

/** Turns placed text, from a PDF or from OCR, into headings, paragraphs and tables. */
export function layOut(pages: readonly PageText[], onProgress?: () => void): { blocks: Block[]; tables: Table[] } {
  const documentStyle = bodyStyle(pages);
  const running = findRunningLines(pages, documentStyle.size);
  const hyphens = new Hyphens(pages);
  const blocks: Block[] = [];
  const tables: Table[] = [];

  const addTable = ({ header, rows }: Grid, page: number): void => {
    const [above, previous] = [blocks.at(-1), tables.at(-1)];
    const goesOn =
      !header && above?.kind === "row" && above.page === page - 1 && above.cells?.length === rows[0]?.length;
    if (!goesOn || !previous) tables.push({ columns: [] });
    const table = tables.length - 1;
    for (const row of header ? [header, ...rows] : rows) {
      const block = rowBlock(row, page, table, hyphens);
      if (row === header) tables[table] = { columns: block.cells ?? [] };
      blocks.push(block);
    }
  };

  for (const pageText of pages) {
    const { page, layers } = pageText;
    const body = pageStyle(pageText, documentStyle);
    for (const [index, { fragments }] of layers.entries()) {
      for (const part of findParts(fragments.filter((fragment) => !running.has(fragment)))) {
        if ("grid" in part) addTable(part.grid, page);
        else blocks.push(textBlock(part.lines, part.region, page, index === 0 ? body : undefined, hyphens));
      }
    }
    onProgress?.();
  }

  nestHeadings(blocks);
  return { blocks, tables };
}
