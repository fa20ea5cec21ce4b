import { isTimeUnit, unitNamed } from "../../../text/facts/units.ts";
import { overlaps, type Range } from "../../../text/ranges.ts";
import { fold, isYear } from "../../../text/words.ts";
import { hasMeaning, type Token } from "../tokens.ts";
import { APPROXIMATELY } from "../vocabulary.ts";
import { gives } from "./derive.ts";
import { areOneKind, type Figure, isDay, toleranceOf } from "./figure.ts";
import { fractionFigures, modifies, modify } from "./modifiers.ts";
import { apply, FALLS, type Outcome, RISES } from "./operations.ts";

/** What a sentence says of three of its own figures. Each may stand in a source, and the whole still be wrong. */
export interface Relation {
  result: Figure;
  operands: Figure[];
  /** The likeliest first. */
  outcomes: Outcome[];
  holds: boolean;
  /** 1 where the sentence calls it a rise, and -1 for a fall. */
  direction?: number;
}

const OF = /^ (?:of|von|der|des|de|du|di|del|van)\b(?: [\p{L}'’]+){0,3} $/u;
const EQUALS =
  /^(?: \p{L}+){0,2}?,? ?(?:[=:(]|is|was|are|comes to|would be|ist|sind|est|soit|es|è)(?: (?:the|on|der|am|le))? ?$/u;

/** "A 5% rise in the rent, from". */
const IN_WHAT = /^ \p{L}+ (?:in|of)(?: \p{L}+){1,3},? $/u;
/** In characters. */
const CUE_REACH = 24;

function isChange({ key }: Token): boolean {
  return RISES.has(key) || FALLS.has(key);
}

/** The words of a stretch that could make it speak of something else. */
function tellingIn(range: Range, tokens: readonly Token[], days: readonly Figure[]): Token[] {
  const isIdle = (token: Token): boolean =>
    token.kind === "date" ||
    isYear(token.key) ||
    /^per$/i.test(token.shown) ||
    APPROXIMATELY.has(token.shown.toLowerCase()) ||
    unitNamed(fold(token.shown)) !== undefined ||
    days.some((day) => overlaps(day, token));
  return tokens.filter((token) => overlaps(token, range) && (isChange(token) || (hasMeaning(token) && !isIdle(token))));
}

/** "$1.2 billion" may be 1.15. An amount without a scale is exact. */
function bounds(figure: Figure): Figure[] {
  const slack = figure.scale || figure.isRough || figure.unit === "%" ? toleranceOf(figure) : 0;
  return [-slack, slack].map((off) => ({ ...figure, value: figure.value + off }));
}

function changeOf(result: Figure, before: Figure, now: Figure): Relation | undefined {
  const operations =
    result.unit !== "%"
      ? (["difference"] as const)
      : now.unit === "%"
        ? (["difference", "change"] as const)
        : (["change"] as const);
  const outcomes = operations.flatMap((operation) => apply(operation, [now, before], result) ?? []);
  const isWithin = operations.some((operation) => {
    const ends = bounds(now).flatMap((a) => bounds(before).flatMap((b) => apply(operation, [a, b], result) ?? []));
    const sizes = ends.map(({ value }) => Math.abs(value));
    const [size, slack] = [Math.abs(result.value), result.isRough ? Math.abs(result.value) / 2 : toleranceOf(result)];
    return (
      result.scale === (result.unit === "%" ? undefined : now.scale) &&
      Math.min(...sizes) <= size + slack &&
      size - slack <= Math.max(...sizes)
    );
  });
  const holds = isWithin || outcomes.some((outcome) => gives(result, outcome));
  return outcomes.length > 0 ? { result, operands: [before, now], outcomes, holds } : undefined;
}

/** "Up 5% from £420 to £445", and "to £445 from £420, a rise of £25". */
function changesIn(text: string, tokens: readonly Token[], figures: readonly Figure[]): Relation[] {
  const [days, quantities] = [figures.filter(isDay), figures.filter((figure) => !isDay(figure))];
  const telling = (start: number, end: number): Token[] => tellingIn({ start, end }, tokens, days);
  return quantities.flatMap((first, at) => {
    const [earlier, second, later] = [quantities[at - 1], quantities[at + 1], quantities[at + 2]];
    if (
      !second ||
      !areOneKind(first, second) ||
      telling(first.end, second.start).some((each) => !isChange(each) && each.shown.length > 4)
    )
      return [];
    const isForward = first.role === "from" && second.role === "to";
    if (!isForward && !(first.role === "to" && second.role === "from")) return [];
    const opening = text.lastIndexOf(" ", first.start - 2) + 1;
    const cueOf = (figure: Figure): Token | undefined =>
      [telling(0, figure.start).at(-1), telling(figure.end, text.length)[0]].find(
        (token) => token && isChange(token) && Math.abs(token.start - figure.start) < CUE_REACH,
      );
    const isItsChange = (figure: Figure, start: number, end: number): boolean => {
      const gap = text.slice(start, end);
      const isBare =
        figure.unit === "%" &&
        /^[\s,(]*$/.test(gap) &&
        (figure === earlier || !/^ \p{L}/u.test(text.slice(figure.end)));
      const isAmount = areOneKind(figure, first) && !figure.role;
      return (
        (figure.unit === "%" || isAmount) &&
        (isBare ||
          (cueOf(figure) !== undefined &&
            !/;| and /.test(gap) &&
            (IN_WHAT.test(gap) || telling(start, end).every(isChange))))
      );
    };
    const [before, now] = isForward ? [first, second] : [second, first];
    // With a change on either side, one of them may be another figure's.
    const said = [
      ...(earlier && isItsChange(earlier, earlier.end, opening) ? [earlier] : []),
      ...(later && isItsChange(later, second.end, later.start) ? [later] : []),
    ].flatMap((result) => {
      const [change, cue] = [changeOf(result, before, now), cueOf(result)];
      const direction = cue && Math.min(before.value, now.value) > 0 ? (RISES.has(cue.key) ? 1 : -1) : undefined;
      return change ? { ...change, direction } : [];
    });
    return said.some(({ holds }) => holds) ? said.filter(({ holds }) => holds) : said;
  });
}

/** "Half of £1,200 is £600", and "31 March (30 days after 1 March)". */
function equationsIn(text: string, figures: readonly Figure[]): Relation[] {
  const fractions = fractionFigures(text);
  const all = [...fractions, ...figures.filter((figure) => !fractions.some((each) => overlaps(each, figure)))].sort(
    (a, b) => a.start - b.start,
  );
  const between = (a?: Figure, b?: Figure): string => (a && b ? text.slice(a.end, b.start) : "…");
  return all.flatMap((modifier, at) => {
    const [earlier, base, later] = [all[at - 1], all[at + 1], all[at + 2]];
    const link = between(modifier, base);
    const isLinked = isTimeUnit(modifier.unit)
      ? modifier.direction && link.trim().split(" ").length <= 4
      : OF.test(link);
    if (!base || !isLinked || modifier.isRough) return [];
    const result = EQUALS.test(between(base, later))
      ? later
      : EQUALS.test(between(earlier, modifier))
        ? earlier
        : undefined;
    const outcomes = result && !result.isRough && modifies(modifier, result) ? modify(base, modifier, result) : [];
    // A rate may be rounded as well as its result.
    const holds = (figure: Figure): boolean => {
      const share = modifier.unit === "%" ? apply("share", [figure, base], modifier) : undefined;
      return outcomes.some((outcome) => gives(figure, outcome)) || (share !== undefined && gives(modifier, share));
    };
    return result && outcomes.length > 0 ? { result, operands: [base, modifier], outcomes, holds: holds(result) } : [];
  });
}

export function relationsIn(text: string, tokens: readonly Token[], figures: readonly Figure[]): Relation[] {
  return figures.length < 2 ? [] : [...changesIn(text, tokens, figures), ...equationsIn(text, figures)];
}
