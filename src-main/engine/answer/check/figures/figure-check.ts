import { distinctBy } from "../../../support/lists.ts";
import { overlaps, type Range } from "../../../text/ranges.ts";
import { contradiction, type Fault, noSource } from "../fault.ts";
import type { SourceIndex, SourceSentence } from "../source-index.ts";
import { type Token, tokenize } from "../tokens.ts";
import {
  beyondChance,
  cuedOperations,
  type Derivation,
  deriveFromShown,
  deriveFromSources,
  gives,
  nearestTo,
  type Operand,
} from "./derive.ts";
import { areAlike, type Figure, figuresIn, isDay, restates } from "./figure.ts";
import { asOperand, belongingOf, isNamed, operandsFor, type Topic } from "./operands.ts";
import { FALLS, RISES, takesMany } from "./operations.ts";
import { findWrongScope } from "./rivals.ts";
import { labelOf, type ScopedFigure, scopedFigures, yearsIn, yearsSpanned } from "./scope.ts";
import { type SourceFigure, SourceFigures } from "./source-figures.ts";
import { type Working, workingsIn } from "./working.ts";

/** What became of a claim's figures. */
export interface FigureReport {
  fault?: Fault;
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
interface Case {
  text: string;
  topic: Topic;
  words: ReadonlySet<string>;
  nearby: SourceFigure[];
  /** Its figures that are known to be right. */
  settled: Operand[];
  /** How many operands its sums and means have. */
  counts: Set<number>;
  report: FigureReport;
}

/** Where a claim's figure stands in the sources, if anywhere. */
interface Located {
  figure: ScopedFigure;
  isStated: boolean;
  /** Set where it is stated, but may be meant as a result all the same. */
  mayBeResult?: boolean;
  /** Set where it stands for something else. */
  fault?: Fault;
}

const NEAREST_SENTENCES = 40;
const MOST_FIGURES = 16;
const MOST_REMEMBERED = 8;
/** Counts, and the factors between units. */
const CONSTANTS = new Set([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 24, 52, 60, 100, 360, 365, 1000, 1e6]);
/** A figure that is further than this factor from a calculation was not meant to be that one. */
const SAME_ORDER = 3;
const LEAST_FIT_TO_CORRECT = 0.75;
const DECIMAL_COMMA = /\d,\d\d?\b|\d\.\d{3}/;
const DIFFERENCE_BEFORE =
  /\b(?:by|up|down|(?:rise|fall|drop|increase|decrease|decline|gain|difference|change) of)(?: about)? $/i;
const DIFFERENCE_AFTER = /^ (?:more|less|fewer|higher|lower)\b/i;

function show(value: number, { decimals, unit, shown }: Figure): string {
  const digits = value.toLocaleString("en", {
    maximumFractionDigits: Math.max(decimals, Math.abs(value) < 0.1 ? 4 : 2),
  });
  const [, before = "", after = ""] = /^(\D*)\d(?:.*\d)?(\D*)$/.exec(shown) ?? [];
  const time = unit && /day|week|month|year|hour/.test(unit) ? ` ${unit}s` : "";
  return `${value < 0 ? "−" : ""}${before}${digits.replace("-", "")}${after}${time}`;
}

function own(figure: Figure, from: readonly SourceSentence[], years: readonly number[] = []): Operand {
  return { ...figure, from, years, said: new Map(), unsaid: 0, series: ["shown"] };
}

function sentencesOf(operands: readonly Operand[]): SourceSentence[] {
  return distinctBy(
    operands.flatMap(({ from }) => from),
    ({ id }) => id,
  );
}

/** Whether a claim says "rose" of a fall, or "fell" of a rise. */
function hasWrongDirection(
  { operation, operands: [now, before], value }: Derivation,
  figure: Figure,
  words: ReadonlySet<string>,
): boolean {
  const isOrdered = now?.years.length === 1 && before?.years.length === 1 && now.years[0] !== before.years[0];
  if (!isOrdered || (operation !== "change" && operation !== "difference") || Math.min(now.value, before.value) < 0)
    return false;
  const [rises, falls] = [RISES, FALLS].map((cues) => [...cues].some((cue) => words.has(cue)));
  return figure.value > 0 && rises !== falls && value !== 0 && falls === value > 0;
}

/** Finds each figure of an answer in its sources, under the right year and name, or works it out from them. */
export class FigureCheck {
  readonly #index: SourceIndex;
  readonly #figures: SourceFigures;
  readonly #asked: { topic: Topic; words: string[]; figures: Operand[] };
  /** The last figures of the sentences before. */
  #earlier: Operand[] = [];

  constructor(index: SourceIndex, question: string) {
    const tokens = tokenize(question);
    const figures = figuresIn(question, tokens);
    this.#index = index;
    this.#figures = new SourceFigures(index);
    this.#asked = {
      topic: { keys: labelOf(tokens, figures), years: yearsSpanned(yearsIn(question, figures)) },
      words: tokens.map(({ key }) => key),
      figures: figures.map((figure) => own(figure, [])),
    };
  }

  check(text: string): FigureReport {
    const report: FigureReport = { explained: [], calculations: [], grounds: [] };
    const tokens = tokenize(text);
    const figures = scopedFigures(text, tokens);
    if (figures.length === 0 || figures.length > MOST_FIGURES) return report;
    const claim = this.#open(text, tokens, figures, report);
    const workings = workingsIn(text, figures);
    for (const working of workings) report.fault ??= this.#checkWorking(working, claim);
    const rest = figures.filter((figure) => !workings.some((working) => overlaps(working, figure)));
    const isAlone = figures.filter((figure) => !isDay(figure)).length === 1;
    const located = rest.map((figure) => this.#locate(isAlone ? this.#withQuestion(figure) : figure, isAlone, claim));
    // "The mean of the 3 years" counts its operands.
    const isCount = ({ figure }: Located): boolean => claim.counts.has(figure.value);
    const left = this.#deriveAll(
      located.filter(({ isStated }) => !isStated),
      claim,
    );
    for (const { figure } of located.filter(({ mayBeResult }) => mayBeResult)) this.#derive(figure, claim, true);
    report.explained.push(...left.filter(isCount).map(({ figure }) => figure));
    const open = left.filter((each) => !isCount(each));
    for (const { figure, fault } of open) report.fault ??= fault ?? this.#correct(figure, claim, open.length);
    this.#earlier = [...this.#earlier, ...claim.settled].slice(-MOST_REMEMBERED);
    return report;
  }

  #open(text: string, tokens: readonly Token[], figures: readonly Figure[], report: FigureReport): Case {
    const ownKeys = labelOf(tokens, figures);
    const years = yearsSpanned(yearsIn(text, figures));
    const keys = new Set([...ownKeys, ...this.#asked.topic.keys]);
    const sentences = [
      ...this.#index.nearest([...keys], NEAREST_SENTENCES),
      ...tokens.flatMap((token) => (token.kind === "number" ? this.#index.holding(token) : [])),
    ];
    // A total stands under its rows, and may have no name of its own.
    const withNext = sentences.flatMap((each) => (each.cells ? this.#index.around(each, 2) : each));
    return {
      text,
      topic: { keys, years: years.length > 0 ? years : this.#asked.topic.years },
      words: new Set([...tokens.map(({ key }) => key), ...this.#asked.words]),
      nearby: distinctBy(withNext, ({ id }) => id)
        .sort((a, b) => a.id - b.id)
        .flatMap((sentence) => this.#figures.of(sentence)),
      settled: [],
      counts: new Set(),
      report,
    };
  }

  /** An answer's first figure is for what was asked, unless its sentence says otherwise. */
  #withQuestion(figure: ScopedFigure): ScopedFigure {
    if (this.#earlier.length > 0) return figure;
    const { keys, years } = this.#asked.topic;
    return {
      ...figure,
      label: new Set([...figure.label, ...keys]),
      years: figure.years.length > 0 ? figure.years : years,
    };
  }

  /** Those that the claim says most of come first. */
  #holders(figure: Figure, topic: Topic, { nearby }: Case): SourceFigure[] {
    const holders = nearby.filter(
      (each) => restates(figure, each) && (areAlike(figure, each) || !figure.unit || !each.unit),
    );
    const belonging = (each: SourceFigure): number => belongingOf(asOperand(each, topic, this.#index));
    return holders.sort((a, b) => belonging(b) - belonging(a));
  }

  #locate(figure: ScopedFigure, isAlone: boolean, claim: Case): Located {
    const { text, settled, report } = claim;
    const topic = { keys: claim.topic.keys, years: figure.years };
    const holders = this.#holders(figure, topic, claim);
    const [holder] = holders;
    if (!holder) {
      const known = [...this.#earlier, ...this.#asked.figures].find((each) => restates(figure, each));
      if (known) this.#settle(figure, known.from, claim, known.from.length > 0);
      return { figure, isStated: known !== undefined };
    }
    const fault = findWrongScope(figure, holders, claim.nearby, this.#index);
    if (fault) return { figure, isStated: false, fault };
    const isOwn = isNamed(asOperand(holder, topic, this.#index));
    const years = figure.years.length > 0 ? figure.years : holder.years;
    settled.push(own({ ...figure, scale: figure.scale ?? holder.scale }, [holder.sentence], years));
    if (isOwn || (figure.unit !== undefined && figure.shown === holder.shown)) report.grounds.push(holder.sentence);
    // As words, "438,20" and "438.20" have nothing in common.
    if (!isDay(figure) && figure.shown !== holder.shown && DECIMAL_COMMA.test(`${figure.shown} ${holder.shown}`))
      report.explained.push(figure);
    const isDifference =
      DIFFERENCE_BEFORE.test(text.slice(0, figure.start)) || DIFFERENCE_AFTER.test(text.slice(figure.end));
    return { figure, isStated: true, mayBeResult: isAlone ? !isOwn : isDifference };
  }

  #settle(figure: Figure, from: readonly SourceSentence[], { settled, report }: Case, isExplained: boolean): void {
    settled.push(own(figure, from));
    report.grounds.push(...from);
    if (isExplained) report.explained.push(figure);
  }

  #candidates(
    figure: Figure,
    { topic, words, nearby, ...claim }: Case,
  ): Record<"shown" | "earlier" | "sourced", Derivation[]> & { isCued: boolean } {
    const cued = cuedOperations(figure, words);
    const settled = claim.settled.filter((each) => !overlaps(each, figure));
    const inOrder = settled.toSorted((a, b) => a.start - b.start);
    const all = distinctBy(
      [...this.#asked.figures, ...this.#earlier, ...settled],
      ({ value, unit }) => `${value} ${unit}`,
    );
    const sourced = operandsFor(topic, nearby, this.#index);
    const withAsked = [
      ...sourced,
      ...[...this.#asked.figures, ...settled].map((each) => ({ ...each, series: ["prose"] })),
    ];
    return {
      isCued: cued.length > 0,
      shown: deriveFromShown(figure, cued, inOrder),
      earlier: all.length > settled.length ? deriveFromShown(figure, cued, all) : [],
      sourced: deriveFromSources(figure, cued, withAsked),
    };
  }

  /** One result may be the operand of another. Returns those that are left. */
  #deriveAll(open: Located[], claim: Case): Located[] {
    const left = open.filter(({ figure }) => !this.#derive(figure, claim));
    return left.length < open.length ? this.#deriveAll(left, claim) : left;
  }

  /** A figure that is stated somewhere is worked out only as its sentence announces. */
  #derive(figure: Figure, claim: Case, isStated = false): boolean {
    if (isDay(figure)) return false;
    const { shown, earlier, sourced, isCued } = this.#candidates(figure, claim);
    if (isStated && !isCued) return false;
    const inSentence = shown.find((each) => gives(figure, each) && !(isStated && takesMany(each.operation)));
    const mayBeSourced = !isStated || claim.settled.every((each) => isDay(each) || overlaps(each, figure));
    const found =
      inSentence ??
      (isStated ? undefined : beyondChance(figure, earlier, true)) ??
      (mayBeSourced ? beyondChance(figure, sourced, isCued) : undefined);
    if (!found) return false;
    const calculation = `${found.shown} = ${show(nearestTo(figure, found), figure)}`;
    const { report } = claim;
    if (hasWrongDirection(found, figure, claim.words))
      report.fault ??= contradiction(
        `It is a ${found.value < 0 ? "fall" : "rise"}: ${calculation}.`,
        ...sentencesOf(found.operands),
      );
    report.calculations.push(calculation);
    if (takesMany(found.operation)) claim.counts.add(found.operands.length);
    report.isGuess ||= !inSentence && !isCued;
    this.#settle(figure, sentencesOf(found.operands), claim, true);
    return true;
  }

  /** Gives the right value, where it is plain which calculation was meant. */
  #correct(figure: Figure, claim: Case, unexplained: number): Fault | undefined {
    if (isDay(figure) || unexplained > 1 || this.#index.has(String(Math.abs(figure.value)))) return undefined;
    const { shown, sourced, isCued } = this.#candidates(figure, claim);
    const cued = cuedOperations(figure, claim.words);
    const distance = (each: Derivation): number => Math.abs(Math.log(Math.abs(nearestTo(figure, each) / figure.value)));
    const size = Math.max(...shown.map(({ operands }) => operands.length));
    const top = sourced[0]?.fit ?? 0;
    const likeliest =
      shown.length > 0
        ? shown.filter(({ operands, operation }) => operands.length === size && (!isCued || cued.includes(operation)))
        : sourced.filter(({ fit }) => isCued && fit === top && top >= LEAST_FIT_TO_CORRECT);
    const [meant, ...others] = likeliest
      .filter((each) => distance(each) < Math.log(SAME_ORDER))
      .sort((a, b) => distance(a) - distance(b));
    if (!meant || others.some(({ operands }) => operands.some((each) => !meant.operands.includes(each))))
      return undefined;
    if (!isCued && meant.operation !== "sum") return undefined;
    return contradiction(
      `${meant.shown} is ${show(nearestTo(figure, meant), figure)}, not ${show(figure.value, figure)}.`,
      ...sentencesOf(meant.operands),
    );
  }

  #checkWorking({ shown, operands, values, result, ...range }: Working, claim: Case): Fault | undefined {
    const from: Operand[] = [];
    for (const operand of operands) {
      const [holder] = this.#holders(operand, claim.topic, claim);
      const known = [...claim.settled, ...this.#earlier, ...this.#asked.figures].find((each) =>
        restates(operand, each),
      );
      const stated = holder && asOperand(holder, claim.topic, this.#index);
      const isConstant = CONSTANTS.has(Math.abs(operand.value)) && !operand.unit;
      if (stated && (!isConstant || (isNamed(stated) && operand !== operands.at(-1)))) from.push(stated);
      else if (known && !isConstant) from.push(known);
      else if (!isConstant && !this.#index.has(String(Math.abs(operand.value))) && !this.#derive(operand, claim))
        return noSource(`“${operand.shown}” is not in the sources.`);
    }
    const outcomes = values.flatMap((each) => (result.unit === "%" ? [{ value: each.value * 100 }, each] : [each]));
    const error = (outcome: Working["values"][number]): number =>
      Math.abs(Math.log(Math.abs(nearestTo(result, outcome) / result.value)) || 0);
    const meant = outcomes.find((each) => gives(result, each)) ?? outcomes.toSorted((a, b) => error(a) - error(b))[0];
    const value = nearestTo(result, meant ?? { value: 0 });
    if (!meant || !gives(result, meant) || (result.value < 0 && value > 0))
      return contradiction(
        `${shown} is ${show(value, result)}, not ${show(result.value, result)}.`,
        ...sentencesOf(from),
      );
    const named = operandsFor(claim.topic, claim.nearby, this.#index).filter(
      (each) => each.unsaid === 0 && belongingOf(each) >= 2,
    );
    const isOwn = (each: Operand): boolean => isNamed(each) || each.series[0] === "shown";
    if (named.length > 1 && from.length > 0 && !from.some(isOwn) && /[-−–]/.test(shown))
      return contradiction(
        "Its working takes the figures of something else.",
        ...sentencesOf([...named.slice(0, 1), ...from]),
      );
    claim.report.calculations.push(`${shown} = ${show(value, result)}`);
    claim.report.explained.push(range);
    claim.counts.add(from.length);
    this.#settle(result, sentencesOf(from), claim, false);
    return undefined;
  }
}
