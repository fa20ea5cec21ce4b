import type { Place } from "./document.ts";

/** "4:05" or "1:04:05". */
export function describeTime(seconds: number): string {
  const [hours, minutes, rest] = [seconds / 3600, (seconds / 60) % 60, seconds % 60].map(Math.floor);
  const two = (number = 0): string => String(number).padStart(2, "0");
  return hours ? `${hours}:${two(minutes)}:${two(rest)}` : `${minutes}:${two(rest)}`;
}

/** "p. 3", "p. 3 (printed 128)", "Budget, row 12", or "" for a file without such places. Kept apart so that the window need not load zod. */
export function describePlace({ page, printedPage, sheet, row, slide, message, part, time }: Place): string {
  const parts = [
    message && `message ${message}`,
    part,
    sheet,
    slide && `slide ${slide}`,
    page && `p. ${page}${printedPage ? ` (printed ${printedPage})` : ""}`,
    row && `row ${row}`,
    time !== undefined && describeTime(time),
  ];
  return parts.filter(Boolean).join(", ");
}

/** A person who names a page means the one that is printed so, if there is one. Then these are numbered as printed. */
export function numberedAsMeant<Placed extends Place>(places: readonly Placed[], page: number): readonly Placed[] {
  if (!places.some(({ printedPage }) => printedPage === String(page))) return places;
  return places.map((place) => ({ ...place, page: Number(place.printedPage) || undefined }));
}

/** The part that a reply's earlier mail lies in. It was written by someone else, on another day. */
export const QUOTED_MAIL = "quoted earlier mail";

export function isQuotedMail({ part }: Place): boolean {
  return part?.endsWith(QUOTED_MAIL) ?? false;
}

/** Whether `own` is in the words of the message that quotes the other. Both are places in one file. */
export function isReplyTo(quoted: Place, own: Place): boolean {
  return own.message === quoted.message && [own.part, QUOTED_MAIL].filter(Boolean).join(", ") === quoted.part;
}
