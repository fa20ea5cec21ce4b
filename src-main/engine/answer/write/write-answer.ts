import type { GridPlan } from "../../../../src-shared/contract/columns.ts";
import { count } from "../../../../src-shared/count.ts";
import { isClaim } from "../../../../src-shared/describe-verdict.ts";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import { admitsIgnorance } from "../check/no-claim.ts";
import { coverageOf } from "../coverage.ts";
import type { Draft } from "../draft.ts";
import { COULD_NOT_ANSWER, type Evidence } from "../evidence.ts";
import type { Audience } from "../steps/types.ts";
import { writeComputed } from "../tools/compute/write.ts";
import { confidenceOf } from "./confidence.ts";
import { disagreementIn } from "./disagreement.ts";
import { writeWithModel } from "./model-answer.ts";
import { closestQuotes, writeQuotes, writeStatement } from "./quotes.ts";
import { leadOn, refuse } from "./refusal.ts";
import { writeReview } from "./review.ts";
import type { Writing } from "./types.ts";

/** Whether quotes would be no answer. A model may still find one. */
function isFarFetched(evidence: Evidence): boolean {
  const hasOwnText = evidence.all("scanned").length > 0 || evidence.first("rework") !== undefined;
  return (
    evidence.all("quotations").length === 0 || (!hasOwnText && (evidence.fit === "none" || evidence.fit === "faint"))
  );
}

/** Whether the model's words are an answer, going by what it says itself and by what the check made of it. */
function modelFound({ evidence, draft }: Writing): boolean {
  const { sentences } = draft.content;
  const admits = sentences.some(({ text }) => admitsIgnorance(text));
  const main = sentences.find(isClaim);
  if (admits && !main) return false;
  if (evidence.first("pointedAt") || !isFarFetched(evidence)) return true;
  // With nothing near in the files, an opening that no source bears out comes from the model's own memory.
  return !admits && main !== undefined && main.citations.length > 0;
}

function noteUnchecked(draft: Draft): void {
  const claims = draft.content.sentences.filter(isClaim);
  const unchecked = claims.filter((claim) => claim.unchecked).length;
  if (unchecked === 0) return;
  const which = unchecked === claims.length ? "this answer" : `${unchecked} of ${count(claims.length, "statement")}`;
  draft.notify(
    draft.checkFailure
      ? `The check failed for ${which}. ${draft.checkFailure}`
      : `Only the figures of ${which} were checked, since it or its source is not in English. The citations are the closest in wording.`,
  );
}

/** Resolves to why the answer must be quotes instead, or to nothing if the model's words stand. */
async function tryModel(writing: Writing, audience: Audience): Promise<string | undefined> {
  const { question, draft } = writing;
  const { content } = draft;
  let brokeOff = false;
  try {
    draft.isIncomplete = await writeWithModel(writing, audience);
    if (draft.isIncomplete)
      draft.notify("The answer reached its length limit. A narrower question or the detailed style leaves more room.");
  } catch (error) {
    if (question.signal.aborted || !(error instanceof FootnoteError)) throw error;
    draft.makeshift = true;
    draft.modelFailure = error.message;
    if (content.text.trim() === "" || audience.budget.tiny) return `${COULD_NOT_ANSWER} ${error.message}`;
    draft.notify(`The answer is incomplete. ${error.message}`);
    brokeOff = true;
    draft.isIncomplete = true;
  }
  if (content.text.trim() === "") {
    draft.makeshift = true;
    draft.modelFailure = "Its reply was empty.";
    return `${COULD_NOT_ANSWER} ${draft.modelFailure}`;
  }
  content.found = modelFound(writing);
  const { sentences } = content;
  const isGrounded = sentences.some(({ support, unchecked }) => support === "supported" || unchecked);
  if (audience.budget.tiny && !isGrounded && content.found && !question.isMeasured)
    return "Nothing that the chat model wrote was supported by the sources, so these are quotes from your files.";
  noteUnchecked(draft);
  const isDoubtful = brokeOff || sentences.some(({ support }) => support === "unsupported");
  if (content.found && isDoubtful && !isFarFetched(writing.evidence)) content.closest = await closestQuotes(writing);
  return undefined;
}

/** In the chat model's words where there is one, and in quotes otherwise. `fault` says why there is no model to ask. */
async function writeFromFiles(writing: Writing, fault?: string): Promise<void> {
  const { question, evidence, audience, texts, draft } = writing;
  const isNear = evidence.first("pointedAt") || (evidence.fit ?? "none") !== "none";
  const asks = audience && isNear && !(audience.budget.tiny && isFarFetched(evidence));
  const noModel = question.model ? "" : "No chat model is set up, so these are quotes from your files.";
  const whyQuotes = asks ? await tryModel(writing, audience) : fault ? `${COULD_NOT_ANSWER} ${fault}` : noModel;
  draft.makeshift ||= fault !== undefined;
  draft.modelFailure ??= fault;
  if (whyQuotes !== undefined) {
    draft.startOver();
    if (isFarFetched(evidence)) {
      if (draft.makeshift && whyQuotes)
        draft.notify(whyQuotes.replace(COULD_NOT_ANSWER, "The chat model could not answer."));
      return refuse(writing);
    }
    draft.notify(whyQuotes);
    await writeQuotes(writing);
  }
  const { content } = draft;
  const read =
    content.method === "model" ? [...evidence.given, ...evidence.all("pieces").flat()] : evidence.all("scanned");
  if (read.length > 0) content.coverage = await coverageOf(evidence.all("subjects"), read, texts);
  if (!content.found) return;
  Object.assign(content, await disagreementIn(writing));
  content.confidence = confidenceOf(writing);
}

/** Search finds some files, and can't say that there are no others. */
function markUnfinished(grid: GridPlan | undefined, { content }: Draft): void {
  const { coverage, confidence } = content;
  Object.assign(content, grid && { grid });
  if (confidence && !(coverage?.unit === "files" && coverage.read === coverage.of))
    content.confidence = { level: "low", reason: "Not every file was read, so some that belong here may be missing." };
}

export async function writeAnswer(writing: Writing, fault?: string): Promise<void> {
  const { question, evidence, draft } = writing;
  draft.showSources(evidence.sources);
  const statement = evidence.first("statement");
  const computed = evidence.first("computed");
  const review = evidence.first("review");
  if (computed) writeComputed(computed, writing);
  else if (review) writeReview(review, writing);
  else if (statement && !(statement.tentative && evidence.fit)) await writeStatement(statement, writing);
  else await writeFromFiles(writing, fault);
  await leadOn(writing);
  const unfinished = evidence.first("unfinished");
  if (unfinished) markUnfinished(unfinished.grid, draft);
  if (!question.indexing || statement?.method === "reply") return;
  const remedy = draft.content.found ? ", so this may be incomplete" : ". Ask again when that is done";
  draft.notify(`Some files are still being indexed${remedy}.`);
}
