import type { Answer, Citation, Sentence } from "../../../../src-shared/contract/answer.ts";
import { hasMeaning, keysOf, tokenize } from "../check/tokens.ts";
import type { Evidence } from "../evidence.ts";
import { sentencesOf } from "../select/sentences.ts";

type Confidence = NonNullable<Answer["confidence"]>;

const LIMIT = "The check compares wording, so it can miss a misreading.";

const QUOTED = {
  close: { level: "high", reason: "These are your files' own words, and they match the question closely." },
  loose: { level: "low", reason: "These are your files' own words, but they may not answer the question." },
  sample: {
    level: "medium",
    reason: "These are key sentences from across the whole text. They can leave out points that matter.",
  },
  cited: { level: "medium", reason: "These are your files' own words, which the last answer rested on." },
  part: { level: "high", reason: "These are your files' own words, from the part that you named." },
} satisfies Record<string, Confidence>;

const ALL_SUPPORTED = {
  close: { level: "high", reason: `Every statement matches a source. ${LIMIT}` },
  loose: {
    level: "medium",
    reason: `Every statement matches a source, but the sources fit the question only loosely. ${LIMIT}`,
  },
  faint: {
    level: "low",
    reason: "Every statement matches a source, but the sources may be about something else than the question.",
  },
  partial: {
    level: "medium",
    reason: `Every statement matches a source, but only part of the text was read. ${LIMIT}`,
  },
  summary: { level: "medium", reason: `Every statement matches a source. What was left out is not checked. ${LIMIT}` },
  reworked: {
    level: "medium",
    reason: "This rewords the last answer and keeps its sources. In a translation, only the numbers are compared.",
  },
} satisfies Record<string, Confidence>;

const PIECED_TOGETHER: Confidence = {
  level: "medium",
  reason: `Every statement matches the sources, but some are reworded or pieced together from several. ${LIMIT}`,
};
const MOSTLY = 0.75;

function restsOnOneQuote({ text, support, citations }: Sentence): boolean {
  const own = tokenize(text).filter(hasMeaning);
  const holdsMost = ({ quote, title }: Citation): boolean => {
    const quoted = keysOf(`${title}\n${quote}`);
    return own.filter(({ key }) => quoted.has(key)).length >= own.length * MOSTLY;
  };
  return support === "none" || citations.some(holdsMost);
}

function ofQuotes(sentences: readonly Sentence[], evidence: Evidence): Confidence {
  if (evidence.first("rework")) return QUOTED.cited;
  const scanned = evidence.all("scanned");
  if (scanned.length === 0) return evidence.fit === "close" ? QUOTED.close : QUOTED.loose;
  const quoted = sentences.filter(({ support }) => support === "supported").length;
  const isAll = evidence.fit === undefined && evidence.all("subjects").every(({ part }) => part);
  return isAll && quoted === scanned.flatMap(({ passage }) => sentencesOf(passage)).length
    ? QUOTED.part
    : QUOTED.sample;
}

/** Nothing, for an answer that claims nothing, such as a quiz. */
export function confidenceOf(
  { method, sentences, coverage }: Pick<Answer, "method" | "sentences" | "coverage">,
  evidence: Evidence,
): Confidence | undefined {
  if (method === "quotes") return ofQuotes(sentences, evidence);
  const claims = sentences.filter(({ support }) => support !== "none").length;
  const marked = sentences.filter(({ support }) => support === "unsupported").length;
  if (claims === 0) return undefined;
  const { fit } = evidence;
  if (marked > 0) {
    return {
      level: marked * 3 > claims || (fit !== undefined && fit !== "close") ? "low" : "medium",
      reason: `No support was found for ${marked} of ${claims} statement${claims === 1 ? "" : "s"}. The check compares wording, so it can be wrong either way.`,
    };
  }
  if (evidence.first("rework")) return ALL_SUPPORTED.reworked;
  if (coverage && coverage.read < coverage.of && !evidence.first("settled")) return ALL_SUPPORTED.partial;
  if (evidence.all("scanned").length > 0) return ALL_SUPPORTED.summary;
  if (fit === "close") return sentences.every(restsOnOneQuote) ? ALL_SUPPORTED.close : PIECED_TOGETHER;
  return fit === "loose" || evidence.first("pointedAt") ? ALL_SUPPORTED.loose : ALL_SUPPORTED.faint;
}
