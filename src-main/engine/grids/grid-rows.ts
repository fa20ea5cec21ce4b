import type { Cell, GridColumn, Row } from "../../../src-shared/contract/grids.ts";
import { GRID_LIMITS } from "../../../src-shared/grid-columns.ts";
import type { CellStore, KeptCell } from "../answer/extract/cell-store.ts";
import {
  cellOfUnread,
  inFile,
  isIndexed,
  NO_MODEL_FOR_TONE,
  questionKey,
  type RowFile,
  rowFiles,
  WAITING,
} from "../answer/extract/cells.ts";
import type { Library } from "../library/types.ts";
import type { Models } from "../models/types.ts";
import type { ConfirmedCell, GridStore, StoredGrid } from "./grid-store.ts";

export interface GridMeans {
  grids: GridStore;
  cells: CellStore;
  models: Models;
}

export interface StandingRow extends Row {
  file: RowFile;
  /** The columns that its file is still to be read for. */
  due: GridColumn[];
  /** How many of its cells the chat model in use had no hand in. */
  outdated: number;
}

function asConfirmed({ cell, hash }: ConfirmedCell, file: RowFile): Cell {
  if (!isIndexed(file)) return { ...cell, citations: [] };
  const warning = hash !== null && hash !== file.version ? "The file has changed since you confirmed this." : undefined;
  return { ...inFile(cell, file), warning };
}

/** The files that are a grid's rows, and how many more pass its filter. */
export function filesOf(library: Library, { filter }: StoredGrid): { files: RowFile[]; leftOut: number } {
  const all = rowFiles(library, filter);
  return { files: all.slice(0, GRID_LIMITS.rows), leftOut: Math.max(0, all.length - GRID_LIMITS.rows) };
}

/** Rows as they stand: what the user confirmed, else what was read, else why there is nothing yet. */
export function rowsOf(
  grid: StoredGrid,
  files: readonly RowFile[],
  { grids, cells, models }: GridMeans,
  { quotes }: { quotes: boolean },
): StandingRow[] {
  const model = models.chatModel()?.id ?? "";
  const contents = files.filter(isIndexed).map(({ content }) => content);
  const rows = files.map((file): StandingRow => ({ file, path: file.path, cells: [], due: [], outdated: 0 }));

  function settle(
    row: StandingRow,
    column: GridColumn,
    confirmed: ConfirmedCell | undefined,
    kept: Map<number, KeptCell>,
  ): Cell {
    const { file } = row;
    if (confirmed) return asConfirmed(confirmed, file);
    if (!isIndexed(file)) return cellOfUnread(file);
    const read = kept.get(file.content);
    if (!read && column.type === "tone" && !model) return NO_MODEL_FOR_TONE;
    const isOutdated = read !== undefined && model !== "" && read.model !== model;
    if (!read || (isOutdated && grid.readAgainBy === model)) row.due.push(column);
    else if (isOutdated) row.outdated++;
    return read ? inFile(read.cell, file) : WAITING;
  }

  for (const column of grid.columns) {
    const [confirmed, kept] = [grids.confirmed(column), cells.best(contents, questionKey(column), model, quotes)];
    for (const row of rows) row.cells.push(settle(row, column, confirmed.get(row.path), kept));
  }
  return rows;
}
