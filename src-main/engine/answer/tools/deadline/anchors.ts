// Finds the day that a rule counts from.
import { distinctBy, sum } from "../../../support/lists.ts";
import { type DateInText, datesIn, hasYear, putsDayFirst } from "../../../text/facts/dates.ts";
import { type Day, daysBetween } from "../../../text/facts/days.ts";
import { terms } from "../../../text/terms.ts";
import { fold, isNumber, words } from "../../../text/words.ts";
import { countFrom, type Duration, type Rule, rulesIn } from "./rules.ts";

export interface Step extends Duration {
  from: Day;
  to: Day;
}

/** A day, and how a file leads to it. */
export interface Reading {
  day: Day;
  /** None, where the file states the day itself. */
  steps: Step[];
  /** The places of the sentences that it rests on. The last states the first date. */
  sentences: number[];
  /** What was taken for granted, as it follows "if". Nothing, where the file leaves no doubt. */
  guess?: string;
}

interface Ranked extends Reading {
  strength: number;
}

/** "This letter", in the languages whose durations are read. */
const ITSELF =
  /^(?:this|here(?:of|under)|dies\w+|ce|cette|presente?s?|quest[oa]|d?est[ea]|deze|dit|de[nt][nt][ea]|niniejsz\w+|настоящ\p{L}+)$/u;
const A_DATE = /^(?:dat[aeo]|datum|fecha|day|tag|jour|giorno|dia|dag|dnia|daty|дат[аы]|дня)$/u;
const MONTH_FIRST = /(?<![\d/-])(?:0?[1-9]|1[0-2])([-/])(?:1[3-9]|2\d|3[01])\1\d\d/;
/** Words that begin alike are taken for forms of one, since only English has stems here. */
const STEM_LETTERS = 5;
/** In characters: the words that say what a date is the date of. */
const LABEL = { before: 70, after: 40 };
const DEFINITION = /^\W*\([^)]*/;
const OPENING_SENTENCES = 8;
/** A letter or a bill. In a longer file, few periods count from the file's own date. */
const SHORT_FILE = 40;
const LONGEST_CHAIN = 3;
const STRENGTH = { stated: 4, named: 2, chained: 1.5, own: 1.2, beside: 1, assumed: 0.5 };

function keysOf(text: string): string[] {
  const own = terms(text).filter(
    (term) => term.length > 2 && !isNumber(term) && !A_DATE.test(term) && !ITSELF.test(term),
  );
  return [...new Set(own.map((term) => term.slice(0, STEM_LETTERS)))];
}

/** One file's sentences, for reading the rules among them. */
export class Calendar {
  readonly #sentences: readonly string[];
  readonly #folded: readonly string[];
  readonly #dates: DateInText[][];
  readonly #dated?: Day;
  #isDayFirst?: boolean;

  /** `dated` is the day that the file gives itself. */
  constructor(sentences: readonly string[], dated?: Day) {
    this.#sentences = sentences;
    this.#folded = sentences.map(fold);
    this.#dates = sentences.map(datesIn);
    this.#dated = dated;
  }

  /** The days that a rule of a sentence may come to, the likeliest first. None, where the sentence says the day itself. */
  readings(rule: Rule, at: number, chain: readonly number[] = []): Reading[] {
    const anchors = this.#anchors(rule, at, [...chain, at]).sort((a, b) => b.strength - a.strength);
    const [best, rival] = distinctBy(anchors, ({ day }) => day);
    const isOpen = best && rival && best.strength - rival.strength < 0.2;
    const readings = distinctBy(anchors, ({ day }) => day).flatMap(
      ({ day: from, steps, sentences, guess }, rank): Reading | [] => {
        const to = countFrom(from, rule);
        const { count, unit, isWorkdays } = rule;
        return to === undefined
          ? []
          : {
              day: to,
              steps: [...steps, { count, unit, isWorkdays, from, to }],
              sentences: [at, ...sentences],
              guess:
                guess ?? (isOpen || rank > 0 ? "that is the date that is meant, of several in the file" : undefined),
            };
      },
    );
    const isSaid = ({ day }: Reading): boolean => rule.beside.some((date) => Math.abs(daysBetween(date.day, day)) <= 1);
    return readings.some(isSaid) ? [] : readings;
  }

  #anchors(rule: Rule, at: number, chain: readonly number[]): Ranked[] {
    if (rule.date) return this.#stated(rule.date, at, STRENGTH.stated);
    const inSentence = rule.beside.flatMap((date) =>
      this.#stated(date, at, STRENGTH.named, "it counts from the date in the same sentence"),
    );
    if (!rule.event) return rule.count < 0 ? [] : [...inSentence, ...this.#unnamed(rule, at)];
    const named = [...this.#named(rule, at), ...this.#chained(rule, at, chain), ...this.#own(rule)];
    return [...named, ...inSentence.map((each) => ({ ...each, strength: STRENGTH.beside }))];
  }

  #stated({ day, otherDay }: DateInText, at: number, strength: number, guess?: string): Ranked[] {
    const found = { steps: [], sentences: [at], strength };
    if (!hasYear(day)) {
      const year = this.#dated && this.#dated - (this.#dated % 10_000);
      return year ? [{ ...found, day: year + day, guess: guess ?? "that date is of the file's own year" }] : [];
    }
    if (otherDay) this.#isDayFirst ??= putsDayFirst(this.#sentences.join("\n"));
    if (!otherDay || this.#isDayFirst) return [{ ...found, day, guess }];
    const isMonthFirst = this.#sentences.some((text) => MONTH_FIRST.test(text));
    if (isMonthFirst) return [{ ...found, day: otherDay, guess }];
    const both = (order: string): string => [guess, `the file writes the ${order} first`].filter(Boolean).join(" and ");
    return [
      { ...found, day, guess: both("day") },
      { ...found, day: otherDay, guess: both("month") },
    ];
  }

  /** The share of an event's words that a label has. Words that are all over the file count for little. */
  #likeness(event: string): (label: string) => number {
    const wanted = keysOf(event).map((key) => ({
      key,
      weight: 1 / Math.sqrt(Math.max(1, this.#folded.filter((text) => text.includes(key)).length)),
    }));
    const total = sum(wanted, ({ weight }) => weight) || 1;
    return (label) => {
      const keys = keysOf(label);
      return sum(wanted, ({ key, weight }) => (keys.includes(key) ? weight : 0)) / total;
    };
  }

  /** The dates that stand beside the event's words: "Delivered on 4 March", "4 March (the “Start Date”)". */
  #named({ event }: Rule, ruleAt: number): Ranked[] {
    const likeness = this.#likeness(event);
    return this.#dates.flatMap((dates, at) =>
      dates.flatMap((date, place) => {
        const text = this.#sentences[at] ?? "";
        const before = text.slice(Math.max(dates[place - 1]?.end ?? 0, date.start - LABEL.before), date.start);
        const rest = text.slice(date.end, date.end + LABEL.after);
        // Words that lead on to another date, or to the rule, say nothing of this one, unless they define it.
        const after = dates[place + 1] || at === ruleAt ? (DEFINITION.exec(rest)?.[0] ?? "") : rest;
        const above = text.length === date.end - date.start ? (this.#sentences[at - 1] ?? "") : "";
        const share = likeness(`${above.slice(-LABEL.before)} ${before.replace(DEFINITION, "")} ${after}`);
        const guess = share < 0.99 ? `“${event}” means that date` : undefined;
        return share >= 0.4 ? this.#stated(date, at, STRENGTH.named * share + 1, guess) : [];
      }),
    );
  }

  /** The ends of other periods: the term, for "90 days before the term ends". */
  #chained({ event, count }: Rule, ruleAt: number, chain: readonly number[]): Ranked[] {
    if (chain.length >= LONGEST_CHAIN) return [];
    const [likeness, keys] = [this.#likeness(event), keysOf(event)];
    return this.#sentences.flatMap((text, at) => {
      // What is counted back from is nearly always the end of a period that was just named.
      const isJustNamed = count < 0 && at <= ruleAt && ruleAt - at <= 2;
      if (at !== ruleAt && chain.includes(at)) return [];
      if (!isJustNamed && !keys.some((key) => this.#folded[at]?.includes(key))) return [];
      return rulesIn(text).flatMap((other) => {
        const share = other.count > 0 && other.event !== event ? likeness(other.subject) : undefined;
        if (share === undefined || (share < (count < 0 ? 0.1 : 0.4) && !isJustNamed)) return [];
        const [end] = this.readings(other, at, chain);
        const guess = [end?.guess, `“${event}” means the end of that first period`].filter(Boolean).join(" and ");
        return end ? { ...end, guess, strength: STRENGTH.chained + share + Number(isJustNamed) / 2 } : [];
      });
    });
  }

  #ownDate(strength: number, guess?: string): Ranked[] {
    const dates = this.#dates.flatMap((own, at) => own.map((date) => ({ date, at })));
    const labelled = dates.find(({ date }) => date.day === this.#dated);
    const own = labelled ?? dates.find(({ at }) => at < OPENING_SENTENCES);
    const unlabelled = labelled ? undefined : "the first date in the file is its own";
    return own ? this.#stated(own.date, own.at, strength, guess ?? unlabelled) : [];
  }

  /** "Of this letter" is the letter's date. "Of receiving this letter" may be some days later. */
  #own({ event, count }: Rule): Ranked[] {
    const said = words(event);
    const itself = said.find(({ text }) => ITSELF.test(text));
    if (count < 0) return [];
    const guess = `“${event}” means the file's own date`;
    if (itself && keysOf(event.slice(0, itself.start)).length === 0)
      return keysOf(event).length <= 1 ? this.#ownDate(STRENGTH.stated) : this.#ownDate(STRENGTH.own, guess);
    const isOfDate = said.some(({ text }) => A_DATE.test(text) || text.endsWith("datum"));
    const mayBe = this.#sentences.length <= SHORT_FILE && (itself || isOfDate);
    return mayBe ? this.#ownDate(STRENGTH.assumed, guess) : [];
  }

  /** Where a rule does not say what it counts from. */
  #unnamed({ subject }: Rule, at: number): Ranked[] {
    const around = [at - 1, at + 1].flatMap((place) =>
      (this.#dates[place] ?? []).flatMap((date) =>
        this.#stated(
          date,
          place,
          place < at ? STRENGTH.own : STRENGTH.assumed / 2,
          "it counts from the date that stands next to it",
        ),
      ),
    );
    const isOfItself = words(subject).some(({ text }) => ITSELF.test(text));
    const mayBeOwn = isOfItself || this.#sentences.length <= SHORT_FILE;
    return [...around, ...(mayBeOwn ? this.#ownDate(STRENGTH.assumed, "it counts from the file's own date") : [])];
  }
}
