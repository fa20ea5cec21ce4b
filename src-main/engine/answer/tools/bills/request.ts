// Which bills a request means, and what it wants of them. A word that can't be accounted for stops the rule.
import { z } from "zod";
import { generateObject } from "../../../models/generate-object.ts";
import type { ChatModel } from "../../../models/types.ts";
import { timesIn } from "../../../search/time/times.ts";
import { keyOfWord, keysOf } from "../../../tables/dataset/labels.ts";
import { isFiller } from "../../../tables/understand/parse.ts";
import { TURNS_OF_PHRASE } from "../../../tables/understand/vocabulary.ts";
import { dayAt, monthNamed } from "../../../text/facts/days.ts";
import { isNumberWord } from "../../../text/facts/number-words.ts";
import { type Period, readPeriod } from "../../../text/facts/periods.ts";
import { blankOut, overlaps, type Range } from "../../../text/ranges.ts";
import { words } from "../../../text/words.ts";
import type { Context } from "../../context.ts";
import { unlessItFails } from "../../writer.ts";

export interface When {
  /** Any one will do. */
  periods: Period[];
  /** As it was typed. */
  words: string;
  /** "For 2026" is what a bill covers, and "in 2026" its date. */
  isCovered: boolean;
}

export interface BillRequest {
  /** The words that may single some out. A bill must fit all the words of one group. */
  groups: string[][];
  /** Those of them that may be what a bill is for, and need not be in its names. */
  topics: string[];
  /** Words that single some out only if they are a party's name. */
  hints?: string[];
  /** Set for "all the tradesmen's invoices", where a word that no file has may only describe them. */
  isOfAll: boolean;
  /** What it calls them: "invoice". */
  noun?: string;
  when?: When;
  side?: "sent" | "received";
}

export const BILL_WORDS: RegExp = /\b(?:(invoice|bill|receipt)(s|d|ed)?|charged)\b/i;

const COMMON = new Set(
  keysOf(`invoice invoiced bill billed receipt charged supplier vendor customer client company sent send issued received
  whats total sum altogether overall combined together add up come cost worth folder dated`),
);
/** A condition that is not understood must not be dropped. */
const CONDITION =
  /\b(?:except|exclud\w+|apart|other than|over|under|above|below|more|less|last|first|latest|recent|differ\w+|compar\w+|percent\w*|share|why)\b|[%\p{Sc}]/iu;
const SENT =
  /\b(?:i|we)(?:'ve| have)? (?:billed|bill|invoiced|invoice|charged|sent|issued)\b|\b(?:owes?|paid|pay) (?:me|us)\b|\b(?:i|we)(?:'m|'re| am| are)? (?:still )?owed\b|\bowed to (?:me|us)\b|\b(?:customers?|clients?)\b/i;
const RECEIVED =
  /\b(?:billed|bill|invoiced|invoice|charged|sent) (?:me|us)\b|\b(?:i|we)(?:'ve| have)? (?:still |not |not yet )?(?:owe|paid|pay|been (?:billed|invoiced|charged))\b|\b(?:suppliers?|vendors?)\b/i;
const YEAR_OR_PART = /(?<![\w/-])(?:(?:q[1-4]|h[12])(?: (?:19|20)\d\d)?|(?:19|20)\d\d)(?![\w/-])/gi;
const WORDS_BEFORE_NOUN = 3;

function timesOf(text: string): (Range & { period: Period })[] {
  const times: (Range & { period: Period })[] = timesIn(text, dayAt(Date.now()));
  for (const { 0: word, index: start } of [...text.matchAll(YEAR_OR_PART), ...text.matchAll(/\p{L}{4,}/gu)]) {
    const range = { start, end: start + word.length };
    const period = /\d/.test(word) || monthNamed(word) ? readPeriod(word, true) : undefined;
    if (period && !times.some((time) => overlaps(time, range))) times.push({ ...range, period });
  }
  return times.sort((a, b) => a.start - b.start);
}

/** The days that a text names, and the text without them. */
export function readWhen(text: string): { when?: When; rest: string } {
  const times = timesOf(text);
  const [first, last] = [times[0], times.at(-1)];
  if (!first || !last) return { rest: text };
  const lead =
    /\b(?:between|from|since|after|before|until|for|in|during) $/i.exec(text.slice(0, first.start))?.[0] ?? "";
  const [link, range] = [lead.trim().toLowerCase(), { start: first.start - lead.length, end: last.end }];
  const year = last.period.scale === "day" ? last.period.from - (last.period.from % 10_000) : 0;
  // In "March to May 2025", March has its year from May.
  const each = times.map(
    ({ period }): Period =>
      year && period.scale === "day-of-year"
        ? { scale: "day", from: year + period.from, to: year + period.to }
        : period,
  );
  const { scale, from, to } = each[0] as Period;
  const isSpan = link === "between" || /^ ?(?:to|until|through|[-–]) ?$/.test(text.slice(first.end, last.start));
  const ends: Record<string, [number, number]> = {
    since: [from, Number.POSITIVE_INFINITY],
    after: [to + 1, Number.POSITIVE_INFINITY],
    before: [0, from - 1],
    until: [0, to],
  };
  const span = isSpan ? [from, each.at(-1)?.to ?? to] : ends[link];
  const periods = span ? [{ scale, from: span[0] ?? from, to: span[1] ?? to }] : each;
  const when = { periods, words: text.slice(range.start, range.end), isCovered: link === "for" };
  return { when, rest: blankOut(text, isSpan ? [range] : [{ ...range, end: first.end }, ...times.slice(1)]) };
}

function telling(text: string): string[] {
  // A number such as "IM/88" stays whole.
  const parts = text.replace(new RegExp(TURNS_OF_PHRASE, "gi"), " ").match(/[\p{L}\p{N}][\p{L}\p{N}/'-]*/gu) ?? [];
  return parts
    .flatMap((part) => (/\d/.test(part) ? part : words(part.replace(/'\w{0,2}$/, "")).map((word) => word.text)))
    .filter((word) => !isFiller({ key: keyOfWord(word) }) && !COMMON.has(keyOfWord(word)) && !isNumberWord(word));
}

function groupsIn(text: string): string[][] {
  return text
    .split(/,| (?:and|or|plus) /i)
    .map(telling)
    .filter(({ length }) => length > 0);
}

function isOfAll(text: string): boolean {
  const hasName = / \p{Lu}\p{Ll}/u.test(readWhen(text).rest);
  return /\ball (?!\s*$)/i.test(text) && !hasName;
}

/** Takes an English request. `own` are the words with which it asks for a tool's work. */
export function readRequest(text: string, own: RegExp): BillRequest | undefined {
  const { when, rest } = readWhen(text);
  const left = rest.replace(new RegExp(own, "giu"), " ");
  if (CONDITION.test(left)) return undefined;
  const noun = BILL_WORDS.exec(left);
  const before = left
    .slice(0, noun?.index ?? 0)
    .trim()
    .split(/\s+/)
    .slice(-WORDS_BEFORE_NOUN);
  return {
    groups: groupsIn(left),
    isOfAll: isOfAll(text),
    topics: telling(before.join(" ")),
    noun: noun?.[2]?.endsWith("d") ? undefined : noun?.[1]?.toLowerCase(),
    when,
    side: SENT.test(text) ? "sent" : RECEIVED.test(text) ? "received" : undefined,
  };
}

const SYSTEM = `Fill in the form for a request about invoices or bills. Reply in JSON.
"about": the company, person, invoice number or subject that the request names, in its own words, or "" if it names none.
"period": the year, month or dates that it names, in English, or "".
"side": "sent" if the user wrote the invoices, "received" if the user has to pay them, or "any".`;

/** Has a chat model read a request in any wording or language. `form` holds a tool's own fields, which `guide` explains. */
export async function requestByModel<Form extends z.ZodRawShape>(
  text: string,
  { form, guide }: { form: Form; guide: string },
  model: ChatModel,
  { question }: Context,
): Promise<{ request: BillRequest; own: z.infer<z.ZodObject<Form>> } | undefined> {
  const common = z.object({
    about: z.string().max(80),
    period: z.string().max(40),
    side: z.enum(["any", "sent", "received"]),
  });
  const filling = generateObject(model, common.extend(form), {
    system: `${SYSTEM}\n${guide}`,
    turns: [{ role: "user", text }],
    maxTokens: 120,
    aside: true,
    signal: question.signal,
  });
  const reply = await unlessItFails(filling, question);
  if (!reply) return undefined;
  const { about, period, side } = common.parse(reply);
  const said = new Set(telling(`${text} ${question.text}`));
  // A small model fills a field that it should leave empty.
  const groups = groupsIn(readWhen(about).rest)
    .map((group) => group.filter((word) => said.has(word)))
    .filter(({ length }) => length > 0);
  const when = readWhen(text).when ?? (/\b(?:last|this|past)\b/i.test(period) ? readWhen(period).when : undefined);
  const request = {
    groups,
    topics: groups.flat(),
    hints: [...said],
    isOfAll: isOfAll(text),
    noun: BILL_WORDS.exec(text)?.[1]?.toLowerCase(),
    when,
    side: side === "any" ? undefined : side,
  };
  return { request, own: z.object(form).parse(reply) };
}
