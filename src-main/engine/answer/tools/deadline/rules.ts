// A length of time in a sentence, and the words that say what it counts from.

import type { DateInText } from "../../../text/facts/dates.ts";
import { addTime, addWorkdays, type Day } from "../../../text/facts/days.ts";
import { factsIn } from "../../../text/facts/facts.ts";
import { TIME_UNITS, type TimeUnit } from "../../../text/facts/units.ts";
import { words } from "../../../text/words.ts";

export interface Duration {
  /** Below zero, it counts back. */
  count: number;
  unit: TimeUnit;
  isWorkdays?: boolean;
}

export interface Rule extends Duration {
  /** The words before it, which say what lasts so long. */
  subject: string;
  /** What it counts from, as written: "the day of delivery". Empty, where the sentence does not say. */
  event: string;
  /** The date that those words hold. */
  date?: DateInText;
  /** The other dates of its sentence. */
  beside: DateInText[];
}

const wordSet = (list: string): ReadonlySet<string> => new Set(list.split(" "));

// The prepositions of the languages whose durations `text/facts` reads, folded.
const BACK = wordSet("before prior preceding ahead advance vor bevor avant prima antes voor fore innan inden przed до");
const ON = wordSet(
  "after from of following since starting beginning commencing nach ab seit apres compter partir suivant des de du dopo dal dalla dall da desde despues tras apos na vanaf efter fran fra od po после с со",
);
const REPEATS = wordSet("every each alle jeden jede tous toutes chaque ogni cada elke hver varje co каждые");
/** "Ninety days' written notice before" has its preposition third. */
const LINK_REACH = 4;
const EVENT_WORDS = 12;
const CLAUSE_END = /[;:()]|[,.](?=\s|$)/;
const LONGEST_COUNT = 10_000;

export function countFrom(day: Day, { count, unit, isWorkdays }: Duration): Day | undefined {
  if (!isWorkdays || unit !== "day") return addTime(day, count, unit);
  return day % 100 > 0 && Number.isInteger(count) ? addWorkdays(day, count) : undefined;
}

export function rulesIn(text: string): Rule[] {
  const all = words(text);
  const { dates, quantities } = factsIn(text, all);
  // A date's own comma or full stop ends no clause.
  const masked = dates.reduce(
    (own, { start, end }) => own.slice(0, start) + "0".repeat(end - start) + own.slice(end),
    text,
  );
  const durations = quantities.flatMap((quantity) => {
    const unit = TIME_UNITS.find((each) => each === quantity.unit);
    return unit && quantity.value > 0 && quantity.value <= LONGEST_COUNT ? { ...quantity, unit } : [];
  });
  return durations.flatMap(({ start, end, value, unit, isWorkdays }, at): Rule | [] => {
    if (REPEATS.has(all.findLast((word) => word.end <= start)?.text ?? "")) return [];
    const stop = masked.slice(end).search(CLAUSE_END);
    const limit = Math.min(stop < 0 ? text.length : end + stop, durations[at + 1]?.start ?? text.length);
    const after = all.filter((word) => word.start >= end && word.end <= limit);
    const near = after.slice(0, LINK_REACH);
    const back = near.find((word) => BACK.has(word.text));
    const link = back ?? near.find((word) => ON.has(word.text));
    const eventEnd = link ? (after.slice(0, after.indexOf(link) + 1 + EVENT_WORDS).at(-1)?.end ?? end) : end;
    const date = link && dates.find((each) => each.start >= link.end && each.start < eventEnd);
    return {
      count: back ? -value : value,
      unit,
      isWorkdays,
      subject: text.slice(durations[at - 1]?.end ?? 0, start),
      event: link ? text.slice(link.end, eventEnd).trim() : "",
      date,
      beside: dates.filter((each) => each !== date),
    };
  });
}
