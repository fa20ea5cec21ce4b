import { overlaps } from "../ranges.ts";
import { type Word, words } from "../words.ts";
import { allDatesIn, type DateInText } from "./dates.ts";
import { type Quantity, quantitiesIn, sizeOf } from "./quantities.ts";

/** What a text states exactly. No two overlap, and each list is in order. */
export interface Facts {
  dates: DateInText[];
  quantities: Quantity[];
}

/** "Thirty (30) days" and "five hundred dollars ($500)" are one quantity each. */
function withoutRepeats(text: string, quantities: readonly Quantity[]): Quantity[] {
  const kept: Quantity[] = [];
  for (const second of quantities) {
    const first = kept.at(-1);
    const isRepeat = first && sizeOf(first) === sizeOf(second) && /^\s?\($/.test(text.slice(first.end, second.start));
    if (!isRepeat) kept.push(second);
    else
      kept[kept.length - 1] = {
        ...(first.speltIn ? second : first),
        start: first.start,
        end: second.end + Number(text[second.end] === ")" && !text.slice(second.start, second.end).includes(")")),
        unit: second.unit ?? first.unit,
        currency: second.currency ?? first.currency,
        isWorkdays: second.isWorkdays ?? first.isWorkdays,
      };
  }
  return kept;
}

/** The dates, amounts, percentages, durations and other numbers of a text, in figures or in words. */
export function factsIn(text: string, itsWords: readonly Word[] = words(text)): Facts {
  const dates = allDatesIn(text, itsWords);
  const outside = quantitiesIn(text, itsWords).filter(({ numeral }) => !dates.some((date) => overlaps(date, numeral)));
  return { dates, quantities: withoutRepeats(text, outside) };
}
