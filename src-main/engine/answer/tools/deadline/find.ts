// Works out the day that a rule of the best sentences comes to. No request is routed here: every search passes by.
import { z } from "zod";
import { clip } from "../../../../../src-shared/clip.ts";
import { count } from "../../../../../src-shared/count.ts";
import { generateObject } from "../../../models/generate-object.ts";
import { distinctBy } from "../../../support/lists.ts";
import { allDatesIn, datesIn } from "../../../text/facts/dates.ts";
import { wordsOf } from "../../../text/facts/days.ts";
import { words } from "../../../text/words.ts";
import type { Context } from "../../context.ts";
import type { Deadline, Look } from "../../evidence.ts";
import { keyOf } from "../../excerpt.ts";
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
  /(?<!\p{L})(?:when|deadline|(?:what|which|last|latest|end|expiry|due) (?:date|day)|wann|frist|quand|quelle date|date limite|quando|scadenza|cu[aá]ndo|qu[eé] fecha|wanneer|hvornår|när|kiedy|когда)(?!\p{L})/iu;
const LIKELY: Reach = { margin: 0.5, count: 5 };
const MOST = { passages: 400, candidates: 5, quoted: 300 };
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

async function candidatesIn(sentence: PassageSentence, { texts, question }: Context): Promise<Candidate[]> {
  const [rules, file] = [rulesIn(sentence.text), texts.fileOf(sentence.passage)];
  if (rules.length === 0 || !file) return [];
  const [passages = []] = await texts.passages([file], file.passages > MOST.passages ? 1 : undefined);
  const whole = distinctBy([...passages, sentence.passage], ({ start }) => start);
  const all = distinctBy(whole.flatMap(sentencesOf), keyOf);
  const at = all.findIndex((each) => keyOf(each) === keyOf(sentence));
  const calendar = new Calendar(
    all.map(({ text }) => text),
    file.dated,
  );
  return rules.flatMap((rule) => {
    const own = (at < 0 ? [] : calendar.readings(rule, at)).map(({ sentences, ...reading }) => ({
      ...reading,
      grounds: [...new Set(sentences)].flatMap((place) => all[place] ?? []),
    }));
    const given = fromQuestion(rule, sentence, question.text);
    return own[0] && !own[0].guess ? own.slice(0, 1) : [...given, ...own];
  });
}

/** The best sentences, and those next to the very best: a duty is often in one, and its time in the next. */
function likelySentences({ ranked }: Look): PassageSentence[] {
  const best = bestSentences(ranked, LIKELY).filter(({ isReplaced }) => !isReplaced);
  const [first] = best;
  if (!first) return [];
  const own = sentencesOf(first.passage);
  const at = own.findIndex((each) => keyOf(each) === keyOf(first));
  const inFile = best.filter(({ passage }) => passage.path === first.passage.path);
  return distinctBy([...inFile, ...[1, -1, 2].flatMap((step) => own[at + step] ?? [])], keyOf);
}

/** Without a chat model, a best sentence that gives a day and no period is taken for the answer. */
async function choose(
  candidates: Candidate[],
  { ranked: [best] }: Look,
  context: Context,
): Promise<Candidate | undefined> {
  const { question } = context;
  const [model, [first, second]] = [toolCaller(context), candidates];
  const isSaid = best && rulesIn(best.text).length === 0 && allDatesIn(best.text, words(best.text)).length > 0;
  const byRule = isSaid && !first?.grounds.some((each) => keyOf(each) === keyOf(best)) ? undefined : first;
  if (!model || !first || (!second && !first.guess)) return byRule;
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
  if (!asksWhen || look.fit === "none") return undefined;
  const found = await Promise.all(likelySentences(look).map((sentence) => candidatesIn(sentence, context)));
  const candidates = distinctBy(found.flat(), ({ day }) => day).slice(0, MOST.candidates);
  const chosen = await choose(candidates, look, context);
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
