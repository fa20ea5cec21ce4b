import type { DateUnit } from "../../../../src-shared/query-terms.ts";
import { englishNumberPattern } from "../../text/facts/number-words.ts";
import { readNumber } from "../../text/facts/numbers.ts";
import { type Parse, type Span, spanOf } from "./parse.ts";

const COUNT = `(?:\\d{1,4}|${englishNumberPattern()})`;
const HIGH =
  "highest|largest|biggest|most|maximum|max|greatest|best|longest|priciest|dearest|costliest|heaviest|busiest|farthest|furthest|oldest|latest|newest|last|top";
const LOW = "lowest|smallest|least|fewest|minimum|min|worst|shortest|cheapest|lightest|youngest|earliest|first|bottom";
const UNIT = "day of (?:the )?week|weekday|day|week|month|quarter|year";

const FIGURES = {
  share: /\b(?:percentage|percent|share|proportion|fraction)\b|(?<=\bwhat )%/,
  difference:
    /\b(?:difference|compar(?:e|ed|ison)|versus|vs)\b|\b(?:more|less|fewer|higher|lower)\b(?=.* (?:than|or) )/,
  count: /\b(?:(?:total )?number of|how many|how often|count(?: of)?|headcount)\b/,
  mean: /\b(?:average|mean|avg)\b/,
  median: /\bmedian\b/,
  sum: /\b(?:total(?:s|led|ed)?|sum(?: up)?|altogether|in all\b(?! \w)|overall|combined|together|add(?:s|ed)? (?:\w+ )?up|tally)\b/,
  howMuch: /\bhow (?:much|long|far)\b|\bwhat(?= (?:did|have) (?:i|we) (?:spen[dt]|pay|paid|earn))/,
};
const ROWS = {
  sort: /\b(?:sort(?:ed)?|rank(?:ed)?|ordered(?= by)|order(?= by))\b/,
  list: /^(?:(?:and|now|please|can you|could you) )*(?:which|who(?:'s|se)?|list|show|name|give me|find|what(?= \w+s\b| are| were)|(?:are|is) there any|any)\b/,
};
const EXTREME = new RegExp(
  `\\b(?:(${COUNT}) )?(?:(${HIGH})|(${LOW}))(?: (${COUNT}))?(?:[- ](?:(${HIGH})|(${LOW})))?(?:[- ](recent(?:ly)?|common|frequent(?:ly)?|often|popular))?\\b`,
);
const BREAKDOWN = /\b(?:break(?= .*\bdown\b)|(?<=\bbreak .*)down|breakdown|broken down|group(?:ed)?(?= .*by)|split)\b/;
const BY_SOMETHING =
  /^(?:\S+ ){1,3}(?:by|per|for each) \S+(?: and \S+| in \S+)?$|\b(?:by|per|each) (?:month|year)\b|\bmonthly\b/;
/** They are totals by themselves: "grocery spending last year". */
export const AMOUNT_NOUN: RegExp =
  /\b(?:spending|sales|revenue|expenses|expenditure|earnings|income|costs|takings|turnover)\b/;

export interface Extreme extends Span {
  descending: boolean;
  limit?: number;
  /** What is ranked, where the words say so. */
  by?: "date" | "count";
  word: string;
}

type Operation = keyof typeof FIGURES | keyof typeof ROWS | "distinct";

/** Where a question says what is to be done. */
export type Intent = Partial<Record<Operation, Span>> & { extreme?: Extreme };

/** Whether a question could be about a table at all: `firm` if it asks for a figure, and `faint` if it only might. */
export function cueIn(text: string): "firm" | "faint" | undefined {
  const has = (pattern: RegExp): boolean => new RegExp(pattern, "iu").test(text);
  if ([...Object.values(FIGURES), EXTREME, BREAKDOWN].some(has)) return "firm";
  return [...Object.values(ROWS), BY_SOMETHING, AMOUNT_NOUN].some(has) ? "faint" : undefined;
}

function extremeOf(match: RegExpExecArray): Extreme {
  const [all, before, high, low, after, thenHigh, thenLow, kind = ""] = match;
  const word = (thenHigh ?? thenLow ?? high ?? low ?? "").toLowerCase();
  const limit = before ?? after;
  const by = /recent|latest|newest|last|earliest|first/i.test(all)
    ? "date"
    : kind || word === "busiest"
      ? "count"
      : undefined;
  return { ...spanOf(match), descending: !(thenLow ?? low), limit: limit ? readNumber(limit) : undefined, by, word };
}

export function findIntent(parse: Parse): Intent {
  const intent: Intent = {};
  const [ranking] = parse.find(EXTREME);
  // In "the average total", "the highest count" and "what is the share?", a column may be meant.
  const isColumn = ({ 0: text, index }: RegExpExecArray): boolean =>
    parse.dataset.columns.some(({ name }) => name.toLowerCase() === text.toLowerCase()) &&
    (ranking !== undefined ||
      Object.values(intent).some(({ start }) => start < index) ||
      !/^(?:total|sum)/i.test(text));
  const operations = { ...FIGURES, ...ROWS, distinct: /\b(?:different|distinct|unique|separate)\b/ };
  for (const [name, pattern] of Object.entries(operations)) {
    for (const match of parse.find(pattern)) {
      if (isColumn(match)) continue;
      intent[name as Operation] ??= spanOf(match);
      parse.claim(spanOf(match));
    }
  }
  parse.take(BREAKDOWN);
  if (ranking) {
    parse.claim(spanOf(ranking));
    intent.extreme = extremeOf(ranking);
  }
  // "What is the total amount?", where the column is called Total amount.
  const [inName] = Object.keys(intent).every((name) => name === "list") ? parse.find(FIGURES.sum, "column") : [];
  return inName ? { ...intent, sum: spanOf(inName) } : intent;
}

export const UNIT_WORDS: RegExp = new RegExp(`^(?:${UNIT})s?\\b`, "i");

export function unitOf(text: string): DateUnit {
  const plain = text.toLowerCase().replace(/s$/, "");
  const adverbs: Record<string, DateUnit> = { daily: "day", annual: "year", annually: "year" };
  return plain.startsWith("day of") ? "weekday" : (adverbs[plain] ?? (plain.replace(/ly$/, "") as DateUnit));
}
