import type { GridPlan } from "../../../../src-shared/contract/columns.ts";
import { count } from "../../../../src-shared/count.ts";
import { isClaim } from "../../../../src-shared/describe-verdict.ts";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import { admitsIgnorance } from "../check/no-claim.ts";
import type { Context } from "../context.ts";
import { coverageOf } from "../coverage.ts";
import type { Draft } from "../draft.ts";
import { COULD_NOT_ANSWER, type Evidence } from "../evidence.ts";
import { lookAgain } from "../gather/look-again.ts";
import { showIllustrations } from "../illustrations.ts";
import { writeChanges } from "../tools/compare/write.ts";
import { writeComputed } from "../tools/compute/write.ts";
import { writeReview } from "../tools/each-file/write.ts";
import type { Writer } from "../writer.ts";
import { confidenceOf } from "./confidence.ts";
import { disagreementIn } from "./disagreement.ts";
import { writeWithModel } from "./model-answer.ts";
import { closestQuotes, writeQuotes, writeStatement } from "./quotes.ts";
import { leadOn, refuse } from "./refusal.ts";
import { writeDeadline, writeGuess, writeReport } from "./report.ts";

/** Whether quotes would be no answer. A model may still find one. */
function isFarFetched(evidence: Evidence): boolean {
  const hasOwnText = evidence.all("scanned").length > 0 || evidence.first("rework") !== undefined;
  return (
    evidence.all("quotations").length === 0 || (!hasOwnText && (evidence.fit === "none" || evidence.fit === "faint"))
  );
}

/** Whether the model's words are an answer, going by what it says itself and by what the check made of it. */
function modelFound({ evidence, draft }: Context, isSecondLook: boolean): boolean {
  const { sentences } = draft.content;
  const admits = sentences.some(({ text }) => admitsIgnorance(text));
  const claims = sentences.filter(isClaim);
  if (admits && claims.length === 0) return false;
  const isNear = evidence.first("pointedAt") || evidence.all("notes").length > 0 || !isFarFetched(evidence);
  // With nothing near in the files, what no source bears out comes from the model's own memory.
  return (isNear && !isSecondLook) || claims.some(({ citations }) => citations.length > 0);
}

/** Has the model write. If it finds no answer, it reads more and writes once again. */
async function writeOrLookAgain(context: Context, writer: Writer): Promise<void> {
  const { evidence, draft } = context;
  const { content } = draft;
  let written = await writeWithModel(context, writer);
  content.found = !written.showRefusal && (content.text.trim() === "" || modelFound(context, false));
  if (!content.found && (await lookAgain(writer, context))) {
    draft.startOver();
    draft.showSources(evidence.sources);
    written = await writeWithModel(context, writer);
    content.found = !written.showRefusal && modelFound(context, true);
  }
  await written.showRefusal?.();
  if (written.showRefusal && content.text === "") refuse(context);
  draft.isIncomplete = written.isCut;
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
async function tryModel(context: Context, writer: Writer): Promise<string | undefined> {
  const { question, draft } = context;
  const { content } = draft;
  let brokeOff = false;
  try {
    await writeOrLookAgain(context, writer);
    if (draft.isIncomplete)
      draft.notify("The answer reached its length limit. A narrower question or the detailed style leaves more room.");
  } catch (error) {
    if (question.signal.aborted || !(error instanceof FootnoteError)) throw error;
    draft.uncacheable = true;
    draft.modelFailure = error.message;
    if (content.text.trim() === "" || writer.budget.isSmall) return `${COULD_NOT_ANSWER} ${error.message}`;
    draft.notify(`The answer is incomplete. ${error.message}`);
    brokeOff = true;
    draft.isIncomplete = true;
  }
  if (content.text.trim() === "") {
    draft.uncacheable = true;
    draft.modelFailure = "Its reply was empty.";
    return `${COULD_NOT_ANSWER} ${draft.modelFailure}`;
  }
  if (brokeOff) content.found = modelFound(context, false);
  const { sentences } = content;
  const isGrounded = sentences.some(({ support, unchecked }) => support === "supported" || unchecked);
  if (writer.budget.isSmall && !isGrounded && content.found && !question.isMeasured)
    return "Nothing that the chat model wrote was supported by the sources, so these are quotes from your files.";
  noteUnchecked(draft);
  const isDoubtful = brokeOff || sentences.some(({ support }) => support === "unsupported");
  if (content.found && isDoubtful && !isFarFetched(context.evidence)) content.closest = await closestQuotes(context);
  return undefined;
}

/** In the chat model's words where there is one, and in quotes otherwise. `fault` says why there is no model to ask. */
async function writeFromFiles(context: Context, fault?: string): Promise<void> {
  const { question, evidence, writer, texts, draft } = context;
  const asks = writer && (evidence.sources.length > 0 || question.history.length > 0);
  const noModel = question.model ? "" : "No chat model is set up, so these are quotes from your files.";
  const whyQuotes = asks ? await tryModel(context, writer) : fault ? `${COULD_NOT_ANSWER} ${fault}` : noModel;
  draft.uncacheable ||= fault !== undefined;
  draft.modelFailure ??= fault;
  if (whyQuotes !== undefined) {
    draft.startOver();
    draft.content.found = true;
    if (isFarFetched(evidence)) {
      if (draft.uncacheable && whyQuotes)
        draft.notify(whyQuotes.replace(COULD_NOT_ANSWER, "The chat model could not answer."));
      return refuse(context);
    }
    draft.notify(whyQuotes);
    writeDeadline(context);
    await writeQuotes(context);
  }
  const { content } = draft;
  const read =
    content.method === "model" ? [...evidence.given, ...evidence.all("pieces").flat()] : evidence.all("scanned");
  // A sum that was worked out for the model is of every row, however few it read.
  const isSummed = evidence.all("notes").length > 0 && content.sentences.some(({ calculations }) => calculations);
  if (read.length > 0 && !isSummed) content.coverage = await coverageOf(evidence.all("subjects"), read, texts);
  draft.alsoUsed = evidence.all("notes").flatMap(({ citations }) => citations.map(({ path }) => path));
  if (!content.found) return;
  if (content.method === "model") writeGuess("\n\n", context);
  Object.assign(content, await disagreementIn(context));
  content.confidence = confidenceOf(context);
}

/** Search finds some files, and can't say that there are no others. */
function markUnfinished(grid: GridPlan | undefined, { content }: Draft): void {
  const { coverage, confidence } = content;
  Object.assign(content, grid && { grid });
  if (confidence && !(coverage?.unit === "files" && coverage.read === coverage.of))
    content.confidence = { level: "low", reason: "Not every file was read, so some that belong here may be missing." };
}

export async function writeAnswer(context: Context, fault?: string): Promise<void> {
  const { question, evidence, draft } = context;
  draft.showSources(evidence.sources);
  const statement = evidence.first("statement");
  const computed = evidence.first("computed");
  const review = evidence.first("review");
  const report = evidence.first("report");
  const changeList = evidence.first("changeList");
  if (computed) writeComputed(computed, context);
  else if (report) writeReport(report, context);
  else if (review) writeReview(review, context);
  else if (statement) await writeStatement(statement, context);
  else if (!changeList || (context.writer && changeList.items.length > 0)) await writeFromFiles(context, fault);
  if (changeList) writeChanges(changeList, draft, fault);
  await showIllustrations(context);
  await leadOn(context);
  const unfinished = evidence.first("unfinished");
  if (unfinished) markUnfinished(unfinished.grid, draft);
  if (!question.indexing || statement?.method === "reply") return;
  const remedy = draft.content.found ? ", so this may be incomplete" : ". Ask again when that is done";
  draft.notify(`Some files are still being indexed${remedy}.`);
}
