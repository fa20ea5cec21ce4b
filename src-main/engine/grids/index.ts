import path from "node:path";
import type { Column } from "../../../src-shared/contract/columns.ts";
import type { Cell, GridInfo, gridCalls, Row } from "../../../src-shared/contract/grids.ts";
import type { OutputOf } from "../../../src-shared/contract/index.ts";
import { count } from "../../../src-shared/count.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { GRID_LIMITS } from "../../../src-shared/grid-columns.ts";
import { BLANK, isIndexed, type RowFile, rowFiles } from "../answer/extract/cells.ts";
import { Extraction, type ExtractionMeans } from "../answer/extract/extraction.ts";
import { typedOf } from "../answer/extract/values.ts";
import { wantedBy } from "../answer/extract/wanted.ts";
import type { Handlers } from "../handlers.ts";
import type { Libraries, Library } from "../library/types.ts";
import type { Services } from "../services.ts";
import { fileNameFor } from "../support/file-name.ts";
import { sum } from "../support/lists.ts";
import type { RightOfWay } from "../support/right-of-way.ts";
import type { Tables } from "../tables/tables.ts";
import type { GridTables } from "../tables/types.ts";
import { asTable } from "./as-table.ts";
import { Filler } from "./filler.ts";
import { filesOf, type GridMeans, rowsOf, type StandingRow } from "./grid-rows.ts";
import type { StoredGrid } from "./grid-store.ts";
import { sheetOf } from "./spreadsheet.ts";

export interface Grids {
  handlers: Handlers<keyof typeof gridCalls>;
  close(): Promise<void>;
}

/** How long a cell that no grid shows is kept for the same question. */
const UNUSED_CELL_MS = 30 * 86_400_000;

function infoOf({ readAgainBy: _, ...info }: StoredGrid): GridInfo {
  return info;
}

function filesWithin(library: Library, filter: GridInfo["filter"], most: number = GRID_LIMITS.rows): RowFile[] {
  const files = rowFiles(library, filter);
  if (files.length <= most) return files;
  const message = `That is ${count(files.length, "file")}, and the limit is ${most.toLocaleString("en")}. Narrow it with a filter.`;
  throw new FootnoteError("too-large", message);
}

/** The same value keeps its quote, and so does a correction of it. Saying that the file is silent does not. */
function confirmedCell(shown: Cell, value: string, column: Column): Cell {
  if (value === "") return { ...BLANK, confirmed: true, by: shown.state === "blank" ? shown.by : "user" };
  if (value === shown.value) return { ...shown, confirmed: true, warning: undefined };
  const typed = typedOf(value, wantedBy(column).shape);
  return { state: "filled", found: true, value, ...typed, citations: shown.citations, by: "user", confirmed: true };
}

export function gridTables(means: GridMeans): GridTables {
  return (library, filter, id) => {
    const all = means.grids.all(library.id).filter((grid) => id === undefined || grid.id === id);
    const allowed = filter && all.length > 0 && new Set(rowFiles(library, filter).map((file) => file.path));
    return all.flatMap((grid) => {
      const { files, leftOut } = filesOf(library, grid);
      if (files.length === 0 || (allowed && !files.every((file) => allowed.has(file.path)))) return [];
      return asTable(grid, rowsOf(grid, files, means, { quotes: true }), leftOut);
    });
  };
}

export function openGrids(
  services: Services,
  libraries: Libraries,
  means: GridMeans & ExtractionMeans & { tables: Tables; rightOfWay: RightOfWay },
  { watch }: { watch: boolean },
): Grids {
  const { changes, copies, cores } = services;
  const { grids, cells, models, tables, rightOfWay } = means;
  const filler = new Filler(services, libraries, means, rightOfWay);
  const stopListening = changes.listen((topic) => {
    if (watch && (topic === "files" || topic === "status" || topic === "models")) filler.wake();
  });
  if (watch) filler.wake();

  function changed(grid: StoredGrid): GridInfo {
    changes.announce("grids");
    filler.startOver(grid.id);
    return infoOf(grid);
  }

  function rowAt(library: Library, grid: StoredGrid, file: string): StandingRow {
    const wanted = path.resolve(file);
    const files = filesOf(library, grid).files.filter((each) => each.path === wanted);
    const [row] = rowsOf(grid, files, means, { quotes: true });
    if (row) return row;
    throw new FootnoteError("not-found", `${path.basename(file)} is no row of this grid. It may have moved or gone.`);
  }

  async function toSpreadsheet(
    { name, columns }: { name: string; columns: Column[] },
    rows: readonly Row[],
    format: "csv" | "xlsx",
    signal: AbortSignal,
  ): Promise<OutputOf<"grids.export">> {
    const notes = columns.map((column) => `${column.name}: ${column.question}`);
    const bytes = await tables.request("spreadsheet", [], { sheet: sheetOf(columns, rows), format, notes }, signal);
    return { fileName: fileNameFor(name, format, "Grid"), base64: Buffer.from(bytes).toString("base64") };
  }

  const handlers: Grids["handlers"] = {
    async extract({ library: name, columns, filter, quotesOnly, mostFiles, export: format }, { signal, emit }) {
      const library = libraries.get(name);
      const files = filesWithin(library, filter, mostFiles);
      const extraction = new Extraction(library, means, quotesOnly ? undefined : models.chatModel(), signal);
      const rows: Row[] = [];
      await rightOfWay.claim(async () => {
        for (const file of files) {
          emit({ type: "progress", label: "Reading the files", done: rows.length, total: files.length });
          const row = {
            path: file.path,
            cells: await cores.foreground(() => extraction.rowInForce(file, columns, filter)),
          };
          rows.push(row);
          emit({ type: "row", ...row });
        }
      });
      cells.dropUnused(library.id, Date.now() - UNUSED_CELL_MS);
      return { rows, spreadsheet: format && (await toSpreadsheet({ name: "Grid", columns }, rows, format, signal)) };
    },
    "grids.create": ({ library: name, ...plan }) => {
      const library = libraries.get(name);
      filesWithin(library, plan.filter);
      return changed(grids.create(library.id, plan));
    },
    "grids.list": ({ library }) => ({ grids: grids.all(libraries.get(library).id).map(infoOf) }),
    "grids.get": ({ library: name, id }) => {
      const library = libraries.get(name);
      const grid = grids.get(library.id, id);
      const { files, leftOut } = filesOf(library, grid);
      const rows = rowsOf(grid, files, means, { quotes: false });
      return {
        ...infoOf(grid),
        rows: rows.map((row) => ({ path: row.path, cells: row.cells.map(({ citations: _, ...cell }) => cell) })),
        leftOut,
        missing: library.missingFrom(grid.filter),
        due: sum(rows, ({ file, due, cells }) =>
          isIndexed(file) ? due.length : cells.filter(({ state }) => state === "waiting").length,
        ),
        outdated: sum(rows, ({ outdated }) => outdated),
        failure: filler.failureOf(id),
      };
    },
    "grids.row": ({ library: name, id, path: file }) => {
      const library = libraries.get(name);
      const row = rowAt(library, grids.get(library.id, id), file);
      return { path: row.path, cells: row.cells };
    },
    "grids.update": ({ library: name, id, readAgain, ...change }) => {
      const library = libraries.get(name);
      if (change.filter) filesWithin(library, change.filter);
      return changed(
        grids.update(library.id, id, { ...change, readAgainBy: readAgain ? models.chatModel()?.id : undefined }),
      );
    },
    "grids.confirm": ({ library: name, id, path: file, column: columnId, value }) => {
      const library = libraries.get(name);
      const grid = grids.get(library.id, id);
      const at = grid.columns.findIndex((column) => column.id === columnId);
      const row = rowAt(library, grid, file);
      const [column, shown] = [grid.columns[at], row.cells[at]];
      if (!column || !shown)
        throw new FootnoteError("not-found", "The grid has no such column. It may have been removed.");
      const hash = isIndexed(row.file) ? row.file.version : null;
      if (value === null) {
        grids.unconfirm(library.id, column, row.path);
        filler.startOver(id);
      } else grids.confirm(library.id, column, { path: row.path, hash, cell: confirmedCell(shown, value, column) });
      changes.announce("grids");
      return {};
    },
    "grids.export": ({ library: name, id, format, paths }, { signal }) => {
      const library = libraries.get(name);
      const grid = grids.get(library.id, id);
      const all = new Map(filesOf(library, grid).files.map((file) => [file.path, file]));
      const files = paths ? paths.flatMap((file) => all.get(file) ?? []) : [...all.values()];
      return toSpreadsheet(grid, rowsOf(grid, files, means, { quotes: true }), format, signal);
    },
    "grids.remove": async ({ library, id }) => {
      const { id: libraryId } = libraries.get(library);
      grids.remove(libraryId, id);
      filler.startOver(id);
      cells.dropUnused(libraryId);
      changes.announce("grids");
      await copies.forgetErased();
      return {};
    },
  };

  return {
    handlers,
    close(): Promise<void> {
      stopListening();
      return filler.close();
    },
  };
}
