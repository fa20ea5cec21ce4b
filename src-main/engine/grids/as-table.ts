import { createHash } from "node:crypto";
import path from "node:path";
import type { Cell } from "../../../src-shared/contract/grids.ts";
import { count } from "../../../src-shared/count.ts";
import { isDoubted, isRead } from "../../../src-shared/describe-cell.ts";
import type { Block } from "../../../src-shared/document.ts";
import { isIndexed } from "../answer/extract/cells.ts";
import { distinctBy, groupBy } from "../support/lists.ts";
import type { GridTable } from "../tables/types.ts";
import { currencyOf } from "../text/facts/currencies.ts";
import { words } from "../text/words.ts";
import type { StandingRow } from "./grid-rows.ts";
import type { StoredGrid } from "./grid-store.ts";

const FILE_COLUMN = "File";
const SHORTCOMINGS: Record<string, (cell: Cell) => boolean> = {
  "not read yet": ({ state }) => state === "waiting",
  "could not be read": ({ state }) => state === "failed",
  "in doubt": isDoubted,
  "not confirmed by you": (cell) => isRead(cell) && !cell.confirmed,
};

/** What most of its files, or their folder, are called: "these invoices" then means the grid. */
function sharedWords(rows: readonly StandingRow[]): string[] {
  const own = rows.flatMap((row) => {
    const { dir, name } = path.parse(row.path);
    return [...new Set(words(`${path.basename(dir)} ${name}`).map(({ text }) => text))];
  });
  return [...groupBy(own, (word) => word)].flatMap(([word, { length }]) =>
    length * 2 > rows.length && /^\p{L}/u.test(word) ? [word] : [],
  );
}

/** Each file writes figures in its own way, and a column is read in one. */
function inOneSpelling({ value, typed, unit = "" }: Cell): string {
  if (typeof typed !== "number") return typed ?? value;
  const isMoney = currencyOf(unit) !== undefined;
  const digits = typed.toLocaleString("en", { minimumFractionDigits: isMoney ? 2 : 0, maximumFractionDigits: 10 });
  return isMoney ? `${unit}${digits}` : `${digits} ${unit}${unit.length > 2 ? "s" : ""}`.trim();
}

function caveatsOf(rows: readonly StandingRow[], leftOut: number, columns: readonly number[]): string[] {
  const cells = rows.flatMap((row) => columns.flatMap((at) => row.cells[at] ?? []));
  const shares = Object.entries(SHORTCOMINGS).flatMap(([words, test]) => {
    const { length } = cells.filter(test);
    return length > 0 ? [`${length.toLocaleString("en")} ${words}`] : [];
  });
  const indexed = rows.map(({ file }) => file).filter(isIndexed);
  const copies = indexed.length - distinctBy(indexed, ({ content }) => content).length;
  return [
    leftOut > 0 && `The grid has no room for ${count(leftOut, "more file")}.`,
    shares.length > 0 && `Of the ${count(cells.length, "cell")} in the columns used: ${shares.join(", ")}.`,
    copies > 0 && `Copies of a file each count, and the grid has ${copies.toLocaleString("en")}.`,
  ].filter((caveat) => caveat !== false);
}

/** A grid as a table to compute from: a row for each file, whose name comes last. */
export function asTable(grid: StoredGrid, rows: readonly StandingRow[], leftOut: number): GridTable {
  const names = grid.columns.map(({ name }) => name);
  const columns = [...names, FILE_COLUMN];
  const toBlock = (cells: string[]): Block => ({ kind: "row", table: 0, text: cells.join(" | "), cells });
  const blocks = [
    toBlock(columns),
    ...rows.map((row) => toBlock([...row.cells.map(inOneSpelling), path.basename(row.path)])),
  ];
  const version = createHash("sha256").update(JSON.stringify(blocks)).digest("hex");
  const title = [grid.name, ...sharedWords(rows)].join(" ");
  const placesOf = (used: readonly string[]): number[] =>
    used.map((name) => names.indexOf(name)).filter((at) => at >= 0);
  return {
    table: 0,
    columns,
    rows: rows.length,
    file: { path: grid.name, title, version, content: -grid.id, passages: 0, modified: 0 },
    document: { title, format: "grid", blocks, tables: [{ columns }] },
    grid: {
      id: grid.id,
      paths: rows.map((row) => row.path),
      cite: (block, used) =>
        placesOf(used)
          .flatMap((at) => (rows[block - 1]?.cells[at]?.found && rows[block - 1]?.cells[at]?.citations) || [])
          .slice(0, 1),
      caveats: (used) => caveatsOf(rows, leftOut, placesOf(used)),
      isUnfinished: leftOut > 0 || rows.some(({ cells }) => cells.some(({ state }) => state === "waiting")),
    },
  };
}
