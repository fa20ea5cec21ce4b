import { readWrittenDay } from "../../text/facts/days.ts";
import { isOwn } from "./rows.ts";
import { roughAmount } from "./totals.ts";
import { turnsBack } from "./type-column.ts";
import type { CellType, Note, RawCell, RawRow } from "./types.ts";

const DITTO = /^(?:["”″〃„]|''|,,|[-–] ?["”„] ?[-–])$/;
/** With fewer of its cells empty, a column of names more likely just lacks them. */
const EMPTY_SHARE = { likely: 0.2, sure: 1 / 3 };

const isOpen = (cell: RawCell | undefined): boolean => !cell?.shown || DITTO.test(cell.shown);

function isInOrder(cells: readonly RawCell[]): boolean {
  const days = cells.map(({ shown, stored }) => readWrittenDay(typeof stored === "string" ? stored : shown));
  return (["dayFirst", "monthFirst"] as const).some(
    (order) => turnsBack(days.map((day) => day?.[order])) <= days.length / 10,
  );
}

/** Whether the empty cells of a column stand for the value above them. */
function likelihood(rows: readonly RawRow[], at: number, type: CellType): "sure" | "likely" | "possible" | undefined {
  const written = rows.filter(({ cells }) => !isOpen(cells[at]));
  const cells = written.map((row) => row.cells[at] as RawCell);
  if (written[0] !== rows[0]) return type === "date" ? "possible" : undefined;
  // Whoever writes a value once does so again only at the top of a page.
  const repeats = written.some(
    ({ origin }, index) =>
      cells[index]?.shown === cells[index - 1]?.shown && origin.place.page === written[index - 1]?.origin.place.page,
  );
  if (type === "date") return !isInOrder(cells) ? "possible" : repeats ? "likely" : "sure";
  const numbers = type === "number" ? cells.map(roughAmount) : [];
  const isSeries = numbers.every(
    (number = 0.5, index) => Number.isInteger(number) && number > (numbers[index - 1] ?? 0),
  );
  if (repeats || !isSeries) return undefined;
  const share = 1 - written.length / rows.length;
  if (share < EMPTY_SHARE.likely) return "possible";
  return share >= EMPTY_SHARE.sure && written.length > 1 && type === "text" ? "sure" : "likely";
}

/**
 * Fills in the dates and names that are written only on the first row of their group. They lead their rows, so a column
 * is looked at only if all those before it were such, or number the rows. Returns the records that remain.
 */
export function fillGroups(
  records: readonly RawRow[],
  names: readonly string[],
  types: readonly CellType[],
  notes: Note[],
): RawRow[] {
  let opensGroup: readonly RawRow[] = [];
  const dateHeadings = new Set<RawRow>();
  for (const [at, column] of names.slice(0, -1).entries()) {
    const type = types[at] ?? "text";
    const open = records.filter(({ cells }) => isOpen(cells[at]));
    if (at === 0 && open.length === 0 && type === "number") continue;
    if (open.length === 0 || open.length === records.length || opensGroup.some(({ cells }) => isOpen(cells[at]))) break;
    const found = likelihood(records, at, type);
    if (found === "possible")
      notes.push({
        text: `Some rows have no ${column}, and it is not clear whether the one above applies.`,
        isDoubt: true,
        column,
      });
    if (!found || found === "possible") break;
    opensGroup = records.filter(({ cells }) => !isOpen(cells[at]) && cells.filter(isOwn).length > 1);
    for (const [index, { cells }] of records.entries()) {
      const above = records[index - 1];
      if (!above || !isOpen(cells[at])) continue;
      if (above.cells.filter(isOwn).length === 1 && isOwn(above.cells[at])) dateHeadings.add(above);
      cells[at] = { ...(above.cells[at] as RawCell), merged: true };
    }
    notes.push({ text: `Where ${column} is empty, the one above was taken.`, isDoubt: found !== "sure", column });
  }
  return records.filter((row) => !dateHeadings.has(row));
}
