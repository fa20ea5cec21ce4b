import type { Day } from "../../text/facts/days.ts";
import type { Dataset } from "../dataset/types.ts";
import { holdsFigures } from "./fit.ts";
import { findNamedPeriods, type NamedPeriod, withEnglishDates } from "./named-periods.ts";
import { findNamedValues, type NamedValue } from "./named-values.ts";
import { Parse } from "./parse.ts";

export interface Conversation {
  text: string;
  /** The questions before it, the latest first. */
  earlier: string[];
  lastAnswer: string;
  today: Day;
}

/** What of a table a question speaks of. */
export interface Subjects {
  parse: Parse;
  values: NamedValue[];
  periods: NamedPeriod[];
  /** Whether they come from an earlier turn, so that the question may have moved on from them. */
  carried: { values: boolean; periods: boolean };
}

/** A question that names no value, or no period, keeps those of the turns before it. */
export function findSubjects({ text, earlier, lastAnswer, today }: Conversation, dataset: Dataset): Subjects {
  const read = (own: string, year?: string): Omit<Subjects, "carried"> => {
    const parse = new Parse(withEnglishDates(own), dataset);
    const periods = findNamedPeriods(parse, today, year);
    return { parse, periods, values: findNamedValues(parse) };
  };
  const before = earlier.map((each) => read(each));
  const lastPeriods = before.find(({ periods }) => periods.length > 0)?.periods ?? [];
  const { parse, values, periods } = read(text, /\d{4}$/.exec(lastPeriods[0]?.name ?? "")?.[0]);
  const lastValues = (): NamedValue[] =>
    [before[0], read(lastAnswer), ...before].find((turn) => turn?.values.length)?.values ?? [];
  return {
    parse,
    values: values.length > 0 ? values : lastValues(),
    periods: periods.length > 0 ? periods : lastPeriods,
    carried: { values: values.length === 0, periods: periods.length === 0 },
  };
}

/** Whether a table has records with figures, and a value that a question surely names. */
export function isNamed(conversation: Conversation, dataset: Dataset): boolean {
  return holdsFigures(dataset) && findSubjects(conversation, dataset).values.some(({ isSure }) => isSure);
}
