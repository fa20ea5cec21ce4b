import { distinctBy, groupBy } from "../../../support/lists.ts";
import type { SourceIndex } from "../source-index.ts";
import type { Operand } from "./derive.ts";
import { type Figure, isDay } from "./figure.ts";
import { asOperand, isTotalRow, type Topic } from "./operands.ts";
import { fitsResult } from "./operations.ts";
import type { SourceFigures } from "./source-figures.ts";

const MOST_SENTENCES = 1000;

function ofKind(operands: readonly Operand[], result: Figure): Operand[] {
  return operands.filter(
    (each) => !isDay(each) && (each.unit === result.unit || !result.unit || each.isCell) && fitsResult(each, result),
  );
}

/** The amounts of the list that an answer has just given, an item to a sentence. Only the whole of it is added up. */
export function listsIn(sentences: readonly (readonly Operand[])[], result: Figure): Operand[][] {
  const amounts = sentences.map((operands) => ofKind(operands, result));
  const end = amounts.findLastIndex(({ length }) => length > 0) + 1;
  const start =
    amounts.slice(0, end).findLastIndex((own) => own.length === 0 || own.some(({ isTotal }) => isTotal)) + 1;
  const items = amounts.slice(start, end);
  const subtotals = amounts.flat().filter(({ isTotal }) => isTotal);
  return [items.flat(), items.flatMap((own) => own.slice(0, 1)), items.flatMap((own) => own.slice(-1)), subtotals];
}

/**
 * Whole series of the sources that a claim speaks of: a column, its rows with one name, or the same line of many bills.
 * They are more than the sentences nearest to it hold.
 */
export function seriesIn(topic: Topic, result: Figure, figures: SourceFigures, index: SourceIndex): Operand[][] {
  const keys = [...topic.keys];
  const named = new Set(keys.flatMap((key) => index.holders(key).map((id) => index.sentences[id]?.source)));
  const sentences = index.sentences
    .filter((sentence) => named.has(sentence.source) || keys.some((key) => index.contextHas(sentence, key)))
    .slice(0, MOST_SENTENCES);
  const members = sentences
    .flatMap((sentence) => figures.of(sentence))
    .flatMap((figure) => {
      const [operand] = ofKind([asOperand(figure, topic, index)], result);
      if (!operand || !(operand.unit || operand.isCell)) return [];
      const { label, frame, sentence, table, column, currency } = figure;
      const words = [...label].filter((key) => !/^month |^weekday |^\d/.test(key));
      const place = table === undefined ? `prose ${index.fileOf(sentence)}` : `column ${column} ${[...frame]}`;
      const isNamed = keys.some((key) => label.has(key) || frame.has(key) || index.columnsHave(sentence, key));
      const whole = isTotalRow(figure) || !isNamed ? [] : [place];
      const byName = [...label]
        .filter((key) => topic.keys.has(key))
        .map((key) => `${table === undefined ? "" : place} ${key}`);
      return [`label ${words}`, ...whole, ...byName].map((name) => ({
        name: `${name} ${table === undefined ? currency : ""}`,
        operand,
      }));
    });
  const series = [...groupBy(members, ({ name }) => name).values()].map((group) => group.map(({ operand }) => operand));
  return distinctBy(series, (operands) => operands.map(({ from, start }) => `${from[0]?.id} ${start}`).join()).filter(
    ({ length }) => length > 2,
  );
}
