import { distinctBy } from "../../../support/lists.ts";
import { overlaps } from "../../../text/ranges.ts";
import { isStopWord } from "../../../text/stop-words.ts";
import type { SourceSentence } from "../source-index.ts";
import { tokenize } from "../tokens.ts";
import { LIGHT_WORDS } from "../vocabulary.ts";
import { type Case, own, sentencesOf } from "./case.ts";
import {
  cuedOperations,
  type Derivation,
  deriveByCounts,
  deriveByModifiers,
  deriveFromLists,
  deriveFromShown,
  deriveFromSources,
  goesAgainst,
  type Operand,
} from "./derive.ts";
import { type Figure, isDay } from "./figure.ts";
import { fractionFigures, modifies } from "./modifiers.ts";
import { ANY_YEAR, asOperand, isNamed, operandsFor } from "./operands.ts";
import { likelyOrder, sureOrder } from "./order.ts";
import { labelOf } from "./scope.ts";
import type { SourceFigure } from "./source-figures.ts";
import { listsIn, seriesIn } from "./totals.ts";

/** The calculations that could give a figure, by where their operands stand. */
export interface Candidates {
  /** Whether the sentence's words announce one. */
  isCued: boolean;
  /** In its own sentence. */
  shown: Derivation[];
  /** The sums of a list just before it. */
  listed: Derivation[];
  /** In the answer so far, or the question. */
  earlier: Derivation[];
  sourced: Derivation[];
}

const MOST_REMEMBERED = 8;
const NEAREST_READ = 3;
const MOST_UNNAMED = 200;
const SAID_BY_LINK = 0.2;
const SAID_BY_ANSWER = 1.5;

function settledBeside(figure: Figure, { settled }: Case): Operand[] {
  return settled.filter((each) => !overlaps(each, figure)).sort((a, b) => a.start - b.start);
}

function remembered({ asked, earlier }: Case): Operand[] {
  return [...asked, ...earlier.flat().slice(-MOST_REMEMBERED)];
}

/**
 * Either of two figures could be the base of a change, and the one that suits a claim is no evidence for it. So a rise or
 * a fall needs its figures' order, unless the answer gives them itself or compares two things.
 */
function isInOrder(derivation: Derivation, figure: Figure, { direction, words }: Case): boolean {
  const [now, before] = derivation.operands;
  if (derivation.operation !== "change" || !now || !before || direction === 0 || sureOrder(now, before) > 0)
    return true;
  if (goesAgainst(derivation, figure, direction)) return false;
  const order = likelyOrder(now, before);
  return order > 0 || words.has("than") || (order === 0 && now.said.size === 0 && before.said.size === 0);
}

export function candidatesFor(figure: Figure, claim: Case): Candidates {
  const settled = settledBeside(figure, claim);
  const fractions = fractionFigures(claim.text).map((each) => own(each, []));
  const modified = deriveByModifiers(figure, settled, [...fractions, ...settled]);
  if (isDay(figure)) return { isCued: modified.length > 0, shown: modified, listed: [], earlier: [], sourced: [] };
  const cued = cuedOperations(figure, claim.words);
  const isQuantity = ({ unit }: Figure): boolean => unit !== "fraction";
  const all = distinctBy(
    [...remembered(claim), ...settled].filter(isQuantity),
    ({ value, unit }) => `${value} ${unit}`,
  );
  const inProse = [...claim.asked.filter(isQuantity), ...settled].map((each) => ({ ...each, series: ["prose"] }));
  const inOrder = (all: Derivation[]): Derivation[] => all.filter((each) => isInOrder(each, figure, claim));
  return {
    isCued: cued.length > 0,
    shown: [...inOrder(deriveFromShown(figure, cued, settled)), ...modified],
    listed: deriveFromLists(figure, cued, listsIn(claim.earlier, figure)),
    earlier:
      all.length > settled.length
        ? inOrder(deriveFromShown(figure, cued, all)).filter(
            (each) => each.operation !== "product" || figure.unit === "money",
          )
        : [],
    sourced: inOrder(
      deriveFromSources(figure, cued, [...operandsFor(claim.topic, claim.nearby, claim.index), ...inProse]),
    ),
  };
}

/** The sums of whole columns and lists of the sources, the best fitting first. */
export function totalsFor(figure: Figure, { topic, words, figures, index }: Case): Derivation[] {
  if (isDay(figure) || figure.unit === "%") return [];
  const lists = seriesIn(topic, figure, figures, index);
  return deriveFromLists(figure, cuedOperations(figure, words), lists).sort((a, b) => b.fit - a.fit);
}

/** The years between two that the claim names, or the sentence that is most like it. */
export function spansFor({ unit }: Figure, { text, nearest }: Case): Derivation[] {
  if (unit !== "year") return [];
  return [undefined, ...nearest.slice(0, 1)].flatMap((sentence) => {
    const years = tokenize(sentence?.text ?? text).flatMap(({ start, end, shown }) =>
      ANY_YEAR.test(shown)
        ? own({ start, end, shown, value: Number(shown), decimals: 0 }, sentence ? [sentence] : [])
        : [],
    );
    return years.flatMap((to) =>
      years.flatMap((from): Derivation | [] =>
        to.value > from.value
          ? {
              value: to.value - from.value,
              shown: `${to.shown} − ${from.shown}`,
              operation: "difference",
              operands: [to, from],
              fit: 0,
            }
          : [],
      ),
    );
  });
}

/** "The deposit is half the rent". */
function fractionsOfSources({ nearest, topic, index }: Case): Operand[] {
  return nearest.slice(0, NEAREST_READ).flatMap((sentence) =>
    fractionFigures(sentence.text).map((fraction) => {
      const label = labelOf(tokenize(sentence.text), [fraction]);
      return asOperand({ ...fraction, sentence, label, frame: label, years: [] }, topic, index);
    }),
  );
}

/** The figures and fractions of the answer so far, and of the question. They fit better than any of the sources. */
function givenBeside(figure: Figure, claim: Case): Operand[] {
  return [
    ...fractionFigures(claim.text).map((each) => own(each, [])),
    ...settledBeside(figure, claim),
    ...remembered(claim),
  ].map((each, at) => ({ ...each, said: new Map([[`given ${at}`, SAID_BY_ANSWER]]) }));
}

function unnamed(sentences: readonly SourceSentence[], { figures }: Case): Operand[] {
  return sentences.flatMap((sentence) => figures.of(sentence).map((each) => own(each, [sentence], each.years)));
}

/** A form gives a day on one line and its duration on another, in words that a claim need not repeat. */
function besideDays(claim: Case): Operand[] {
  const dated = claim.nearest.slice(0, NEAREST_READ).filter((sentence) => claim.figures.of(sentence).some(isDay));
  return unnamed([...new Set(dated.flatMap((sentence) => claim.index.around(sentence, 2)))], claim);
}

/** "5% of the rent" leads to the rent, though a claim speaks only of a fee. */
function linkedTo(sentences: readonly SourceSentence[], claim: Case): Operand[] {
  const { index } = claim;
  const links = labelOf(
    sentences.flatMap(({ text }) => tokenize(text)),
    [],
  );
  const alike = index.nearest([...links], NEAREST_READ + sentences.length);
  const isLinked = (each: SourceFigure): boolean => [...each.label].some((key) => links.has(key));
  const linked = alike
    .flatMap((sentence) => claim.figures.of(sentence).filter(isLinked))
    .map((each) => ({ ...own(each, [each.sentence], each.years), said: new Map([["linked", SAID_BY_LINK]]) }));
  return [
    ...linked,
    ...unnamed(
      sentences.flatMap((sentence) => index.around(sentence, 1)),
      claim,
    ),
  ];
}

/** A claim that says no more than a source says of a figure is about that figure, and not one made from it. */
function isAbout(base: Operand, figure: Figure, { text, index }: Case): boolean {
  const keys = tokenize(text).flatMap((token) =>
    overlaps(token, figure) || isStopWord(token.key) || LIGHT_WORDS.has(token.key) ? [] : token.key,
  );
  return keys.length > 0 && base.from.some(({ id }) => keys.every((key) => index.holders(key).includes(id)));
}

/**
 * A day from a day and a duration, or an amount from an amount and a rate or a count: with the one that the answer or
 * the question gives, and with one that only the sources do.
 */
export function modifiedFor(figure: Figure, claim: Case): Record<"announced" | "implied" | "counted", Derivation[]> {
  const { topic, nearby, index } = claim;
  const given = givenBeside(figure, claim);
  const inTopic = operandsFor(topic, nearby, index);
  // A claim in another language than its sources names nothing in them.
  const isForeign = inTopic.length === 0 && index.isForeign(claim.text);
  const lacksDuration = isDay(figure) && !given.some((each) => modifies(each, figure));
  const named = isForeign
    ? unnamed(index.sentences.slice(0, MOST_UNNAMED), claim)
    : [...inTopic, ...(lacksDuration ? besideDays(claim) : [])];
  // Some count or length of time is always double or half another.
  const mayBeImplied = isDay(figure) || figure.unit === "money";
  const modifiers = (mayBeImplied ? [...named, ...fractionsOfSources(claim).filter(isNamed)] : []).filter((each) =>
    modifies(each, figure),
  );
  const leading = sentencesOf([...modifiers, ...given.filter((each) => modifies(each, figure))]);
  const bases = distinctBy(
    [...given, ...named, ...linkedTo(leading, claim)],
    ({ value, unit, currency }) => `${value} ${unit} ${currency}`,
  );
  const others = bases.filter(
    (base) => base.from.some((each) => leading.includes(each)) || !isAbout(base, figure, claim),
  );
  // "Four payments of $90,000".
  const countsFor = (base: Operand): Operand[] => [
    ...given,
    ...(base.isCell ? [] : unnamed(base.from.slice(0, 1), claim)),
  ];
  return {
    announced: deriveByModifiers(figure, bases, given),
    implied: deriveByModifiers(figure, others, modifiers),
    counted: figure.unit === "money" ? deriveByCounts(figure, [...given, ...named], countsFor) : [],
  };
}
