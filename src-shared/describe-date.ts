import type { DocumentDate } from "./contract/search.ts";

/** "4 March 2025", or "saved 4 March 2025" where only the disk gives it. */
export function describeDate({ day, from }: DocumentDate): string {
  const [year = 0, month, dayOfMonth] = day.split("-").map(Number);
  const words = new Date(year, (month ?? 1) - 1, dayOfMonth ?? 1).toLocaleDateString("en-GB", {
    year: "numeric",
    month: month ? "long" : undefined,
    day: dayOfMonth ? "numeric" : undefined,
  });
  return from === "disk" ? `saved ${words}` : words;
}
