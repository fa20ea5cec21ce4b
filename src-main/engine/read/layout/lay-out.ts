import type { Block, Span, Table } from "../../../../src-shared/document.ts";
import { encodeRow } from "../base/tables/row-text.ts";
import { BlockText } from "./block-text.ts";
import { type Box, type Inset, type Layer, middleOf, type PageText } from "./geometry.ts";
import { type BodyStyle, bodyStyle, headingRank, nestHeadings, pageStyle } from "./headings.ts";
import { Hyphens } from "./hyphens.ts";
import { withoutLineNumbers } from "./line-numbers.ts";
import { type Line, STARTS_WITH_BULLET, STARTS_WITH_NUMBERING } from "./lines.ts";
import { findParts } from "./parts.ts";
import { findRunningLines, printedNumbers } from "./running-lines.ts";
import type { Grid, Row } from "./table-grid.ts";

function rowBlock(row: Row, columns: readonly string[], hyphens: Hyphens): Block {
  const built = row.map((lines) => {
    const cell = new BlockText(hyphens);
    cell.addLines(lines);
    return cell;
  });
  const cells = built.map(({ text }) => text);
  const { text, starts } = encodeRow(cells, columns);
  const spans = built.flatMap((cell, at) =>
    cell.spans.map(([from, to, ...box]): Span => [from + (starts[at] ?? 0), to + (starts[at] ?? 0), ...box]),
  );
  return { kind: "row", text, cells, spans };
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
export function layOut(given: readonly PageText[], onProgress?: () => void): { blocks: Block[]; tables: Table[] } {
  const pages = withoutLineNumbers(given);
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
      const block = { ...rowBlock(row, tables[table]?.columns ?? [], hyphens), page, table };
      if (row === header) tables[table] = { columns: block.cells ?? [] };
      blocks.push(block);
    }
  };

  const addLayer = ({ fragments, rules }: Layer, page: number, body?: BodyStyle): void => {
    for (const part of findParts(
      fragments.filter((fragment) => !running.has(fragment)),
      rules,
    )) {
      if ("grid" in part) addTable(part.grid, page);
      else blocks.push(textBlock(part.lines, part.region, page, body, hyphens));
    }
  };

  /** It follows the last block that begins above its middle, in its own column if there is one. */
  const addInset = (inset: Inset, page: number, first: number): void => {
    const { left, top, right, bottom } = inset.box;
    const begins = (isNear: (span: Span) => boolean): number =>
      blocks.findLastIndex(
        ({ spans }, at) => at >= first && spans?.some((span) => span[3] < middleOf(inset.box) && isNear(span)),
      );
    const inColumn = begins(([, , x, , width]) => x < right && x + width > left);
    let at = Math.max(first, 1 + (inColumn >= 0 ? inColumn : begins(() => true)));
    while (at > first && blocks[at]?.kind === "row" && blocks[at]?.table === blocks[at - 1]?.table) at++;
    const later = blocks.splice(at);
    if ("picture" in inset) addLayer(inset.picture, page);
    else
      blocks.push({
        kind: "note",
        text: inset.note,
        page,
        spans: [[0, inset.note.length, left, top, right - left, bottom - top]],
      });
    blocks.push(...later);
  };

  for (const pageText of pages) {
    const { page, layers, insets = [] } = pageText;
    const first = blocks.length;
    for (const [index, layer] of layers.entries())
      addLayer(layer, page, index === 0 ? pageStyle(pageText, documentStyle) : undefined);
    for (const inset of insets) addInset(inset, page, first);
    onProgress?.();
  }

  nestHeadings(blocks);
  const printed = printedNumbers(pages, running);
  for (const block of blocks) if (printed.has(block.page)) block.printedPage = printed.get(block.page);
  return { blocks, tables };
}
