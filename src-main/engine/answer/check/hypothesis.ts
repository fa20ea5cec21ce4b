import { isTimeUnit } from "../../text/facts/units.ts";
import { overlaps, type Range } from "../../text/ranges.ts";
import { type Figure, figuresIn, isDay, restates } from "./figures/figure.ts";
import { hasMeaning, tokenize } from "./tokens.ts";

/** "However," or "According to the sources,", if none of its words carries meaning. */
const OPENING_CLAUSE = /^[^,:]{0,60}[,:]\s+/;

function withoutOpening(text: string): string {
  const opening = OPENING_CLAUSE.exec(text)?.[0];
  const isEmpty = opening !== undefined && !tokenize(opening).some(hasMeaning);
  return isEmpty ? withoutOpening(text.slice(opening.length)) : text;
}

function standIn(figure: Figure): string {
  if (isDay(figure)) return "some date";
  // The unit of a duration stands after its range.
  return isTimeUnit(figure.unit) ? "some" : "some amount";
}

/**
 * A claim as the checker is given it. The checker can't round, convert or add, and the figures have been checked exactly.
 * So each is written as the premise has it, and one that was `workedOut` is left open.
 */
export function hypothesisFor(claim: string, premise: string, workedOut: readonly Range[]): string {
  const own = figuresIn(claim, tokenize(claim));
  const stated = own.length > 0 ? figuresIn(premise, tokenize(premise)) : [];
  const respelt = own.reduceRight((text, figure) => {
    const alike = stated.filter(
      (each) => restates(figure, each) && (each.unit === figure.unit || !each.unit || !figure.unit),
    );
    const same = alike.find(({ shown }) => shown === figure.shown) ?? alike[0];
    const shown = same?.shown ?? (workedOut.some((range) => overlaps(range, figure)) ? standIn(figure) : figure.shown);
    return text.slice(0, figure.start) + shown + text.slice(figure.end);
  }, claim);
  const bare = withoutOpening(
    respelt
      .replace(/\(\s*\)/g, "")
      .replace(/\s+/g, " ")
      .trim(),
  );
  return bare.charAt(0).toUpperCase() + bare.slice(1);
}
