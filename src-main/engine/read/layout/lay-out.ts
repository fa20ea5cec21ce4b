import type { Block, Span, Table } from "../../../../src-shared/document.ts";
import { encodeRow } from "../base/tables/row-text.ts";
import { BlockText } from "./block-text.ts";
import { type Box, type Inset, type Layer, middleOf, type PageText } from "./geometry.ts";
import { type BodyStyle, bodyStyle, headingRank, nestHeadings, pageStyle } from "./headings.ts";
import { Hyphens } from "./hyphens.ts";
import { withoutLineNumbers } from "./line-numbers.ts";
import { type Line, STARTS_WITH_BULLET, STARTS_WITH_NUMBERING, toLines } from "./lines.ts";
import { findParts } from "./parts.ts";
import { findRunningLines, printedNumbers } from "./running-lines.ts";
import { asRowOf, haveSameHeader, rowsUnder } from "./table-continuation.ts";
import type { Grid, Row } from "./table-grid.ts";

const LONGEST_LONE_CELL = 40;

interface OpenTable {
  /** Its first part. */
  grid: Grid;
  table: number;
  /** The last that it has rows on. */
  page: number;
}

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

  /** The tables with a header that reach this page or the one before, the latest first. */
  let open: OpenTable[] = [];

  /** Whether all that stands above on this page has stood on an earlier one, as a letterhead has. */
  const opensPage = (page: number): boolean => {
    const first = blocks.findLastIndex((block) => block.page !== page) + 1;
    const isRepeat = ({ text }: Block): boolean => blocks.some((block, at) => at < first && block.text === text);
    return blocks.slice(first).every(isRepeat);
  };

  /** The lines of each block that has only short ones. */
  const shortLines = new WeakMap<Block, Line[]>();

  /** By their places, the last first: the blocks since a table's last row that are its rows too. */
  const loneRowsSince = ({ grid, table }: OpenTable): Map<number, Row[]> => {
    const lone = new Map<number, Row[]>();
    for (let at = blocks.length - 1; at >= 0 && blocks[at]?.table !== table; at--) {
      const rows = shortLines.get(blocks[at] as Block)?.map((line) => asRowOf(grid, line));
      if (rows?.every((row) => row !== undefined)) lone.set(at, rows);
    }
    return lone;
  };

  /** The table that a grid goes on with, and the grid's rows in its columns. */
  const continued = (grid: Grid, page: number): [table: number, rows: Row[]] | undefined => {
    const { header, rows } = grid;
    for (const earlier of open) {
      const { table } = earlier;
      const lone = loneRowsSince(earlier);
      const repeats = header && earlier.page < page && haveSameHeader(earlier.grid, grid) && opensPage(page);
      const own = repeats ? [header, ...rows] : rowsUnder(earlier.grid, grid);
      const isUnderTitle = blocks.at(-1)?.kind === "heading" && !lone.has(blocks.length - 1);
      if (!own || (isUnderTitle && !opensPage(page))) continue;
      const columns = tables[table]?.columns ?? [];
      for (const [at, found] of lone)
        blocks.splice(
          at,
          1,
          ...found.map((row) => ({ ...rowBlock(row, columns, hyphens), page: blocks[at]?.page, table })),
        );
      return [table, own];
    }
    const above = blocks.at(-1);
    const goesOn = !header && above?.page === page - 1 && above.cells?.length === rows[0]?.length;
    return goesOn && above.table !== undefined ? [above.table, rows] : undefined;
  };

  const datelinesOn = (page: number): string[] => {
    const fragments = pages.find((each) => each.page === page)?.layers[0]?.fragments ?? [];
    const lines = toLines(fragments.filter((fragment) => running.has(fragment)));
    return lines.map(({ text }) => text).filter((text) => /\b(?:19|20)\d\d\b|\d[./]\d\d?[./]\d\d/.test(text));
  };

  const addTable = (grid: Grid, page: number): void => {
    const { header } = grid;
    open = open.filter((each) => each.page >= page - 1);
    const [table, rows] = continued(grid, page) ?? [tables.length, header ? [header, ...grid.rows] : grid.rows];
    if (table === tables.length) {
      const datelines = header ? datelinesOn(page) : [];
      tables.push({
        columns: header ? (rowBlock(header, [], hyphens).cells ?? []) : [],
        ...(datelines.length > 0 && { datelines }),
      });
      if (header) open.unshift({ grid, table, page });
    }
    for (const each of open) if (each.table === table) each.page = page;
    for (const row of rows) {
      const columns = row === header ? [] : (tables[table]?.columns ?? []);
      blocks.push({ ...rowBlock(row, columns, hyphens), page, table });
    }
  };

  const addLayer = ({ fragments, rules }: Layer, page: number, body?: BodyStyle): void => {
    for (const part of findParts(
      fragments.filter((fragment) => !running.has(fragment)),
      rules,
    )) {
      if ("grid" in part) addTable(part.grid, page);
      else {
        const block = textBlock(part.lines, part.region, page, body, hyphens);
        if (part.lines.every(({ text }) => text.length <= LONGEST_LONE_CELL)) shortLines.set(block, part.lines);
        blocks.push(block);
      }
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
