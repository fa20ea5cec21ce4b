import type { Place } from "./document.ts";

/** "p. 3", "Budget, row 12", or "" for a file without such places. Kept apart so that the window need not load zod. */
export function describePlace({ page, sheet, row, slide, message, part }: Place): string {
  const parts = [
    message && `message ${message}`,
    part,
    sheet,
    slide && `slide ${slide}`,
    page && `p. ${page}`,
    row && `row ${row}`,
  ];
  return parts.filter(Boolean).join(", ");
}
