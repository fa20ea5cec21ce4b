import { distinctBy } from "../../../support/lists.ts";
import { overlaps } from "../../../text/ranges.ts";
import { isStopWord } from "../../../text/stop-words.ts";
import { tokenize } from "../tokens.ts";
import { LIGHT_WORDS } from "../vocabulary.ts";
import { type Case, own } from "./case.ts";
import {
  cuedOperations,
  type Derivation,
  deriveByModifiers,
  deriveFromLists,
  deriveFromShown,
  deriveFromSources,
  type Operand,
} from "./derive.ts";
import { type Figure, isDay } from "./figure.ts";
import { fractionFigures, modifies } from "./modifiers.ts";
import { asOperand, isNamed, operandsFor } from "./operands.ts";
import { labelOf } from "./scope.ts";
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
const READ_FOR_FRACTIONS = 3;
const ANY_YEAR = /^(?:1\d|20)\d\d$/;
const SAID_BY_ANSWER = 1.5;

function settledBeside(figure: Figure, { settled }: Case): Operand[] {
  return settled.filter((each) => !overlaps(each, figure)).sort((a, b) => a.start - b.start);
}

function remembered({ asked, earlier }: Case): Operand[] {
  return [...asked, ...earlier.flat().slice(-MOST_REMEMBERED)];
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
  return {
    isCued: cued.length > 0,
    shown: [...deriveFromShown(figure, cued, settled), ...modified],
    listed: deriveFromLists(figure, cued, listsIn(claim.earlier, figure)),
    earlier:
      all.length > settled.length
        ? deriveFromShown(figure, cued, all).filter((each) => each.operation !== "product" || figure.unit === "money")
        : [],
    sourced: deriveFromSources(figure, cued, [...operandsFor(claim.topic, claim.nearby, claim.index), ...inProse]),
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
  return nearest.slice(0, READ_FOR_FRACTIONS).flatMap((sentence) =>
    fractionFigures(sentence.text).map((fraction) => {
      const label = labelOf(tokenize(sentence.text), [fraction]);
      return asOperand({ ...fraction, sentence, label, frame: label, years: [] }, topic, index);
    }),
  );
}

/**
 * A day from a day and a duration, or an amount from an amount and a rate: with the duration or rate that the answer or
 * the question gives, and with one that only the sources do.
 */
export function modifiedFor(figure: Figure, claim: Case): Record<"announced" | "implied", Derivation[]> {
  const { topic, nearby, index, text } = claim;
  const given = [
    ...fractionFigures(text).map((each) => own(each, [])),
    ...settledBeside(figure, claim),
    ...remembered(claim),
  ].map((each, at) => ({ ...each, said: new Map([[`given ${at}`, SAID_BY_ANSWER]]) }));
  const named = operandsFor(topic, nearby, index);
  // Some count or length of time is always double or half another.
  const implied =
    isDay(figure) || figure.unit === "money" ? [...named, ...fractionsOfSources(claim).filter(isNamed)] : [];
  const modifiers = implied.filter((each) => modifies(each, figure));
  // "5% of the rent" leads to the rent, though the claim speaks only of a fee.
  const leading = [...modifiers, ...given.filter((each) => modifies(each, figure))].flatMap(({ from }) => from);
  const links = [
    ...labelOf(
      leading.flatMap((sentence) => tokenize(sentence.text)),
      [],
    ),
  ];
  const wider = { keys: new Set([...topic.keys, ...links]), years: topic.years };
  const linked = index
    .nearest(links, READ_FOR_FRACTIONS + leading.length)
    .flatMap((sentence) => claim.figures.of(sentence));
  const bases = distinctBy(
    [...given, ...named, ...operandsFor(wider, linked, index).map((each) => ({ ...each, said: new Map() }))],
    ({ value, unit, currency }) => `${value} ${unit} ${currency}`,
  );
  // A claim that says no more than a source says of a figure is about that figure, and not one made from it.
  const keys = tokenize(text).flatMap((token) =>
    overlaps(token, figure) || isStopWord(token.key) || LIGHT_WORDS.has(token.key) ? [] : token.key,
  );
  const isAbout = (base: Operand): boolean =>
    keys.length > 0 &&
    base.from.some(
      ({ id }) => keys.every((key) => index.holders(key).includes(id)) && !leading.some((each) => each.id === id),
    );
  return {
    announced: deriveByModifiers(figure, bases, given),
    implied: deriveByModifiers(
      figure,
      bases.filter((base) => !isAbout(base)),
      modifiers,
    ),
  };
}
