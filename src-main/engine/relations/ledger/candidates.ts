import type { IndexedTable } from "../../library/types.ts";
import { sum } from "../../support/lists.ts";
import { HEADERS, plain } from "./words.ts";

const COLUMNS = { least: 3, most: 40 };
const MOST_CELLS = 3_000_000;
const SHEET = /\.(?:csv|tsv|txt|xlsx|xlsm|xls|ods|fods|numbers)$/i;

/** Whether some tables with one header are worth opening. A report has hundreds, so in a document the header must hint at it. */
export function mayBeStatements(tables: readonly IndexedTable[]): boolean {
  const { columns = [] } = tables[0] ?? {};
  if (columns.length < COLUMNS.least || columns.length > COLUMNS.most) return false;
  if (sum(tables, ({ rows }) => rows) * columns.length > MOST_CELLS) return false;
  if (tables.some(({ file }) => SHEET.test(file.path))) return true;
  const header = plain(columns.join(" "));
  return (
    [HEADERS.date, HEADERS.balance].some((words) => words.test(header)) ||
    (HEADERS.in.test(header) && HEADERS.out.test(header))
  );
}
