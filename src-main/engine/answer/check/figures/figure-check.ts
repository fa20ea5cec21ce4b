import { distinctBy } from "../../../support/lists.ts";
import { WEEKDAY_NAMES, weekdayOf } from "../../../text/facts/days.ts";
import { isTimeUnit } from "../../../text/facts/units.ts";
import { overlaps, type Range } from "../../../text/ranges.ts";
import { isYear } from "../../../text/words.ts";
import { contradiction, type Fault, inPlaceOf, noSource } from "../fault.ts";
import type { SourceIndex } from "../source-index.ts";
import { type Token, tokenize } from "../tokens.ts";
import { weekdayKey } from "../vocabulary.ts";
import { checkRelation, checkWorking, correct, derive } from "./calculations.ts";
import { type Case, type FigureReport, own, settle } from "./case.ts";
import { countsItsList } from "./counts.ts";
import type { Operand } from "./derive.ts";
import { type Figure, figuresIn, haveOneSize, isDay, restates } from "./figure.ts";
import { fractionFigures } from "./modifiers.ts";
import { asOperand, holdersOf, isNamed, type Topic } from "./operands.ts";
import { directionOf } from "./order.ts";
import { relationsIn } from "./relations.ts";
import { findWrongScope } from "./rivals.ts";
import { labelOf, type ScopedFigure, scopedFigures, yearsIn, yearsSpanned } from "./scope.ts";
import { asWritten } from "./show.ts";
import { SourceFigures } from "./source-figures.ts";
import { sentencesHolding, statementsNear } from "./statements.ts";
import { dateOfWeekday, isSourced, unsourcedWords } from "./unsourced.ts";
import { workingsIn } from "./working.ts";

export type { FigureReport };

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
/** Only one of so few is plainly what a claim misquotes. */
const MISQUOTED_SENTENCES = 3;
/** A sentence with more is a list of data. Its figures are only looked up. */
const MOST_FIGURES = 48;
const MOST_DERIVED = 16;
const MOST_REMEMBERED = 60;
const DIFFERENCE_BEFORE =
  /\b(?:by|up|down|(?:rise|fall|drop|increase|decrease|decline|gain|difference|change) of)(?: about)? $/i;
const DIFFERENCE_AFTER = /^ (?:more|less|fewer|higher|lower)\b/i;

/** One result may be the operand of another. Returns those that are left. */
function deriveAll(open: Located[], claim: Case): Located[] {
  const left = open.filter(({ figure }, at) => at >= MOST_DERIVED || figure.isLoose || !derive(figure, claim));
  return left.length < open.length ? deriveAll(left, claim) : left;
}

function locate(figure: ScopedFigure, isAlone: boolean, claim: Case): Located {
  const { text, settled, report, nearby, index } = claim;
  const topic = { keys: claim.topic.keys, years: figure.years };
  const holders = holdersOf(figure, topic, nearby, index);
  const [holder] = holders;
  if (!holder) {
    const known = [...claim.earlier.flat(), ...claim.asked].find(
      (each) => each.unit !== "fraction" && restates(figure, each),
    );
    if (known) settle({ ...own(figure, known.from), isCell: known.isCell }, claim, known.from.length > 0);
    return { figure, isStated: known !== undefined };
  }
  const fault = findWrongScope(figure, holders, nearby, index);
  if (fault) return { figure, isStated: false, fault };
  const isOwn = isNamed(asOperand(holder, topic, index));
  const years = figure.years.length > 0 ? figure.years : holder.years;
  const {
    scale = holder.scale,
    currency = holder.currency,
    unit = holder.unit === "money" ? holder.unit : undefined,
  } = figure;
  settled.push(own({ ...figure, scale, currency, unit, isCell: holder.isCell }, [holder.sentence], years));
  if (isOwn || (figure.unit !== undefined && figure.shown === holder.shown)) report.grounds.push(holder.sentence);
  // As words, "3 years" and "36 months", or "1.240" and "1,240", have nothing in common.
  if ((isTimeUnit(figure.unit) || (!isDay(figure) && figure.otherValue)) && figure.value !== holder.value)
    report.explained.push(figure);
  const isDifference =
    DIFFERENCE_BEFORE.test(text.slice(0, figure.start)) || DIFFERENCE_AFTER.test(text.slice(figure.end));
  return { figure, isStated: true, mayBeResult: !isDay(figure) && (isAlone ? !isOwn : isDifference) };
}

/** "$500" for "£500", or "30 days" for "30 months". */
function findWrongUnit(figure: Figure, { index, nearest }: Case): Fault | undefined {
  const stated = statementsNear(figure, index).find(
    (each) =>
      ((figure.currency && each.currency) || (isTimeUnit(figure.unit) && isTimeUnit(each.unit))) &&
      haveOneSize(figure, each) &&
      nearest.slice(0, MISQUOTED_SENTENCES).includes(each.sentence),
  );
  const inFull = (each: Figure): string => (each.unit || !each.currency ? asWritten(each) : each.currency + each.shown);
  return stated && inPlaceOf(inFull(figure), inFull(stated), stated.sentence);
}

/** The calendar settles "Monday 3 March 2025", unless a source says the same. */
function checkWeekdays(tokens: readonly Token[], figures: readonly Figure[], { index, report }: Case): void {
  for (const token of tokens) {
    const date = dateOfWeekday(token, figures);
    if (!date) continue;
    const holders = sentencesHolding(date, index);
    const weekday = weekdayOf(date.value);
    if (weekdayKey(weekday) === token.key) report.explained.push({ start: token.start, end: token.end });
    else if (!holders.some(({ id }) => index.holders(token.key).includes(id)))
      report.fault ??= contradiction(`${date.shown} is a ${WEEKDAY_NAMES[weekday]}.`, ...holders.slice(0, 1));
  }
}

/** Finds each figure of an answer in its sources, under the right year and name, or works it out from them. */
export class FigureCheck {
  readonly #index: SourceIndex;
  readonly #figures: SourceFigures;
  readonly #asked: { topic: Topic; words: string[]; figures: Operand[] };
  /** The figures of each of the last sentences. */
  #earlier: Operand[][] = [];

  constructor(index: SourceIndex, question: string) {
    const tokens = tokenize(question);
    const figures = figuresIn(question, tokens);
    this.#index = index;
    this.#figures = new SourceFigures(index);
    this.#asked = {
      topic: { keys: labelOf(tokens, figures), years: yearsSpanned(yearsIn(question, figures)) },
      words: tokens.map(({ key }) => key),
      figures: [...figures, ...fractionFigures(question)].map((figure) => own(figure, [])),
    };
  }

  check(text: string): FigureReport {
    const report: FigureReport = { explained: [], calculations: [], grounds: [] };
    const tokens = tokenize(text);
    const figures = scopedFigures(text, tokens);
    const words = unsourcedWords(text, tokens, figures, this.#index);
    const years = words.filter(({ shown }) => isYear(shown));
    const isWorkedOn = figures.length + years.length > 0 && figures.length <= MOST_FIGURES;
    const claim = isWorkedOn ? this.#open(text, tokens, figures, report) : undefined;
    const lacking = claim
      ? this.#checkFigures(tokens, figures, claim)
      : figures.filter((each) => !isSourced(each, this.#index));
    // "It runs out in 2031".
    for (const { start, end, shown } of years.slice(0, 1))
      if (claim) derive({ start, end, shown, value: Number(shown) * 10_000, decimals: 0, unit: "date" }, claim);
    const unsourced = [...lacking, ...words]
      .filter((each) => !report.explained.some((range) => overlaps(range, each)))
      .map(({ start, end }): Range => ({ start, end }))
      .sort((a, b) => a.start - b.start);
    this.#earlier = [...this.#earlier, claim?.settled.toSorted((a, b) => a.start - b.start) ?? []].slice(
      -MOST_REMEMBERED,
    );
    const [first] = unsourced;
    if (!first) return report;
    return { ...report, unsourced, absent: noSource(`“${text.slice(first.start, first.end)}” is not in the sources.`) };
  }

  /** Returns those that have no source. */
  #checkFigures(tokens: readonly Token[], figures: readonly ScopedFigure[], claim: Case): Figure[] {
    const { text, report, index } = claim;
    const workings = workingsIn(text, figures);
    for (const working of workings) report.fault ??= checkWorking(working, claim);
    const rest = figures.filter((figure) => !workings.some((working) => overlaps(working, figure)));
    for (const relation of relationsIn(text, tokens, rest)) report.fault ??= checkRelation(relation, claim);
    checkWeekdays(tokens, figures, claim);
    const isAlone = figures.filter((figure) => !isDay(figure)).length === 1;
    const located = rest.map((figure) => locate(isAlone ? this.#withQuestion(figure) : figure, isAlone, claim));
    const left = deriveAll(
      located.filter(({ isStated }) => !isStated),
      claim,
    );
    for (const { figure } of located.filter(({ mayBeResult }) => mayBeResult)) derive(figure, claim, true);
    // "The mean of the 3 years" counts its operands.
    const isCount = ({ figure }: Located): boolean =>
      (figure.unit !== "money" && claim.counts.has(figure.value)) || countsItsList(figure, text);
    report.explained.push(...left.filter(isCount).map(({ figure }) => figure));
    const open = left.filter(({ figure }) => !report.explained.some((range) => overlaps(range, figure)));
    const lacking = open.flatMap(({ figure, fault }) => (fault || isSourced(figure, index) ? [] : figure));
    report.fault ??= open.find(({ fault }) => fault)?.fault;
    for (const figure of lacking)
      report.fault ??= findWrongUnit(figure, claim) ?? (lacking.length === 1 ? correct(figure, claim) : undefined);
    return lacking;
  }

  #open(text: string, tokens: readonly Token[], figures: readonly Figure[], report: FigureReport): Case {
    const index = this.#index;
    const years = yearsSpanned(yearsIn(text, figures));
    const keys = new Set([...labelOf(tokens, figures), ...this.#asked.topic.keys]);
    const nearest = index.nearest([...keys], NEAREST_SENTENCES);
    const others = tokens.filter((token) => token.kind === "number" && !figures.some((each) => overlaps(each, token)));
    const sentences = [
      ...nearest,
      ...figures.flatMap((figure) => sentencesHolding(figure, index)),
      ...others.flatMap((token) => index.holding(token)),
    ];
    // A total stands under its rows, and may have no name of its own.
    const withNext = sentences.flatMap((each) => (each.cells ? index.around(each, 2) : each));
    return {
      text,
      topic: { keys, years: years.length > 0 ? years : this.#asked.topic.years },
      words: new Set([...tokens.map(({ key }) => key), ...this.#asked.words]),
      direction: directionOf(tokens.map(({ key }) => key)),
      index,
      figures: this.#figures,
      nearest,
      nearby: distinctBy(withNext, ({ id }) => id)
        .sort((a, b) => a.id - b.id)
        .flatMap((sentence) => this.#figures.of(sentence)),
      asked: this.#asked.figures,
      earlier: this.#earlier,
      settled: [],
      counts: new Set(),
      report,
    };
  }

  /** An answer's first figure is for what was asked, unless its sentence says otherwise. */
  #withQuestion(figure: ScopedFigure): ScopedFigure {
    if (this.#earlier.some(({ length }) => length > 0)) return figure;
    const { keys, years } = this.#asked.topic;
    return {
      ...figure,
      label: new Set([...figure.label, ...keys]),
      years: figure.years.length > 0 ? figure.years : years,
    };
  }
}
