import type { Place } from "./document.ts";

/** "4:05" or "1:04:05". */
export function describeTime(seconds: number): string {
  const [hours, minutes, rest] = [seconds / 3600, (seconds / 60) % 60, seconds % 60].map(Math.floor);
  const two = (number = 0): string => String(number).padStart(2, "0");
  return hours ? `${hours}:${two(minutes)}:${two(rest)}` : `${minutes}:${two(rest)}`;
}

/** "p. 3", "Budget, row 12", or "" for a file without such places. Kept apart so that the window need not load zod. */
export function describePlace({ page, sheet, row, slide, message, part, time }: Place): string {
  const parts = [
    message && `message ${message}`,
    part,
    sheet,
    slide && `slide ${slide}`,
    page && `p. ${page}`,
    row && `row ${row}`,
    time !== undefined && describeTime(time),
  ];
  return parts.filter(Boolean).join(", ");
}

/** The part that a reply's earlier mail lies in. It was written by someone else, on another day. */
export const QUOTED_MAIL = "quoted earlier mail";
