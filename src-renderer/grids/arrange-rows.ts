import type { BriefRow } from "../../src-shared/contract/grids.ts";
import { isDoubted, isRead, showCell } from "../../src-shared/describe-cell.ts";
import { fileName } from "../ui/format.ts";

export type BriefCell = BriefRow["cells"][number];

/** The place of the files' names among the columns. */
export const FILE_COLUMN = -1;

export const SHOWN = {
  all: { label: "All rows", test: (): boolean => true },
  filled: { label: "Stated", test: ({ found }: BriefCell): boolean => found },
  blank: { label: "Not stated", test: ({ state }: BriefCell): boolean => state === "blank" },
  doubted: { label: "In doubt", test: isDoubted },
  unconfirmed: { label: "Not confirmed", test: ({ confirmed }: BriefCell): boolean => !confirmed },
  unread: { label: "Not read", test: (cell: BriefCell): boolean => !isRead(cell) },
};

export interface Arrangement {
  match: string;
  shown: keyof typeof SHOWN;
  /** The one column that `match` and `shown` look at. */
  within?: number;
  sort?: { column: number; descending: boolean };
}

const HOURS: Record<string, number> = { minute: 1 / 60, day: 24, week: 168, month: 730, year: 8760 };
const collator = new Intl.Collator(undefined, { numeric: true, sensitivity: "base" });

/** Figures, then words, then what is empty, whichever way it is sorted. */
function sortKey({ path, cells }: BriefRow, column: number): [rank: number, key: number | string] {
  const cell = cells[column];
  if (!cell) return [0, fileName(path)];
  if (typeof cell.typed === "number") return [0, cell.typed * (HOURS[cell.unit ?? ""] ?? 1)];
  return cell.typed === undefined ? [cell.found ? 2 : 3, showCell(cell)] : [1, cell.typed];
}

export function arrangeRows(rows: readonly BriefRow[], { match, shown, within, sort }: Arrangement): BriefRow[] {
  const wanted = match.trim().toLowerCase();
  const kept = rows.filter(({ path, cells }) => {
    const looked = within === undefined ? cells : cells.slice(within, within + 1);
    const texts = [within === undefined ? fileName(path) : "", ...looked.filter(({ found }) => found).map(showCell)];
    return looked.some(SHOWN[shown].test) && texts.some((text) => text.toLowerCase().includes(wanted));
  });
  if (!sort) return kept;
  const compare = (a: number | string, b: number | string): number =>
    typeof a === "number" && typeof b === "number" ? a - b : collator.compare(String(a), String(b));
  return kept
    .map((row) => ({ row, key: sortKey(row, sort.column) }))
    .sort((a, b) => a.key[0] - b.key[0] || compare(a.key[1], b.key[1]) * (sort.descending ? -1 : 1))
    .map(({ row }) => row);
}
