import { clip } from "../../../../src-shared/clip.ts";
import type { IndexedFile } from "../../library/types.ts";
import type { FoundPassage } from "../../search/types.ts";
import { byTurns, distinctBy } from "../../support/lists.ts";
import { type Context, record, roomFor } from "../context.ts";
import { describeFiles } from "../describe.ts";
import type { Finding, Look } from "../evidence.ts";
import { allOf, type Excerpt } from "../excerpt.ts";
import { fewFilesInReach, filesAt } from "../question.ts";
import { isInTableFile } from "../rows.ts";
import { disagreeing } from "../select/disagreement.ts";
import { fill } from "../select/fill.ts";
import { FITS } from "../select/fit.ts";
import { isPlain, wantsDate, wordsOfAWhole } from "../select/question-shape.ts";
import { bestAnswer } from "../select/sureness.ts";
import { bestSentences, bestUnits, QUOTED, withContext } from "../select/units.ts";
import { deadlineFor } from "../tools/deadline/find.ts";
import type { Writer } from "../writer.ts";
import { groundsOfAnswer } from "./last-answer.ts";
import { CLOSEST, isSettled, passagesLike } from "./look.ts";
import { withNotes } from "./notes.ts";
import { otherFiles } from "./other-files.ts";
import { withSurroundings } from "./surroundings.ts";
import { cachedFiles, SMALL_LIBRARY, type Whole, wholeFiles } from "./whole-files.ts";
import { widen } from "./widen.ts";

/** A question that is held to no more files than these is about them. */
const FEW_FILES = 3;
/** A letter or a bill of no more passages than these makes sense only whole. */
const SHORT_FILE = 3;
const LONGEST_SURROUNDED = 1000;
const LONGEST_SHOWN_QUERY = 80;

/** The hits and the quotes of a search. */
function findingOf(looks: Look[], look: Look, { question, evidence }: Context): Finding {
  const { asked, query, found, ranked, fit, fault } = look;
  const isNear = fit === "loose" || fit === "close";
  const units = isNear || evidence.isEmpty ? bestUnits(ranked, asked, QUOTED[question.style]) : [];
  const isForOneAnswer = isNear && isPlain(asked) && wordsOfAWhole(asked).length === 0;
  const respelt = found.asFound !== query && `Searched for “${clip(found.asFound, LONGEST_SHOWN_QUERY)}”.`;
  return {
    searches: looks,
    best: bestAnswer(look),
    disagreeing: isForOneAnswer ? disagreeing(asked, ranked, wantsDate(asked)) : [],
    hits: byTurns(looks.map(({ passages }) => passages)),
    fit,
    settled: isSettled(look),
    quotations: units.length > 0 ? [{ units }] : [],
    notice: [respelt, fault].filter(Boolean).join(" "),
    uncacheable: fault !== undefined,
  };
}

/** The files that the question names or is held to, or else the one that the chat is about if the best hit is in it. */
function namedFiles({ named, passages }: Look, inPlay: string[], { question }: Context): IndexedFile[] {
  const held = question.filter?.paths?.length ? fewFilesInReach(question, FEW_FILES) : [];
  return held.length > 0
    ? held
    : filesAt(question, named.length > 0 ? named : inPlay.filter((path) => path === passages[0]?.path));
}

/** The most that goes in whole: what the model has just read, a small library, or the files that are named. */
async function wholeFor(look: Look, named: IndexedFile[], room: number, context: Context): Promise<Whole | undefined> {
  const library = fewFilesInReach(context.question, SMALL_LIBRARY.files);
  return (
    (await cachedFiles(look.ranked[0]?.passage.path, context)) ??
    (await wholeFiles(library, Math.min(room, SMALL_LIBRARY.tokens), context)) ??
    wholeFiles(named, room, context)
  );
}

/** Each passage, and ahead of it all of its file if that is short. */
async function asGroups(passages: readonly FoundPassage[], { texts }: Context): Promise<Excerpt[][]> {
  const files = passages
    .flatMap((passage) => texts.fileOf(passage) ?? [])
    .filter((file) => file.passages <= SHORT_FILE);
  const short = await texts.passages(distinctBy(files, ({ path }) => path));
  return passages.flatMap((passage) => [
    ...short.filter(([first]) => first?.path === passage.path).map((all) => all.map(allOf)),
    [allOf(passage)],
  ]);
}

/** The passages of the files that are named or found first, by how near they lie to the hits. */
export async function aroundHits(
  hits: FoundPassage[],
  files: IndexedFile[],
  { texts }: Context,
): Promise<FoundPassage[]> {
  return withSurroundings(hits, await texts.passages(files.filter(({ passages }) => passages <= LONGEST_SURROUNDED)));
}

/** What the chat model reads: the best sentences and what belongs with them, then as many hits as there is time for. */
async function gatherForModel(
  looks: Look[],
  look: Look,
  isBeside: boolean,
  { model }: Writer,
  context: Context,
): Promise<void> {
  const { question, evidence, draft, texts } = context;
  const [{ families, counterparts, notes }, others] = await Promise.all([
    widen(look, context),
    otherFiles(look, context),
  ]);
  record({ families, ...(!isBeside && (await withNotes(notes, roomFor("passages", context), context))) }, context);
  const isBrief = isBeside || isSettled(look);
  const grounds = isBeside ? [] : await groundsOfAnswer(context);
  const inPlay = [...new Set(grounds.map(({ passage }) => passage.path))];
  const named = isBeside ? [] : namedFiles(look, inPlay, context);
  const whole = isBeside
    ? undefined
    : await wholeFor(look, named, roomFor(isBrief ? "fact" : "file", context), context);
  if (whole?.excerpts.length) {
    draft.beginStep(`Reading ${describeFiles(whole.files)} whole`);
    const subjects = whole.files.map((file) => ({ file }));
    record({ lasting: whole.excerpts, wholeFiles: whole.files, subjects, tokens: whole.tokens }, context);
  }

  const passing: Excerpt[] = [];
  let tokens = 0;
  async function take(groups: readonly Excerpt[][], room: number): Promise<void> {
    const most = Math.min(room, roomFor("prompt", context) - tokens);
    const filled = await fill(groups, most, model, [...evidence.given, ...passing]);
    passing.push(...filled.excerpts);
    tokens += filled.tokens;
  }
  const closest = byTurns(looks.map(({ ranked }) => bestSentences(ranked, CLOSEST)));
  const followsOn = inPlay.length > 0 && look.named.length === 0;
  const inTheChat = followsOn ? await passagesLike(look.found.asFound, look.found.results.length, context, inPlay) : [];
  const hits = byTurns([...looks.map(({ found }) => found.results), inTheChat]);
  const isInFile = !whole && !isBrief && named.length > 0;
  const room = roomFor(isBrief ? "fact" : isInFile ? "file" : "passages", context);
  // However short the time, these go in: without them the best sentence can be out of date.
  await take([...closest.slice(0, 1).map(withContext), ...counterparts], roomFor("passages", context));
  if (!isBeside) {
    await take(
      grounds.map((excerpt) => [excerpt]),
      roomFor("fact", context),
    );
    const due = isBrief ? others.later : [...others.later, ...(named.length > 0 ? others.beside : [])];
    await take(await asGroups(due, context), roomFor("passages", context) / 2);
  }
  const around = isInFile ? await aroundHits(hits, named, context) : [];
  const holders = closest.map(({ passage }) => passage);
  const rows = await texts.excerptsAt(evidence.all("notes").flatMap(({ citations }) => citations));
  const likely = await asGroups([...holders, ...around, ...hits], context);
  await take([...closest.map(withContext), ...likely.slice(0, 2 * holders.length)], room - tokens);
  const wider = isBrief ? [] : await asGroups(others.rest, context);
  await take(byTurns([likely, wider, rows.map((row) => [row])]), room - tokens);

  // Part of a table says nothing of its totals or extremes, so the user is told how much of it was read.
  const best = look.ranked[0]?.passage;
  const table = best && isInTableFile(best) ? filesAt(question, [best.path]) : [];
  const pointedAt = whole !== undefined || named.length > 0;
  record({ passing, tokens, pointedAt, subjects: isBeside ? [] : table.map((file) => ({ file })) }, context);
}

/** Takes up what some searches found. Beside what a tool has brought, that is only a little. */
export async function gather(all: readonly Look[], context: Context): Promise<void> {
  const { writer, evidence, draft } = context;
  const byFit = all.toSorted((a, b) => FITS.indexOf(b.fit) - FITS.indexOf(a.fit));
  const looks = byFit.filter(({ fit }, at) => at === 0 || fit !== "none");
  const [look] = looks;
  const isBeside = !evidence.isEmpty;
  if (!look || (isBeside && look.fit !== "loose" && look.fit !== "close")) return;
  record(findingOf(looks, look, context), context);
  const deadline = isBeside ? undefined : await deadlineFor(look, context);
  if (deadline) {
    const notice = writer && `Worked out: ${deadline.working} ${deadline.doubt ?? ""}`.trim();
    const hits = await context.texts.passagesAt(deadline.citations);
    const noted = await withNotes([deadline], roomFor("prompt", context), context);
    record({ hits, notice, ...noted, deadline, fit: "loose" }, context);
  }
  if (writer) await draft.stopwatch.time("select", () => gatherForModel(looks, look, isBeside, writer, context));
}
