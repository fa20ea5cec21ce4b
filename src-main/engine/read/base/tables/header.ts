const LONGEST_COLUMN_NAME = 120;
/** Numbers, money, dates, times and codes such as 12-345: digits, with no word among them. */
const VALUE = /^(?=.*\d)(?:[A-Z]{3} )?[^\p{L}]*(?:[eET][^\p{L}]+)?(?:[AP]M|Z|[A-Z]{3})?$/u;
const PERIOD = /^(?:(?:19|20)\d\d(?:[-/]\d\d){0,2}|\d\d?[-/.]\d\d?[-/.]\d{2,4})$/;

export const isValue = (cell: string): boolean => cell.length < 40 && VALUE.test(cell);

export const filledCells = (cells: readonly string[]): string[] => cells.filter(Boolean);

/** "Name: | Ada" belongs to a form, not to a table. */
export function isField(cells: readonly string[]): boolean {
  const [label, value] = filledCells(cells);
  return Boolean(label?.endsWith(":") && !value?.endsWith(":"));
}

/** Whether these cells could name the columns of the row `below` them. */
export function isHeader(cells: readonly string[], below: readonly string[]): boolean {
  const names = filledCells(cells);
  if (names.length < 2 || names.some((name) => name.length > LONGEST_COLUMN_NAME)) return false;
  if (isField(cells)) return false;
  const values = names.filter(isValue);
  if (values.length === 0) return true;
  // Years and dates name columns too, where the cells below them are of another kind.
  const namesPeriods = cells.every(
    (cell, at) => !isValue(cell) || (PERIOD.test(cell) && !PERIOD.test(below[at] ?? "")),
  );
  return namesPeriods || (values.length * 4 <= names.length && !isValue(cells[0] ?? "") && contrasts(cells, below));
}

/** Whether some column has a word in `cells` and a value in `other`. */
export function contrasts(cells: readonly string[], other: readonly string[]): boolean {
  return cells.some((cell, at) => cell !== "" && !isValue(cell) && isValue(other[at] ?? ""));
}

/** Whether `cells` go on with a `header` whose names span columns. */
export function isSecondHeader(
  header: readonly string[],
  cells: readonly string[],
  below: readonly string[] = [],
): boolean {
  const spans = header.includes("") || header.length < cells.length;
  const years = cells.filter((cell) => PERIOD.test(cell));
  return spans && isHeader(cells, below) && (contrasts(cells, below) || new Set(years).size < years.length);
}

/**
 * A header's names, each after its group where the row `above` has groups: "North" over "In" and "Out" gives
 * "North In" and "North Out". Names that repeat are what shows that they need their group.
 */
export function withGroups(header: readonly string[], above: readonly string[] | undefined): string[] | undefined {
  const names = filledCells(header);
  if (!above || filledCells(above).length < 2 || new Set(names).size === names.length) return undefined;
  let group = "";
  return Array.from({ length: Math.max(header.length, above.length) }, (_, at) => {
    group = above[at] || group;
    return group === header[at] ? group : `${group} ${header[at] ?? ""}`.trim();
  });
}

/** The names in a header of two rows. A column that the lower leaves open has its name in the upper. */
export function joinHeaders(lower: readonly string[], upper: readonly string[]): string[] {
  const length = Math.max(lower.length, upper.length);
  return withGroups(lower, upper) ?? Array.from({ length }, (_, at) => lower[at] || (upper[at] ?? ""));
}
