import type { Change } from "../../../src-shared/contract/compare.ts";
import { isCommon } from "../overview/common-words.ts";
import { factsIn } from "../text/facts/facts.ts";
import { sizeOf } from "../text/facts/quantities.ts";
import { overlaps, type Range } from "../text/ranges.ts";
import { isNegation } from "../text/stop-words.ts";
import { fold } from "../text/words.ts";
import { columnOf } from "./no-change.ts";
import type { Both, Side, Span } from "./tokens.ts";

type Flag = Change["flags"][number];

/** Something that matters, in a document's text. Two with one `value` say the same. */
export interface Mention extends Range {
  flag: Flag;
  value: string;
}

const FLAGS: Flag[] = ["figure", "date", "name", "negation"];
/** In tokens: how far a figure or a date reaches beyond the part of it that was edited. */
const REACH = 8;
/** In tokens. Of a longer change, only the start is read for figures and dates. */
const MOST_READ = 2000;

/** The words that are written with a small letter somewhere, and so are no names. */
export function ordinaryWords(sides: Both<Side>): Set<string> {
  const found = new Set<string>();
  for (const { tokens, text } of sides) for (const { key, start } of tokens) if (text[start] === key[0]) found.add(key);
  return found;
}

function factsAt({ from, to }: Span, { tokens, text }: Side): Mention[] {
  let [first, last] = [from, Math.min(to, from + MOST_READ)];
  while (first > from - REACH && first > 0 && tokens[first]?.opens === 0) first--;
  for (const most = last + REACH; last < most && tokens[last]?.opens === 0; ) last++;
  if (first === last) return [];
  const offset = tokens[first]?.start ?? 0;
  const edit = { start: tokens[from]?.start ?? text.length, end: tokens[to - 1]?.end ?? 0 };
  const { dates, quantities } = factsIn(text.slice(offset, tokens[last - 1]?.end));
  const placed = ({ start, end }: Range): Range => ({ start: offset + start, end: offset + end });
  return [
    ...dates.map((date): Mention => ({ ...placed(date), flag: "date", value: `${date.day}` })),
    ...quantities.map((each): Mention => {
      const value = JSON.stringify([sizeOf(each), each.unit, each.currency, each.isWorkdays]);
      return { ...placed(each), flag: "figure", value };
    }),
  ].filter((fact) => overlaps(fact, edit));
}

/** The figures, dates, names and negations that some tokens are, or are part of. */
export function mentionsAt(span: Span, side: Side, ordinary: ReadonlySet<string>): Mention[] {
  const facts = factsAt(span, side);
  const others = side.tokens.slice(span.from, span.to).flatMap((token): Mention[] => {
    const { key, start, end, opens, closes, isInRow, isWord } = token;
    if (!isWord || facts.some((fact) => overlaps(fact, token))) return [];
    // A time, a code or an account's number.
    if (/\d/.test(key)) return [{ start, end, flag: "figure", value: key }];
    if (isNegation(fold(key))) return [{ start, end, flag: "negation", value: "" }];
    const hasCapital = (at: number | undefined): boolean => /\p{Lu}/u.test(side.text[at ?? -1] ?? "");
    // Any word has a capital at the start of a sentence, so there it must be all that changed, or part of a longer name.
    const mayBeName =
      !opens || isInRow || span.to - span.from === 1 || (!closes && hasCapital(side.tokens[token.at + 1]?.start));
    const isName = hasCapital(start) && mayBeName && !ordinary.has(key) && !isCommon(fold(key));
    return isName ? [{ start, end, flag: "name", value: key }] : [];
  });
  // The same figure in another column is another figure.
  const token = side.tokens[span.from];
  const column = token && columnOf(token, side);
  return [...facts, ...others].map((each) => ({ ...each, value: `${each.value} ${column}` }));
}

export function flagsOf(mentions: Both<Mention[]>): Flag[] {
  return FLAGS.filter((flag) => {
    const [old, now] = mentions.map((all) =>
      all.flatMap((each) => (each.flag === flag ? `${each.value};` : [])).join(""),
    );
    return old !== now;
  });
}
