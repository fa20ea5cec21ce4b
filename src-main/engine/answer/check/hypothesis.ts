import { isTimeUnit } from "../../text/facts/units.ts";
import { overlaps, type Range } from "../../text/ranges.ts";
import { type Figure, figuresIn, isDay, restates } from "./figures/figure.ts";
import { hasMeaning, tokenize } from "./tokens.ts";

/** "However," or "According to the sources,", if none of its words carries meaning. */
const OPENING_CLAUSE = /^[^,:]{0,60}[,:]\s+/;
const NAME = /\p{Lu}[\p{L}'’-]+(?: \p{Lu}[\p{L}'’-]+)*/gu;
/** The rest of a name, perhaps an aside after a comma, and the term in brackets. */
const DEFINITION =
  /^(?: \p{Lu}[\p{L}.]*)*(?:,[^()]{0,120})? \((?:\p{Ll}+ ){0,5}["“]?(?:the )?(?<term>\p{Lu}\p{Ll}+(?: \p{Lu}\p{Ll}+)?)["”]?\)/u;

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

/** A contract names a party once, 'Acme Ltd, of Leeds ("the Client")', and then uses the term. */
function inDefinedTerms(claim: string, premise: string): string {
  return claim.replace(NAME, (name) => {
    const at = premise.indexOf(name);
    const term = at < 0 ? undefined : DEFINITION.exec(premise.slice(at + name.length))?.groups?.term;
    return term && !claim.includes(term) && premise.split(term).length > 2 ? `the ${term}` : name;
  });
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
    const same = figure.isLoose ? figure : (alike.find(({ shown }) => shown === figure.shown) ?? alike[0]);
    const shown = same?.shown ?? (workedOut.some((range) => overlaps(range, figure)) ? standIn(figure) : figure.shown);
    return text.slice(0, figure.start) + shown + text.slice(figure.end);
  }, claim);
  const bare = withoutOpening(
    inDefinedTerms(respelt, premise)
      .replace(/\(\s*\)/g, "")
      .replace(/\s+/g, " ")
      .trim(),
  );
  return bare.charAt(0).toUpperCase() + bare.slice(1);
}
