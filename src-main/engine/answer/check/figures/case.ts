import { distinctBy } from "../../../support/lists.ts";
import type { Range } from "../../../text/ranges.ts";
import type { Fault } from "../fault.ts";
import type { SourceIndex, SourceSentence } from "../source-index.ts";
import type { Operand } from "./derive.ts";
import type { Figure } from "./figure.ts";
import type { Topic } from "./operands.ts";
import type { SourceFigure, SourceFigures } from "./source-figures.ts";

/** What became of a claim's figures. */
export interface FigureReport {
  fault?: Fault;
  /** Names the first number, date, month, weekday or year that no source states and that can't be worked out. */
  absent?: Fault;
  /** All of those, in order. */
  unsourced?: Range[];
  /** The stretches of the claim that are accounted for, though no source has their words. */
  explained: Range[];
  /** "14,694 − 14,544 = 150". */
  calculations: string[];
  /** The sentences that state its figures, or their operands. */
  grounds: SourceSentence[];
  /** Set where a calculation was neither shown nor announced. */
  isGuess?: boolean;
}

/** One claim, while its figures are checked. */
export interface Case {
  text: string;
  topic: Topic;
  /** The keys of the claim and of the question. */
  words: ReadonlySet<string>;
  /** 1 where it speaks of a rise, -1 of a fall, and else 0. */
  direction: number;
  index: SourceIndex;
  figures: SourceFigures;
  /** The source sentences that are most like it, the likeliest first. */
  nearest: readonly SourceSentence[];
  nearby: SourceFigure[];
  /** The question's figures and fractions. */
  asked: readonly Operand[];
  /** The figures of each sentence before it. */
  earlier: readonly (readonly Operand[])[];
  /** Its figures that are known to be right. */
  settled: Operand[];
  /** How many operands its sums and means have. */
  counts: Set<number>;
  report: FigureReport;
}

/** A figure of the answer or the question, as an operand. */
export function own(figure: Figure, from: readonly SourceSentence[], years: readonly number[] = []): Operand {
  return { ...figure, from, years, said: new Map(), unsaid: 0, series: ["shown"] };
}

export function sentencesOf(operands: readonly Operand[]): SourceSentence[] {
  return distinctBy(
    operands.flatMap(({ from }) => from),
    ({ id }) => id,
  );
}

export function settle(operand: Operand, { settled, report }: Case, isExplained: boolean): void {
  settled.push(operand);
  report.grounds.push(...operand.from);
  if (isExplained) report.explained.push({ start: operand.start, end: operand.end });
}
