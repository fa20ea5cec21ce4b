import type { Answer, Citation, Sentence } from "../../../../src-shared/contract/answer.ts";
import type { SearchResult } from "../../../../src-shared/contract/search.ts";
import { count } from "../../../../src-shared/count.ts";
import { describeDate } from "../../../../src-shared/describe-date.ts";
import { faultOf } from "../../../../src-shared/describe-verdict.ts";
import { overlaps } from "../../text/ranges.ts";
import { isFact } from "../check/match.ts";
import { admitsIgnorance } from "../check/no-claim.ts";
import { hasMeaning, keysOf, tokenize } from "../check/tokens.ts";
import type { Evidence } from "../evidence.ts";
import { contextOf, rangeOf, textOf } from "../excerpt.ts";
import { missingFacts } from "../select/missing-facts.ts";
import { offersAnswerType, wordsOfAWhole } from "../select/question-shape.ts";
import { sentencesOf } from "../select/sentences.ts";
import { SURE } from "../select/sureness.ts";
import type { Writing } from "./types.ts";

type Confidence = NonNullable<Answer["confidence"]>;

const LIMIT = "The check compares wording, so it can miss a misreading.";

const QUOTED = {
  close: { level: "high", reason: "These are your files' own words, and they match the question closely." },
  near: {
    level: "medium",
    reason: "These are your files' own words on this subject, but they may answer a slightly different question.",
  },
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
  near: {
    level: "medium",
    reason: `Every statement matches a source, but the source may answer a slightly different question. ${LIMIT}`,
  },
  rivalled: {
    level: "medium",
    reason:
      "Every statement matches a source, but that has other names or figures too. See that the right one was taken.",
  },
  half: {
    level: "medium",
    reason: "Every statement matches a source, but the sources answer only part of the question.",
  },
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
    reason: "This rewords the last answer and keeps its sources. Only its numbers and names are compared.",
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
  if (scanned.length === 0) {
    if (evidence.fit !== "close") return QUOTED.loose;
    return (evidence.first("best")?.sureness ?? 0) >= SURE ? QUOTED.close : QUOTED.near;
  }
  const quoted = sentences.filter(({ support }) => support === "supported").length;
  const isAll = evidence.fit === undefined && evidence.all("subjects").every(({ part }) => part);
  return isAll && quoted === scanned.flatMap(({ passage }) => sentencesOf(passage)).length
    ? QUOTED.part
    : QUOTED.sample;
}

function ofMarked(sentences: readonly Sentence[], { fit }: Evidence): Confidence | undefined {
  const claims = sentences.filter(({ support }) => support !== "none").length;
  const [contradicting = 0, unfound = 0] = (["contradicts", "unfound"] as const).map(
    (fault) => sentences.filter((sentence) => faultOf(sentence) === fault).length,
  );
  const of = `of ${count(claims, "statement")}`;
  if (contradicting > 0)
    return {
      level: "low",
      reason: `${contradicting} ${of} ${contradicting === 1 ? "contradicts its source" : "contradict their sources"}.`,
    };
  if (unfound === 0) return undefined;
  return {
    level: unfound * 3 > claims || (fit !== undefined && fit !== "close") ? "low" : "medium",
    reason: `No source was found for ${unfound} ${of}. The check compares wording, so it can be wrong either way.`,
  };
}

/** High if the model took something new from the sentence that clearly answers, with nothing alike there to mistake for it. */
function byBestAnswer({ question, evidence, draft }: Writing): Confidence {
  const best = evidence.first("best");
  const first = draft.content.sentences.find(({ support }) => support === "supported");
  if (!best || !first || best.sureness < SURE) return ALL_SUPPORTED.near;
  const isBest = (citation: Citation): boolean =>
    citation.path === best.excerpt.passage.path && overlaps(citation, rangeOf(best.excerpt));
  const [asked, said] = [keysOf(question.text), keysOf(first.text)];
  const offered = tokenize(textOf(best.excerpt)).filter((token) => hasMeaning(token) && !asked.has(token.key));
  const taken = offered.filter(({ key }) => said.has(key));
  if (!first.citations.some(isBest) || taken.length === 0 || offersAnswerType(question.text, first.text) < 0)
    return ALL_SUPPORTED.near;
  const hasRival = offered.some(
    (token) => isFact(token) && !said.has(token.key) && taken.some(({ kind }) => kind === token.kind),
  );
  return hasRival ? ALL_SUPPORTED.rivalled : ALL_SUPPORTED.close;
}

function ofModel(writing: Writing): Confidence | undefined {
  const { evidence, draft } = writing;
  const { sentences, coverage } = draft.content;
  if (sentences.every(({ support }) => support === "none")) return undefined;
  const marked = ofMarked(sentences, evidence);
  if (marked) return marked;
  if (evidence.first("rework")) return ALL_SUPPORTED.reworked;
  if (coverage && coverage.read < coverage.of && !evidence.first("settled")) return ALL_SUPPORTED.partial;
  if (evidence.all("scanned").length > 0) return ALL_SUPPORTED.summary;
  const { fit } = evidence;
  if (fit !== "close")
    return fit === "loose" || evidence.first("pointedAt") ? ALL_SUPPORTED.loose : ALL_SUPPORTED.faint;
  if (sentences.some(({ text }) => admitsIgnorance(text))) return ALL_SUPPORTED.half;
  if (!sentences.every(restsOnOneQuote)) return PIECED_TOGETHER;
  return byBestAnswer(writing);
}

/** What speaks against an answer however well its sentences match their quotes. */
function reservation({ question, evidence, draft }: Writing): Confidence | undefined {
  const { sentences, disagreement, coverage } = draft.content;
  const [searched] = evidence.all("searches");
  const citations = sentences.flatMap((sentence) => sentence.citations);
  const cited = evidence.sources.filter((passage) =>
    citations.some((each) => each.path === passage.path && overlaps(each, passage)),
  );
  if (searched && cited.length > 0 && !evidence.first("rework") && evidence.all("scanned").length === 0) {
    const asked = evidence.all("searches").length === 1 ? searched.asFound : question.text;
    const ofCitedFiles = evidence.sources.filter(({ path }) => cited.some((each) => each.path === path));
    const lacking = (passages: readonly SearchResult[]): string[] =>
      missingFacts(
        asked,
        passages.map(({ text }) => text).join("\n"),
        passages
          .map((each) => `${each.path}\n${each.date ? describeDate(each.date) : ""}\n${contextOf(each)}`)
          .join("\n"),
      );
    const missing = lacking(ofCitedFiles);
    const [first] = missing.length > 0 ? missing : lacking(cited);
    const reason = `The question speaks of “${first}”, and the cited passages do not. They may be about something else.`;
    if (first) return { level: missing.length > 0 ? "low" : "medium", reason };
  }
  if (disagreement) return { level: "medium", reason: "Your files differ on this." };
  // A source that says "the highest" has looked at the whole itself.
  const said = cited.map(({ text }) => text.toLowerCase()).join(" ");
  const isInferred = wordsOfAWhole(question.text).some((word) => !said.includes(word.toLowerCase()));
  if (isInferred && searched && !(coverage && coverage.read === coverage.of))
    return { level: "medium", reason: "The question is about the whole of something, and only part of it was read." };
  return undefined;
}

/** Nothing, for an answer that claims nothing, such as a quiz. */
export function confidenceOf(writing: Writing): Confidence | undefined {
  const { method, sentences } = writing.draft.content;
  const own = method === "quotes" ? ofQuotes(sentences, writing.evidence) : ofModel(writing);
  const against = own && reservation(writing);
  if (!own || !against) return own;
  const isMarked = sentences.some(({ support }) => support === "unsupported");
  const level = own.level === "low" ? "low" : against.level;
  return { level, reason: isMarked || level !== against.level ? `${own.reason} ${against.reason}` : against.reason };
}
