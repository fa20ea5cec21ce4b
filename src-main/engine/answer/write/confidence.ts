import type { Answer } from "../../../../src-shared/contract/answer.ts";

/** How well the best sentence of the library fits the question. */
export type Fit = "close" | "loose";

const LIMIT = "The check compares wording, so it can miss a misreading.";

export function confidenceOf(
  { method, sentences }: Pick<Answer, "method" | "sentences">,
  fit: Fit,
): Answer["confidence"] {
  if (method === "quotes") {
    return fit === "close"
      ? { level: "high", reason: "These are your files' own words, and they match the question closely." }
      : { level: "low", reason: "These are your files' own words, but they may not answer the question." };
  }
  const claims = sentences.filter(({ support }) => support !== "none").length;
  const marked = sentences.filter(({ support }) => support === "unsupported").length;
  if (claims === 0) return undefined;
  if (marked > 0) {
    const level = marked * 3 > claims || fit === "loose" ? "low" : "medium";
    return {
      level,
      reason: `No support was found for ${marked} of ${claims} statements. The check compares wording, so it can be wrong either way.`,
    };
  }
  return fit === "close"
    ? { level: "high", reason: `Every statement matches a source. ${LIMIT}` }
    : {
        level: "medium",
        reason: `Every statement matches a source, but the sources fit the question only loosely. ${LIMIT}`,
      };
}
