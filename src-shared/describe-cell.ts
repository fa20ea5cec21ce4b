import type { Cell } from "./contract/grids.ts";

export const EMPTY_CELLS = { blank: "Not stated", waiting: "Not read yet", failed: "Could not be read" } as const;

/** "Negative, anger", or why there is no value. */
export function showCell({ state, value, emotion }: Pick<Cell, "state" | "value" | "emotion">): string {
  return state === "filled" ? [value, emotion].filter(Boolean).join(", ") : EMPTY_CELLS[state];
}

/** All that there is to say of a cell beside its value and its quotes. */
export function describeCell({ state, confirmed, by, warning }: Omit<Cell, "citations">): string {
  const hand = by === "user" ? "Corrected by you." : "Confirmed by you.";
  return [state !== "filled" && `${EMPTY_CELLS[state]}.`, confirmed && hand, warning].filter(Boolean).join(" ");
}

/** Whether a value, or a blank, is worth a second look. */
export function isDoubted({ state, warning }: Pick<Cell, "state" | "warning">): boolean {
  return state !== "failed" && warning !== undefined;
}

/** Whether its file has been read for it, whatever was found. */
export function isRead({ state }: Pick<Cell, "state">): boolean {
  return state === "filled" || state === "blank";
}
