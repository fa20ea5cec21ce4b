import type { Sentence } from "./contract/answer.ts";

export const CONFIDENCE_NAMES = {
  high: "High confidence",
  medium: "Medium confidence",
  low: "Low confidence",
} as const;

export const FAULT_NAMES = { contradicts: "Contradicts its source", unfound: "No source found" } as const;

/** Nothing, for a sentence that is not marked. */
export function faultOf({
  support,
  contradicts,
}: Pick<Sentence, "support" | "contradicts">): keyof typeof FAULT_NAMES | undefined {
  if (support !== "unsupported") return undefined;
  return contradicts ? "contradicts" : "unfound";
}

/** Whether a sentence states something, be it checked or not. */
export function isClaim({ support, unchecked }: Pick<Sentence, "support" | "unchecked">): boolean {
  return support !== "none" || unchecked === true;
}

/** For a sentence that is cited and not marked, where the citation would promise too much by itself. */
export function caveatOn({ loose, unchecked }: Pick<Sentence, "loose" | "unchecked">): string | undefined {
  return unchecked ? "not checked" : loose ? "not confirmed" : undefined;
}
