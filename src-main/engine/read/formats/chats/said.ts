const two = (number: number): string => String(number).padStart(2, "0");

/** By this computer's clock. */
export const dayOf = (date: Date): string => `${date.getFullYear()}-${two(date.getMonth() + 1)}-${two(date.getDate())}`;

/** What stands before a message: "Ada (2025-03-04 09:30):". */
export function saidBy(sender: string, date: Date): string {
  return Number.isNaN(date.getTime())
    ? `${sender}:`
    : `${sender} (${dayOf(date)} ${two(date.getHours())}:${two(date.getMinutes())}):`;
}
