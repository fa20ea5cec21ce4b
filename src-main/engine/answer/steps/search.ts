import { clip } from "../../../../src-shared/clip.ts";
import type { SearchResult } from "../../../../src-shared/contract/search.ts";
import type { IndexedFile } from "../../library/types.ts";
import { byTurns, groupBy } from "../../support/lists.ts";
import { tokenize } from "../check/tokens.ts";
import type { Finding } from "../evidence.ts";
import { allOf, type Excerpt, textOf } from "../excerpt.ts";
import { fewFilesInReach, filesAt, filesInReach } from "../question.ts";
import { isInTableFile } from "../rows.ts";
import { disagreeing } from "../select/disagreement.ts";
import { fill } from "../select/fill.ts";
import { JUDGED_PASSAGES, type Judgement, judge } from "../select/judge.ts";
import { isPlain, wantsDate, wordsOfAWhole } from "../select/question-shape.ts";
import { bestAnswer } from "../select/sureness.ts";
import { withSurroundings } from "../select/surroundings.ts";
import { bestSentences, bestUnits, QUOTED, type Reach, withContext } from "../select/units.ts";
import { describeFiles } from "./describe.ts";
import type { Audience, SearchStep, StepContext, StepKind } from "./types.ts";
import { knownFiles, SMALL_LIBRARY, type Whole, wholeFiles } from "./whole-files.ts";

const TOKENS_PER_PASSAGE = 100;
const MOST_PASSAGES = 100;
/** The sentences that go in ahead of any passage. */
const CLOSEST: Reach = { margin: 0.5, count: 4 };
/** A question that is held to no more files than these is about them. */
const FEW_FILES = 3;
const MOST_NEW_NAMES = 6;
const LONGEST_SHOWN_QUERY = 80;

/** The names in the best quotes so far: what "its director" or "her birthplace" turned out to be. */
function namesFound(query: string, { evidence }: StepContext): string[] {
  const asked = new Set(tokenize(query).map(({ key }) => key));
  const best = evidence.all("quotations").flatMap(({ units }) => units.slice(0, 2).flat());
  const names = best
    .flatMap((excerpt) => tokenize(textOf(excerpt)))
    .filter(({ kind, key }) => kind === "name" && !asked.has(key));
  return [...new Set(names.map(({ shown }) => shown))].slice(0, MOST_NEW_NAMES);
}

/** One sentence clearly answers, and no other file has one that rivals it. */
function isSettled({ plain, fit, ranked }: Judgement): boolean {
  const files = new Set(bestSentences(ranked, CLOSEST).map(({ passage }) => passage.path));
  return plain && fit === "close" && files.size === 1;
}

/** The best sentences, then the passages that hold them, then the other hits. */
function byPromise({ ranked }: Judgement, hits: readonly SearchResult[]): Excerpt[][] {
  const closest = bestSentences(ranked, CLOSEST);
  const passages = [...closest.map(({ passage }) => passage), ...hits];
  return [...closest.map(withContext), ...passages.map((passage) => [allOf(passage)])];
}

interface Result {
  step: SearchStep;
  hits: SearchResult[];
  judgement: Judgement;
  /** The files that the question is about. */
  named: IndexedFile[];
  settled: boolean;
}

/** The most that goes in whole: what the model has just read, a small library, or the files that are named. */
async function wholeFor(
  { step, hits, judgement, named, settled }: Result,
  context: StepContext,
): Promise<Whole | undefined> {
  const { question, room } = context;
  const most = room(settled ? "fact" : "whole");
  const library = step.within ? [] : fewFilesInReach(question, SMALL_LIBRARY.files);
  return (
    (await knownFiles(step.eachFile ? undefined : (judgement.ranked[0]?.passage ?? hits[0])?.path, context)) ??
    (await wholeFiles(library, step.eachFile ? most : Math.min(most, SMALL_LIBRARY.tokens), context)) ??
    (step.eachFile ? undefined : await wholeFiles(named, most, context))
  );
}

async function forModel(result: Result, { model }: Audience, context: StepContext): Promise<Finding> {
  const { step, hits, judgement, named, settled } = result;
  const { room, evidence, texts } = context;
  const whole = step.when === "extra" ? undefined : await wholeFor(result, context);
  const lasting = whole?.excerpts ?? [];
  const held = [...evidence.given, ...lasting];
  const spent = whole?.tokens ?? 0;

  let [groups, most] = [byPromise(judgement, hits), room(settled ? "fact" : "passages") - spent];
  if (step.eachFile) {
    groups = byTurns([...groupBy(hits, ({ path }) => path).values()]).map((passage) => [allOf(passage)]);
    most = room("whole") - spent;
  } else if (!whole && !settled && named.length > 0) {
    const around = withSurroundings(hits, await texts.passages(named.filter(({ passages }) => passages <= 1000)));
    groups = [...byPromise(judgement, []), ...[...around, ...hits].map((passage) => [allOf(passage)])];
    most = room("inFile");
  }
  // However short the time, the best sentence goes in.
  const best = await fill(groups.slice(0, 1), room("prompt") - spent, model, held);
  const rest = await fill(groups, most - best.tokens, model, [...held, ...best.excerpts]);
  return {
    lasting,
    wholeFiles: lasting.length > 0 ? whole?.files : [],
    passing: [...best.excerpts, ...rest.excerpts],
    tokens: spent + best.tokens + rest.tokens,
    pointedAt: whole !== undefined || named.length > 0,
  };
}

export const search: StepKind<SearchStep> = {
  describe({ query, within, onward }) {
    const where = within ? ` ${describeFiles(within)}` : "";
    return `Searching${where}${onward ? " again" : ""} for “${clip(query, LONGEST_SHOWN_QUERY)}”${onward ? ", with the names found" : ""}`;
  },

  async run(step, context) {
    const { question, audience, models, stopwatch } = context;
    const { library, style, signal } = question;
    const query = [step.query, ...(step.onward ? namesFound(step.query, context) : [])].join(" ");
    const history = step.standsAlone ? [] : question.history;
    const filter = step.within ? { paths: step.within.map(({ path }) => path) } : question.filter;
    const within = step.within ?? (filter?.paths?.length ? library.files(filter) : undefined);
    const readable = Math.min(MOST_PASSAGES, Math.ceil((audience?.budget.inFile ?? 0) / TOKENS_PER_PASSAGE));
    const limit = library.info().tuning.passages ?? Math.max(JUDGED_PASSAGES[style], readable);
    const found = await stopwatch.time("search", () =>
      context.search.find(library, { query, history, filter, limit, mode: "hybrid" }, { signal }),
    );
    const judgement = await stopwatch.time("select", () =>
      judge({ query: found.asFound, history, within, found }, question, models),
    );

    const { asked, passages, ranked, fit, fault } = judgement;
    const isExtra = step.when === "extra";
    if (isExtra && (fit === "none" || (fit === "faint" && !step.within))) return {};
    const [only, another] = isExtra ? [] : (step.within ?? []);
    const units = bestUnits(ranked, asked, QUOTED[style]);
    const settled = !step.eachFile && isSettled(judgement);
    const isForOneAnswer =
      !isExtra &&
      !step.eachFile &&
      !step.within &&
      fit !== "none" &&
      fit !== "faint" &&
      isPlain(asked) &&
      wordsOfAWhole(asked).length === 0;
    const notices = [
      found.asFound !== query && !isExtra && `Searched for “${clip(found.asFound, LONGEST_SHOWN_QUERY)}”.`,
      fault,
    ];
    const finding: Finding = {
      searches: [
        { query: found.corrected ?? query, asFound: found.asFound, within: step.within, respelt: found.suggested },
      ],
      best: isExtra ? undefined : bestAnswer(judgement),
      disagreeing: isForOneAnswer ? disagreeing(asked, ranked, wantsDate(asked)) : [],
      hits: passages,
      fit,
      settled,
      quotations: units.length > 0 ? [{ title: another ? undefined : only?.title, units }] : [],
      notice: notices.filter(Boolean).join(" "),
      makeshift: fault !== undefined,
    };
    if (!audience) return finding;

    const isMeant = ({ path }: SearchResult, rank: number): boolean =>
      found.narrowedTo?.includes(path) || (rank < 2 && (step.about ?? []).some((file) => file.path === path));
    const borneOut = filesAt(
      question,
      passages.filter(isMeant).map(({ path }) => path),
    );
    const named = isExtra ? [] : within && within.length <= FEW_FILES ? within : borneOut;
    const result = { step, hits: found.results, judgement, named, settled };
    const reading = await stopwatch.time("select", () => forModel(result, audience, context));
    // Part of a table says nothing of its totals or extremes, so the user is told how much of it was read.
    const table = ranked[0] && isInTableFile(ranked[0].passage) ? filesAt(question, [ranked[0].passage.path]) : [];
    const subjects = step.eachFile
      ? (step.within ?? (await filesInReach(question)))
      : [...(reading.wholeFiles ?? []), ...table];
    return { ...finding, ...reading, subjects: subjects.map((file) => ({ file })) };
  },
};
