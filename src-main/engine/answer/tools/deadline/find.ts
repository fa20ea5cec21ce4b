// Works out the day that a rule of the best sentences comes to. No request is routed here: every search passes by.
import path from "node:path";
import { z } from "zod";
import { clip } from "../../../../../src-shared/clip.ts";
import { count } from "../../../../../src-shared/count.ts";
import type { IndexedFile } from "../../../library/types.ts";
import { generateObject } from "../../../models/generate-object.ts";
import { distinctBy } from "../../../support/lists.ts";
import { allDatesIn, datesIn } from "../../../text/facts/dates.ts";
import { wordsOf } from "../../../text/facts/days.ts";
import { terms } from "../../../text/terms.ts";
import { words } from "../../../text/words.ts";
import type { Context } from "../../context.ts";
import type { Deadline, Look } from "../../evidence.ts";
import { keyOf } from "../../excerpt.ts";
import { topicTerms } from "../../file-words.ts";
import { wantsDate } from "../../select/question-shape.ts";
import { type PassageSentence, sentencesOf } from "../../select/sentences.ts";
import { bestSentences, type Reach } from "../../select/units.ts";
import { toolCaller, unlessItFails } from "../../writer.ts";
import { Calendar, type Reading, type Step } from "./anchors.ts";
import { countFrom, type Rule, rulesIn } from "./rules.ts";

interface Candidate extends Omit<Reading, "sentences"> {
  /** The rule's sentence first, and the first date's last. */
  grounds: PassageSentence[];
}

/** The word for "when", or for a deadline, in the languages whose durations are read. */
const ASKS_WHEN =
  /(?<!\p{L})(?:(?:until |by )?when|deadline|(?:what|which|last|latest|end|expiry|due) (?:date|day)|wann|frist|quand|quelle date|date limite|quando|scadenza|cu[aá]ndo|qu[eé] fecha|wanneer|hvornår|när|kiedy|когда)(?!\p{L})/iu;
const ASKS_FOR_START = /(?<!\p{L})(?:start|beg[aiy]n|comm?[ei]e?n[cz]|d[eé]but|ini[cz]i|empie|sign|effect)/iu;
const LIKELY: Reach = { margin: 0.5, count: 5 };
const MOST = { passages: 400, rules: 20, readings: 2, candidates: 5, quoted: 300 };
const LEAST_SHARE = 0.5;
const CHOOSE =
  'Each numbered reading counts a period from a date. Reply in JSON with the number of the reading that answers the question, or "none".';

function describeStep({ count: size, unit, isWorkdays, from, to }: Step): string {
  const length = count(Math.abs(size), isWorkdays ? "working day" : unit);
  return `${length} ${size < 0 ? "before" : "after"} ${wordsOf(from)} is ${wordsOf(to)}`;
}

export function workingOf({ steps }: Pick<Reading, "steps">): string {
  const weekends = steps.some(({ isWorkdays }) => isWorkdays) ? ", leaving out weekends but not public holidays" : "";
  return steps.map(describeStep).join(", and ") + weekends;
}

/** "I got it on 3 March: when must I reply?" gives the day that the file can't know. */
function fromQuestion(rule: Rule, sentence: PassageSentence, asked: string): Candidate[] {
  const [date, another] = rule.date ? [] : datesIn(asked);
  const to = date && !another && countFrom(date.day, rule);
  if (!date || !to) return [];
  const steps = [{ ...rule, from: date.day, to }];
  return [{ day: to, steps, grounds: [sentence], guess: "it counts from the date in the question" }];
}

/** A file's sentences in order. Of a very long one, those of the passage that was found. */
async function sentencesAround(
  { passage }: PassageSentence,
  file: IndexedFile,
  { texts }: Context,
): Promise<PassageSentence[]> {
  const [passages = []] = await texts.passages([file], file.passages > MOST.passages ? 1 : undefined);
  return distinctBy([...passages, passage].flatMap(sentencesOf), keyOf);
}

/** The share of a question's words that a sentence has, with the one before it. Those that name the file don't count. */
function shareOf(asked: string, all: readonly PassageSentence[]): (at: number) => number {
  const named = terms(all[0] ? `${path.basename(all[0].passage.path)} ${all[0].passage.title}` : "");
  const wanted = [...new Set(topicTerms(asked.replace(ASKS_WHEN, " ")))].filter((term) => !named.includes(term));
  return (at) => {
    const said = terms(`${all[at - 1]?.text ?? ""} ${all[at]?.text}`);
    return wanted.filter((term) => said.includes(term)).length / (wanted.length || 1);
  };
}

/** The places of the sentences whose rules may answer, the likeliest first. */
function likelyPlaces({ ranked, fit, asked }: Look, all: readonly PassageSentence[], isForModel: boolean): number[] {
  const keys = all.map(keyOf);
  const best = bestSentences(ranked, LIKELY).map((each) => keys.indexOf(keyOf(each)));
  const [first = 0] = best;
  // A duty is often in one sentence, and its time in the next.
  const next = [1, -1, 2].map((step) => first + step).filter((at) => all[at]?.passage === all[first]?.passage);
  const share = shareOf(asked, all);
  // The reranker sees no date in a period, so it thinks little of such a sentence. Its words must then speak for it.
  const isNear = fit === "close" || fit === "loose";
  const near = [...best, ...next].filter((at) => at >= 0 && (isNear || share(at) >= LEAST_SHARE));
  const shares = isForModel && fit !== "close" ? all.map((_, at) => ({ at, share: share(at) })) : [];
  const others = shares.filter((each) => each.share > 0).sort((a, b) => b.share - a.share);
  return [...new Set([...near, ...others.map(({ at }) => at)])];
}

async function candidatesFor(look: Look, context: Context): Promise<Candidate[]> {
  const [best] = look.ranked;
  const file = best && context.texts.fileOf(best.passage);
  if (!best || !file) return [];
  const all = await sentencesAround(best, file, context);
  const calendar = new Calendar(
    all.map(({ text }) => text),
    file.dated,
  );
  const rules = likelyPlaces(look, all, toolCaller(context) !== undefined).flatMap((at) =>
    rulesIn(all[at]?.text ?? "").map((rule) => ({ rule, at })),
  );
  const found = rules.slice(0, MOST.rules).flatMap(({ rule, at }) => {
    const own = calendar.readings(rule, at).map(({ sentences, ...reading }) => ({
      ...reading,
      grounds: [...new Set(sentences)].flatMap((place) => all[place] ?? []),
    }));
    const given = fromQuestion(rule, all[at] ?? best, context.question.text);
    return own[0] && !own[0].guess ? own.slice(0, 1) : [...given, ...own.slice(0, MOST.readings)];
  });
  // Of two rules that give one day, the one that names its start says more.
  const surest = found.map((each) => found.find(({ day, guess }) => day === each.day && !guess) ?? each);
  return distinctBy(surest, ({ day }) => day).slice(0, MOST.candidates);
}

/** Whether the best sentence gives the day itself: it has a date, and the rule has no more of the question's words. */
function isSaidBy(best: string, { grounds: [rule] }: Candidate, asked: string): boolean {
  if (allDatesIn(best, words(best)).length === 0) return false;
  if (best === rule?.text) return ASKS_FOR_START.test(asked);
  const [said, ruled] = [terms(best), terms(rule?.text ?? "")];
  return !topicTerms(asked).some((term) => ruled.includes(term) && !said.includes(term));
}

async function choose(
  candidates: Candidate[],
  { ranked: [best], fit, asked }: Look,
  context: Context,
): Promise<Candidate | undefined> {
  const { question } = context;
  const [model, [first, second]] = [toolCaller(context), candidates];
  const byRule = first && best && isSaidBy(best.text, first, asked) ? undefined : first;
  if (!model || !first || (!second && !first.guess && fit === "close")) return byRule;
  const numbers = candidates.map((_, at) => String(at + 1));
  const lines = candidates.map((each, at) => {
    const quotes = each.grounds.map(({ text }) => JSON.stringify(clip(text, MOST.quoted)));
    return `${numbers[at]}. ${quotes.join(" ")} So ${workingOf(each)}.`;
  });
  const choosing = generateObject(model, z.object({ reading: z.enum([...numbers, "none"]) }), {
    system: CHOOSE,
    turns: [{ role: "user", text: `${lines.join("\n")}\n\nQuestion: ${question.text}` }],
    maxTokens: 20,
    aside: true,
    signal: question.signal,
  });
  const reply = await unlessItFails(choosing, question);
  return reply ? candidates[numbers.indexOf(reply.reading)] : byRule;
}

/** Nothing, unless the question asks for a day and a sentence that fits it has a period that can be placed. */
export async function deadlineFor(look: Look, context: Context): Promise<Deadline | undefined> {
  const { question, texts } = context;
  const asksWhen = [question.text, look.asked].some((text) => wantsDate(text) || ASKS_WHEN.test(text));
  const chosen = asksWhen && (await choose(await candidatesFor(look, context), look, context));
  if (!chosen) return undefined;
  const [day, working] = [wordsOf(chosen.day), workingOf(chosen)];
  const rule = clip(chosen.grounds[0]?.text ?? "", MOST.quoted).replace(/[.;\s]+$/, "");
  return {
    day,
    working: `${working}.`,
    text: `${rule}, which is ${chosen.guess ? "probably " : ""}${day} (${working}).`,
    doubt: chosen.guess && `${day} holds only if ${chosen.guess}.`,
    citations: await texts.citeAll(chosen.grounds),
    isCalculation: true,
  };
}
