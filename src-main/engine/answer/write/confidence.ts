import type { Answer, Citation, Sentence } from "../../../../src-shared/contract/answer.ts";
import { hasMeaning, keysOf, tokenize } from "../check/tokens.ts";

/** How well the best sentence of the library fits the question, or that the sentences are a sample of whole files. */
export type Fit = "close" | "loose" | "sample";

type Confidence = NonNullable<Answer["confidence"]>;

const LIMIT = "The check compares wording, so it can miss a misreading.";

const QUOTED: Record<Fit, Confidence> = {
  close: { level: "high", reason: "These are your files' own words, and they match the question closely." },
  loose: { level: "low", reason: "These are your files' own words, but they may not answer the question." },
  sample: {
    level: "medium",
    reason: "These are key sentences from across the whole text. They can leave out points that matter.",
  },
};

const ALL_SUPPORTED: Record<Fit, Confidence> = {
  close: { level: "high", reason: `Every statement matches a source. ${LIMIT}` },
  loose: {
    level: "medium",
    reason: `Every statement matches a source, but the sources fit the question only loosely. ${LIMIT}`,
  },
  sample: {
    level: "medium",
    reason: `Every statement matches a source, but of a long file the model reads key sentences only. ${LIMIT}`,
  },
};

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

export function confidenceOf({ method, sentences }: Pick<Answer, "method" | "sentences">, fit: Fit): Confidence {
  if (method === "quotes") return QUOTED[fit];
  const claims = sentences.filter(({ support }) => support !== "none").length;
  const marked = sentences.filter(({ support }) => support === "unsupported").length;
  if (marked === 0) return fit === "close" && !sentences.every(restsOnOneQuote) ? PIECED_TOGETHER : ALL_SUPPORTED[fit];
  return {
    level: marked * 3 > claims || fit === "loose" ? "low" : "medium",
    reason: `No support was found for ${marked} of ${claims} statements. The check compares wording, so it can be wrong either way.`,
  };
}
