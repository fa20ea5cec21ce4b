import { contradiction, type Fault } from "../fault.ts";
import type { SourceIndex } from "../source-index.ts";
import { LIGHT_WORDS } from "../vocabulary.ts";
import { areAlike, restates } from "./figure.ts";
import type { ScopedFigure } from "./scope.ts";
import type { SourceFigure } from "./source-figures.ts";

/** The share of their words in which two sentences agree when they say the same of different things. */
const PARALLEL = 0.6;
const TERSE = 5;

export function areParallel(a: ReadonlySet<string>, b: ReadonlySet<string>): boolean {
  return [...a].filter((key) => b.has(key)).length >= Math.max(1, a.size, b.size) * PARALLEL;
}

export function describes(figure: SourceFigure, key: string, index: SourceIndex): boolean {
  return figure.label.has(key) || figure.frame.has(key) || index.contextHas(figure.sentence, key);
}

/** As `describes`, without the other clauses of its sentence, which are about other figures. */
function isFor(figure: SourceFigure, key: string, index: SourceIndex): boolean {
  const isCell = figure.table !== undefined;
  return figure.label.has(key) || (isCell && figure.frame.has(key)) || index.contextHas(figure.sentence, key);
}

function yearsOf({ years, sentence }: SourceFigure, index: SourceIndex): readonly number[] {
  return years.length > 0 ? years : index.contextYears(sentence);
}

function standsBeside(holder: SourceFigure, other: SourceFigure): boolean {
  const inColumn = holder.table !== undefined && holder.table === other.table && holder.column === other.column;
  return inColumn || holder.sentence.id === other.sentence.id || areParallel(holder.label, other.label);
}

/** Whether another figure is for all that the claim says of this one, and for something more. */
function outdoes(rival: SourceFigure, holder: SourceFigure, claimed: ScopedFigure, index: SourceIndex): boolean {
  if (restates(claimed, rival) || !areAlike(rival, holder) || !standsBeside(holder, rival)) return false;
  const keys = [...claimed.label].filter((key) => !LIGHT_WORDS.has(key));
  if (keys.some((key) => describes(holder, key, index) && !describes(rival, key, index))) return false;
  const [held, offered] = [yearsOf(holder, index), yearsOf(rival, index)];
  const isOfYear = (years: readonly number[]): boolean => claimed.years.some((year) => years.includes(year));
  if (isOfYear(held) && !isOfYear(offered)) return false;
  if (held.length > 0 && !isOfYear(held) && isOfYear(offered)) return true;
  const areCells = holder.table !== undefined && rival.table !== undefined;
  const gained = keys.filter((key) => isFor(rival, key, index) && !isFor(holder, key, index));
  // In prose, one word more is most often the same thing said another way. A name or a heading is not.
  const singlesOut = (key: string): boolean =>
    key.startsWith("month ") ||
    index.contextHas(rival.sentence, key) ||
    (index.hasAsName(key) && !index.hasInLowerCase(key));
  if (areCells) return gained.length > 0;
  // In a long clause a name says little of what its figure is for.
  const isTerse =
    holder.unit === rival.unit &&
    Math.max(holder.label.size, rival.label.size) <= TERSE &&
    (holder.unit ?? holder.scale) !== undefined;
  const hasOwn =
    (isTerse || areParallel(holder.label, rival.label)) &&
    [...holder.label].some((key) => !claimed.label.has(key) && !rival.label.has(key) && !index.hasInLowerCase(key));
  const isApart = holder.sentence.source !== rival.sentence.source;
  return gained.some((key) => singlesOut(key) && (hasOwn || (isApart && index.contextHas(rival.sentence, key))));
}

function whereItStands(holder: SourceFigure, rival: SourceFigure, claimed: ScopedFigure, index: SourceIndex): string {
  const years = yearsOf(holder, index);
  if (years.length === 1 && claimed.years.length > 0 && !claimed.years.some((year) => years.includes(year)))
    return `is the figure for ${years[0]}`;
  if (holder.table === undefined || holder.table !== rival.table) return "is the figure for something else";
  return `stands in another ${holder.sentence.id === rival.sentence.id ? "column" : "row"} of the table`;
}

/** Says so where the sources give a figure only for another year, row, party or heading than the claim does. */
export function findWrongScope(
  claimed: ScopedFigure,
  holders: readonly SourceFigure[],
  others: readonly SourceFigure[],
  index: SourceIndex,
): Fault | undefined {
  const [holder] = holders;
  const rivals = holders.map((each) => others.find((other) => outdoes(other, each, claimed, index)));
  const [rival] = rivals;
  if (!holder) return undefined;
  if (rival && rivals.every(Boolean)) {
    const detail = `“${claimed.shown}” ${whereItStands(holder, rival, claimed, index)}. For this, the source has “${rival.shown}”.`;
    return contradiction(detail, rival.sentence, holder.sentence);
  }
  const [year, another] = claimed.years;
  const isOfOtherYear = ({ years, label, frame, table, sentence }: SourceFigure): boolean =>
    years.length === 1 &&
    !sentence.text.includes(String(year)) &&
    years[0] !== year &&
    (table !== undefined || areParallel(claimed.label, label) || areParallel(claimed.label, frame));
  return year && !another && holders.every(isOfOtherYear)
    ? contradiction(`“${claimed.shown}” is the figure for ${holder.years[0]}.`, holder.sentence)
    : undefined;
}
