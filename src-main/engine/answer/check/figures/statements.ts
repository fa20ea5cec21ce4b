import { distinctBy } from "../../../support/lists.ts";
import { putsDayFirst } from "../../../text/facts/dates.ts";
import { partsOf } from "../../../text/facts/days.ts";
import { convertTime, isTimeUnit, TIME_UNITS } from "../../../text/facts/units.ts";
import type { Source, SourceIndex, SourceSentence } from "../source-index.ts";
import { tokenize } from "../tokens.ts";
import { monthKey } from "../vocabulary.ts";
import { type Figure, figuresIn, isDay } from "./figure.ts";

/** A figure where a source has it, whatever it is for there. */
export interface Statement extends Figure {
  sentence: SourceSentence;
}

const MOST_HOLDERS = 60;

const dayFirst = new WeakMap<Source, boolean>();

/** Drops the other reading of `03/04/2025`, where the whole source rules it out. */
export function asItsSourceReads<Read extends Figure>(
  figure: Read,
  sentence: SourceSentence,
  index: SourceIndex,
): Read {
  const source = index.sources[sentence.source];
  if (!source || !isDay(figure) || !figure.otherValue) return figure;
  if (!dayFirst.has(source)) dayFirst.set(source, putsDayFirst(source.text));
  return dayFirst.get(source) ? { ...figure, otherValue: undefined } : figure;
}

/** The values under which the index may have a figure, beside its own: 36 for "3 years". */
function otherKeys({ value, otherValue, unit, scale = 1 }: Figure): string[] {
  const converted = isTimeUnit(unit) ? TIME_UNITS.map((to) => convertTime(value, unit, to)) : [];
  return [otherValue, value * scale, ...converted].flatMap((each) => (each ? String(Math.abs(each)) : []));
}

function holdingDay({ value }: Figure, index: SourceIndex): number[] {
  const [, month, day] = partsOf(value);
  const ofDay = new Set(index.holders(String(day)));
  return index.holders(monthKey(month)).filter((id) => day === 0 || ofDay.has(id));
}

/** The sentences that may state a figure, in any spelling, unit or rounding. */
export function sentencesHolding(figure: Figure, index: SourceIndex): SourceSentence[] {
  const { start, end, shown, scale, value, decimals } = figure;
  const lists = isDay(figure) ? [holdingDay(figure, index)] : otherKeys(figure).map((key) => index.holders(key));
  const key = String(Number(Math.abs(value).toFixed(decimals)));
  const sentences = [
    ...(isDay(figure) ? [] : index.holding({ kind: "number", key, start, end, shown, scale })),
    ...lists.flatMap((ids) => ids.slice(0, MOST_HOLDERS)).flatMap((id) => index.sentences[id] ?? []),
  ];
  return distinctBy(sentences, ({ id }) => id);
}

/** All the figures of the sentences that may state one. */
export function statementsNear(figure: Figure, index: SourceIndex): Statement[] {
  return sentencesHolding(figure, index).flatMap((sentence) =>
    figuresIn(sentence.text, tokenize(sentence.text)).map((each) => ({
      ...asItsSourceReads(each, sentence, index),
      sentence,
    })),
  );
}
