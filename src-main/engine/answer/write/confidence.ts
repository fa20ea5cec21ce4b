import type { Answer, Sentence } from "../../../../src-shared/contract/answer.ts";
import type { SearchResult } from "../../../../src-shared/contract/search.ts";
import { count } from "../../../../src-shared/count.ts";
import { describeDate } from "../../../../src-shared/describe-date.ts";
import { faultOf, isClaim } from "../../../../src-shared/describe-verdict.ts";
import { overlaps } from "../../text/ranges.ts";
import { admitsIgnorance } from "../check/no-claim.ts";
import type { Context } from "../context.ts";
import type { Evidence } from "../evidence.ts";
import { contextOf } from "../excerpt.ts";
import { missingFacts } from "../select/missing-facts.ts";
import { wordsOfAWhole } from "../select/question-shape.ts";
import { sentencesOf } from "../select/sentences.ts";
import { SURE } from "../select/sureness.ts";

type Confidence = NonNullable<Answer["confidence"]>;

/** Quotes match the question, and nothing has judged that they answer it. So none is high. */
const QUOTED = {
  close: { level: "medium", reason: "These are your files' own words, and they match the question closely." },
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
  part: { level: "medium", reason: "These are your files' own words, from the part that you named." },
} satisfies Record<string, Confidence>;

const BORNE_OUT = "The sources bear out every statement";

function butMedium(reservation: string): Confidence {
  return { level: "medium", reason: `${BORNE_OUT}, but ${reservation}.` };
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

/** The first claim is the main one. Nothing, if all are confirmed. */
function ofVerdicts(claims: readonly Sentence[], { fit }: Evidence): Confidence | undefined {
  const amount = (test: (claim: Sentence) => unknown): number => claims.filter(test).length;
  const of = `of ${count(claims.length, "statement")}`;
  const contradicting = amount((claim) => faultOf(claim) === "contradicts");
  if (contradicting > 0)
    return {
      level: "low",
      reason: `${contradicting} ${of} ${contradicting === 1 ? "contradicts its source" : "contradict their sources"}.`,
    };
  const unfound = amount((claim) => faultOf(claim) === "unfound");
  if (unfound > 0) {
    const isMain = claims[0]?.support === "unsupported";
    const isLow = isMain || unfound * 3 > claims.length || (fit !== undefined && fit !== "close");
    return { level: isLow ? "low" : "medium", reason: `No source was found for ${unfound} ${of}.` };
  }
  if (amount(({ unchecked }) => unchecked) > 0)
    return { level: "medium", reason: "No fault was found in what could be checked." };
  const loose = amount((claim) => claim.loose);
  return loose > 0
    ? {
        level: "medium",
        reason: `For ${loose} ${of}, the sources come close but the check could not confirm all of it.`,
      }
    : undefined;
}

function ofModel({ question, evidence, draft }: Context): Confidence | undefined {
  const { sentences, coverage } = draft.content;
  const claims = sentences.filter(isClaim);
  if (claims.length === 0) return undefined;
  if (draft.checkFailure) return { level: "low", reason: "The check did not finish." };
  const { fit } = evidence;
  const doubted = ofVerdicts(claims, evidence);
  const isPointedAt = evidence.first("pointedAt") || evidence.all("scanned").length + evidence.all("notes").length > 0;
  if (doubted?.level !== "low" && !isPointedAt && fit !== "close" && fit !== "loose")
    return { level: "low", reason: "The sources may be about something else than the question." };
  if (doubted?.level !== "low" && evidence.first("isUncomputed"))
    return {
      level: "low",
      reason: "Not all of the question could be matched to the table, so it may be about other rows.",
    };
  if (doubted) return doubted;
  if (draft.isIncomplete) return butMedium("the answer is incomplete");
  if (evidence.first("rework")) return butMedium("this only rewords the last answer");
  if (evidence.all("notes").length > 0 && claims.some(({ calculations }) => calculations))
    return butMedium("Footnote chose what to work out by the question's words. Check the working");
  if (coverage && coverage.read < coverage.of && !evidence.first("settled"))
    return butMedium("only part of the text was read");
  if (evidence.all("scanned").length > 0) return butMedium("what was left out is not checked");
  if (fit !== "close") return butMedium("they fit the question only loosely");
  if (sentences.some(({ text }) => admitsIgnorance(text))) return butMedium("they answer only part of the question");
  if (question.indexing) return butMedium("some files are not indexed yet");
  if (citedPassages(sentences, evidence).some(({ newer }) => newer))
    return butMedium("a cited file has a newer version");
  if ((evidence.first("best")?.sureness ?? 0) < SURE) return butMedium("they may answer a slightly different question");
  return { level: "high", reason: `${BORNE_OUT}. The check can still miss a misreading.` };
}

function citedPassages(sentences: readonly Sentence[], { sources }: Evidence): SearchResult[] {
  const citations = sentences.flatMap((sentence) => sentence.citations);
  return sources.filter((passage) => citations.some((each) => each.path === passage.path && overlaps(each, passage)));
}

/** What speaks against an answer however well its sentences match their quotes. */
function reservation({ question, evidence, draft }: Context): Confidence | undefined {
  const { sentences, disagreement, coverage } = draft.content;
  const [searched] = evidence.all("searches");
  const cited = citedPassages(sentences, evidence);
  if (searched && cited.length > 0 && !evidence.first("rework") && evidence.all("scanned").length === 0) {
    const asked = evidence.all("searches").length === 1 ? searched.found.asFound : question.text;
    const ofCitedFiles = evidence.sources.filter(({ path }) => cited.some((each) => each.path === path));
    const lacking = (passages: readonly SearchResult[]): string[] =>
      missingFacts(
        asked,
        [...passages, ...evidence.all("notes")].map(({ text }) => text).join("\n"),
        passages
          .map((each) => `${each.path}\n${each.date ? describeDate(each.date) : ""}\n${contextOf(each)}`)
          .join("\n"),
      );
    const missing = lacking(ofCitedFiles);
    const [first] = missing.length > 0 ? missing : lacking(cited);
    const reason = `The question speaks of “${first}”, and the cited passages do not. They may be about something else.`;
    if (first) return { level: missing.length > 0 ? "low" : "medium", reason };
  }
  const deadline = evidence.first("deadline");
  if (deadline?.doubt)
    return { level: "low", reason: "The date is worked out from a guess at the day that it counts from." };
  if (deadline)
    return {
      level: "medium",
      reason: "The date is worked out from the cited rule. Check that it is the one you meant.",
    };
  if (disagreement) return { level: "medium", reason: "Your files differ on this." };
  // A source that says "the highest" has looked at the whole itself.
  const said = cited.map(({ text }) => text.toLowerCase()).join(" ");
  const isInferred = wordsOfAWhole(question.text).some((word) => !said.includes(word.toLowerCase()));
  if (isInferred && searched && !(coverage && coverage.read === coverage.of))
    return { level: "medium", reason: "The question is about the whole of something, and only part of it was read." };
  return undefined;
}

/** Nothing, for an answer that claims nothing, such as a quiz. */
export function confidenceOf(context: Context): Confidence | undefined {
  const { method, sentences } = context.draft.content;
  const own = method === "quotes" ? ofQuotes(sentences, context.evidence) : ofModel(context);
  const against = own && reservation(context);
  if (!own || !against) return own;
  const isMarked = sentences.some(({ support }) => support === "unsupported");
  const level = own.level === "low" ? "low" : against.level;
  return { level, reason: isMarked || level !== against.level ? `${own.reason} ${against.reason}` : against.reason };
}
