import type { IndexedFile } from "../../library/types.ts";
import { namesAVersion } from "../../search/time/versions.ts";
import type { FoundPassage } from "../../search/types.ts";
import { byTurns, distinctBy } from "../../support/lists.ts";
import { type Context, record, roomFor } from "../context.ts";
import { describeFiles } from "../describe.ts";
import type { Look } from "../evidence.ts";
import { allOf, type Excerpt } from "../excerpt.ts";
import { fewFilesInReach, filesAt } from "../question.ts";
import { isInTableFile } from "../rows.ts";
import { fill } from "../select/fill.ts";
import { rankSentences } from "../select/rank-sentences.ts";
import { bestSentences, type Reach, withContext, withNext } from "../select/units.ts";
import type { Writer } from "../writer.ts";
import { groundsOfAnswer } from "./last-answer.ts";
import { CLOSEST, isSettled, isSpoken, passagesLike } from "./look.ts";
import { withNotes } from "./notes.ts";
import { isShort, otherFiles } from "./other-files.ts";
import { aroundHits } from "./surroundings.ts";
import { cachedFiles, SMALL_LIBRARY, type Whole, wholeFiles } from "./whole-files.ts";
import { widen } from "./widen.ts";

/** A question that is held to no more files than these is about them. */
const FEW_FILES = 3;
/** Sentences that the reranker can't tell apart. */
const TIED: Reach = { margin: 0.15, count: 2 };

/** The files that the question names or is held to. Or else the best hit's, if the chat is about it or it is spoken. */
function namedFiles(look: Look, inPlay: string[], { question }: Context): IndexedFile[] {
  const held = question.filter?.paths?.length ? fewFilesInReach(question, FEW_FILES) : [];
  if (held.length > 0) return held;
  const first = look.passages.slice(0, 1).filter(({ path }) => inPlay.includes(path) || isSpoken(look));
  const replaced = namesAVersion(look.asked)
    ? []
    : look.passages.filter(({ newer = "" }) => look.named.includes(newer));
  const named = look.named.filter((file) => !replaced.some(({ path }) => path === file));
  return filesAt(question, named.length > 0 ? named : first.map(({ path }) => path));
}

/** The most that goes in whole: what the model has just read, a small library, or the files that are named. */
async function wholeFor(look: Look, named: IndexedFile[], room: number, context: Context): Promise<Whole | undefined> {
  const library = fewFilesInReach(context.question, SMALL_LIBRARY.files);
  const cached = await cachedFiles(named[0]?.path ?? look.ranked[0]?.passage.path, context);
  return (
    cached ??
    (await wholeFiles(library, Math.min(room, SMALL_LIBRARY.tokens), context)) ??
    wholeFiles(named, room, context)
  );
}

/** For each passage, the most of it that fits: all of its file if that is short, or the passage, or its best sentence. */
async function asGroups(passages: readonly FoundPassage[], asked: string, { texts }: Context): Promise<Excerpt[][]> {
  const files = passages.flatMap((passage) => texts.fileOf(passage) ?? []).filter(isShort);
  const short = await texts.passages(distinctBy(files, ({ path }) => path));
  return passages.flatMap((passage) => [
    ...short.filter(([first]) => first?.path === passage.path).map((all) => all.map(allOf)),
    [allOf(passage)],
    ...rankSentences(asked, [passage])
      .slice(0, 1)
      .filter(({ overlap }) => overlap > 0)
      .map(withNext),
  ]);
}

/** What the chat model reads: the best sentences and what belongs with them, then as many hits as there is time for. */
export async function gatherForModel(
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
  const before = isBeside ? [] : await groundsOfAnswer(context);
  // After "what about the other lease?", the first one's terms would pass for the answer.
  const hasMovedOn = look.named.length > 0 && !before.some(({ passage }) => look.named.includes(passage.path));
  const grounds = hasMovedOn ? [] : before;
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
  // Of a version that was replaced, the model gets only the counterpart of the best sentence.
  const stands = ({ newer, path }: FoundPassage): boolean =>
    !newer || namesAVersion(look.asked) || named.some((file) => file.path === path);
  const groupsOf = (passages: FoundPassage[]): Promise<Excerpt[][]> =>
    asGroups(passages.filter(stands), look.asked, context);
  const closest = byTurns(looks.map(({ ranked }) => bestSentences(ranked, CLOSEST)));
  const followsOn = inPlay.length > 0 && look.named.length === 0;
  const inTheChat = followsOn ? await passagesLike(look.found.asFound, look.found.results.length, context, inPlay) : [];
  const hits = byTurns([...looks.map(({ found }) => found.results), inTheChat, others.corrections]);
  const isInFile = !whole && !isBrief && named.length > 0;
  // Beside files that are there whole, other hits are seldom needed.
  const room = roomFor(isBrief || whole ? "fact" : isInFile ? "file" : "passages", context);
  const half = roomFor("passages", context) / 2;

  // However short the time, these go in: without them the best sentence can be out of date, or half of the answer.
  await take(
    [...looks.flatMap(({ ranked }) => bestSentences(ranked, TIED)).map(withContext), ...counterparts],
    2 * half,
  );
  if (!isBeside) {
    await take(
      grounds.map((excerpt) => [excerpt]),
      roomFor("fact", context),
    );
    await take(await groupsOf(others.later), half);
    if (!isBrief) await take(await groupsOf(others.beside), half);
  }
  const standing = closest.filter(({ passage }) => stands(passage));
  if (!isBrief) await take(await groupsOf(hits.slice(0, looks.length)), half);
  await take(standing.map(isBrief ? withContext : withNext), Math.max(room - tokens, isBrief ? 0 : half / 2));
  const around = isInFile ? await aroundHits(hits, named, context) : [];
  const likely = await groupsOf([...standing.map(({ passage }) => passage), ...byTurns([around, hits])]);
  const rows = await texts.excerptsAt(evidence.all("notes").flatMap(({ citations }) => citations));
  const wider = isBrief ? [] : await groupsOf(others.rest);
  const rowGroups = rows.map((row) => [row]);
  await take(likely.slice(0, 3 * standing.length), room - tokens);
  await take(
    named.length > 0 ? [...likely, ...wider, ...rowGroups] : byTurns([likely, wider, rowGroups]),
    room - tokens,
  );

  // Part of a table says nothing of its totals or extremes, so the user is told how much of it was read.
  const best = look.ranked[0]?.passage;
  const table = best && isInTableFile(best) ? filesAt(question, [best.path]) : [];
  const later = others.later.map(({ path }) => path);
  const pointedAt = whole !== undefined || named.length > 0;
  record({ passing, tokens, later, pointedAt, subjects: isBeside ? [] : table.map((file) => ({ file })) }, context);
}
