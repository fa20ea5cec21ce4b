import type { Column } from "../../../../src-shared/contract/columns.ts";
import type { Cell } from "../../../../src-shared/contract/grids.ts";
import type { Filter } from "../../../../src-shared/contract/search.ts";
import type { IndexedFile, Library, UnreadFile } from "../../library/types.ts";
import { distinctBy } from "../../support/lists.ts";

export const BLANK: Cell = { state: "blank", found: false, value: "", citations: [] };
export const WAITING: Cell = { ...BLANK, state: "waiting" };

export function failedCell(warning: string): Cell {
  return { ...BLANK, state: "failed", warning };
}

export const NO_MODEL_FOR_TONE: Cell = failedCell("Tone needs a chat model. Choose one in Models.");

/** Columns that differ only in their names share their cells. */
export function questionKey({ question, type, choices }: Column): string {
  return JSON.stringify(
    type === "tone" ? [type] : [question, type ?? "", ...(type === "choice" ? (choices ?? []) : [])],
  );
}

/** What a `questionKey` keeps of its column. */
export function columnOf(key: string): Omit<Column, "name"> {
  const [question = "", type = "tone", ...choices] = JSON.parse(key) as string[];
  return { question, type: (type || undefined) as Column["type"], choices };
}

export type RowFile = IndexedFile | UnreadFile;

export function isIndexed(file: RowFile): file is IndexedFile {
  return "content" in file;
}

/** Every file that passes a filter, by path: none is left out for having no text. */
export function rowFiles(library: Library, filter?: Filter): RowFile[] {
  const files = distinctBy([...library.unreadFiles(filter), ...library.files(filter)], (file) => file.path);
  return files.sort((a, b) => (a.path < b.path ? -1 : 1));
}

export function cellOfUnread({ problem }: UnreadFile): Cell {
  return problem ? failedCell(problem) : WAITING;
}

/** A kept cell, as it is in one of the files that have its content. */
export function inFile(cell: Cell, { path, title }: Pick<IndexedFile, "path" | "title">): Cell {
  return { ...cell, citations: cell.citations.map((citation) => ({ ...citation, path, title })) };
}
