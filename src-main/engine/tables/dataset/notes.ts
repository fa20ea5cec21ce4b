import type { Column, Dataset } from "./types.ts";

/** What an answer must say of how its table was read, given the columns that it uses: its doubts, or the rest. */
export function notesOn({ notes }: Dataset, used: readonly Column[], areDoubts: boolean): string[] {
  const names = new Set(used.map(({ name }) => name));
  const bearing = notes.filter(
    ({ isDoubt, column, unless = [] }) =>
      isDoubt === areDoubts && (column === undefined || names.has(column)) && !unless.some((name) => names.has(name)),
  );
  return [...new Set(bearing.map(({ text }) => text))];
}
