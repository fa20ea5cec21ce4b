import { distinctBy, sum } from "../../../support/lists.ts";
import { stem } from "../../../text/stems.ts";
import type { SourceIndex } from "../source-index.ts";
import { LIGHT_WORDS, monthKey } from "../vocabulary.ts";
import type { Operand } from "./derive.ts";
import { type Figure, restates } from "./figure.ts";
import type { SourceFigure } from "./source-figures.ts";

/** What a sentence speaks of. */
export interface Topic {
  keys: ReadonlySet<string>;
  years: readonly number[];
}

/** For a word in a figure's own label, in its frame, and in its headings. */
const WEIGHTS = { label: 1, frame: 0.6, context: 0.3, year: 0.5, unsaidInRow: 0.45, unsaidInProse: 0.08 };
const TOTAL = stem("total");
const WHOLES = new Set(["total", "sales", "revenue"].map(stem));
const MONTHS = Array.from({ length: 12 }, (_, at) => at + 1);
export const ANY_YEAR: RegExp = /^(?:1\d|20)\d\d$/;
const MOST_OPERANDS = 36;

function seriesOf({ sentence, table, column, label, years }: SourceFigure): string[] {
  if (table !== undefined)
    return [`line ${sentence.id}`, `column ${table} ${column}`, `year ${years}`, `label ${[...label]}`];
  return [
    `line ${sentence.id}`,
    "prose",
    `label ${[...label].filter((key) => !key.startsWith("month "))}`,
    ...(years.length > 0 ? [`year ${years}`] : []),
  ];
}

export function asOperand(figure: SourceFigure, { keys, years }: Topic, index: SourceIndex): Operand {
  const { label, frame, sentence, table } = figure;
  const weightOf = (key: string): number =>
    (label.has(key)
      ? WEIGHTS.label
      : frame.has(key)
        ? WEIGHTS.frame
        : index.contextHas(sentence, key)
          ? WEIGHTS.context
          : 0) * (LIGHT_WORDS.has(key) || key === TOTAL ? 0.5 : 1);
  const said = new Map([...keys].map((key) => [key, weightOf(key)] as const).filter(([, weight]) => weight > 0));
  const unsaid = [...label].filter((key) => !keys.has(key)).length;
  for (const year of figure.years.slice(0, 1)) if (years.includes(year)) said.set(String(year), WEIGHTS.year);
  const months = MONTHS.filter(
    (month) => label.has(monthKey(month)) || (table !== undefined && frame.has(monthKey(month))),
  );
  return {
    ...figure,
    month: months.length === 1 ? months[0] : undefined,
    from: [sentence],
    said,
    unsaid: unsaid * (table === undefined ? WEIGHTS.unsaidInProse : WEIGHTS.unsaidInRow),
    series: seriesOf(figure),
  };
}

export function belongingOf({ said, unsaid }: Operand): number {
  return sum([...said.values()], (weight) => weight) - unsaid;
}

/** Whether the sentence names it by more than its year. */
export function isNamed({ said }: Operand): boolean {
  return [...said].some(([key, weight]) => weight >= WEIGHTS.frame / 2 && !/^\d{4}$/.test(key));
}

/** A row that adds up others. */
export function isTotalRow({ table, label }: SourceFigure): boolean {
  return table !== undefined && label.has(TOTAL);
}

/** The figures that belong to what a sentence speaks of, and the totals that it could take a share of. */
export function operandsFor(topic: Topic, figures: readonly SourceFigure[], index: SourceIndex): Operand[] {
  const [only, another] = topic.years;
  // A change in one year is one from the year before.
  const years = only && !another ? [only, only - 1] : topic.years;
  const inTime = figures
    .filter(({ shown, unit, isCell }) => unit || isCell || !ANY_YEAR.test(shown))
    .filter((each) => years.length === 0 || each.years.length === 0 || each.years.some((year) => years.includes(year)));
  const operands = inTime.flatMap((figure) => {
    const operand = asOperand(figure, topic, index);
    const isTotal =
      figure.table !== undefined && (figure.label.size === 0 || [...figure.label].some((key) => WHOLES.has(key)));
    if (isNamed(operand) || (isTotal && figure.label.size === 0)) return [operand];
    return isTotal ? [{ ...operand, isWhole: true }] : [];
  });
  // A claim that has its own word for the thing still names its years.
  if (another && !operands.some((each) => each.isCell || each.years.length > 0))
    operands.push(
      ...inTime.flatMap((each) => (each.years.length === 1 && !each.isCell ? asOperand(each, topic, index) : [])),
    );
  const best = operands.toSorted((a, b) => belongingOf(b) - belongingOf(a));
  // A report repeats its figures, and the copies would only crowd others out.
  const kept = new Set(
    distinctBy(best, ({ value, years, series }) => `${value} ${years} ${series[0]} ${series[1]}`).slice(
      0,
      MOST_OPERANDS,
    ),
  );
  return operands.filter((operand) => kept.has(operand));
}

/** The figures that state a claimed one. Those that the claim says most of come first. */
export function holdersOf(
  claimed: Figure,
  topic: Topic,
  figures: readonly SourceFigure[],
  index: SourceIndex,
): SourceFigure[] {
  const belonging = (each: SourceFigure): number => belongingOf(asOperand(each, topic, index));
  return figures.filter((each) => restates(claimed, each)).sort((a, b) => belonging(b) - belonging(a));
}
