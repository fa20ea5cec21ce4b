import { distinctBy } from "../../support/lists.ts";
import { areAlike, isDay, restates } from "../check/figures/figure.ts";
import { areParallel } from "../check/figures/rivals.ts";
import { type ScopedFigure, scopedFigures } from "../check/figures/scope.ts";
import { hasMeaning, isFact, keysOf, type Token, tokenize } from "../check/tokens.ts";
import { isEnvelope } from "../envelope.ts";
import type { RankedSentence } from "./rank-sentences.ts";

/** What a sentence brings beyond the question. */
interface Said {
  sentence: RankedSentence;
  tokens: Token[];
  figures: ScopedFigure[];
  /** Its names, numbers, dates and negations. */
  facts: Set<string>;
  wording: Set<string>;
}

/** How far behind the best a sentence may score and still be another answer. */
const MARGIN = 0.8;
const CONSIDERED = 8;
const MOST_SHOWN = 4;

function saidBy(sentence: RankedSentence, asked: ReadonlySet<string>): Said {
  const tokens = tokenize(sentence.text);
  const keys = (some: Token[]): Set<string> => new Set(some.map(({ key }) => key));
  const isAskedFor = (figure: ScopedFigure): boolean =>
    !asked.has(String(figure.value)) &&
    (sentence.cells !== undefined || [...figure.label].some((key) => asked.has(key)));
  return {
    sentence,
    tokens,
    figures: scopedFigures(sentence.text, tokens).filter(isAskedFor),
    facts: keys(tokens.filter((token) => (isFact(token) || token.kind === "negation") && !asked.has(token.key))),
    wording: keys(tokens.filter((token) => hasMeaning(token) && !isFact(token))),
  };
}

function differ(a: Said, b: Said, wantsDate: boolean): boolean {
  const [own = [], other = []] = [a, b].map(({ figures }) => figures.filter((figure) => isDay(figure) === wantsDate));
  const pairs = own.flatMap((one) => other.filter((two) => areAlike(one, two)).map((two) => [one, two] as const));
  if (pairs.some(([one, two]) => restates(one, two) || restates(two, one))) return false;
  // Figures for different years are both right.
  const isSameTime = ([one, two]: (typeof pairs)[number]): boolean =>
    one.years.length === 0 || two.years.length === 0 || one.years.some((year) => two.years.includes(year));
  if (pairs.length > 0 && !pairs.some(isSameTime)) return false;
  if (pairs.some(([one, two]) => one.unit !== undefined && two.unit !== undefined)) return true;
  const hasOwn = (one: Said, two: Said): boolean => [...one.facts].some((key) => !two.facts.has(key));
  return (
    areParallel(a.wording, b.wording) && (a.facts.has("not") !== b.facts.has("not") || (hasOwn(a, b) && hasOwn(b, a)))
  );
}

/** The best sentence, and those of other files that fit the question as well and answer it differently. Or none. */
export function disagreeing(asked: string, ranked: readonly RankedSentence[], wantsDate: boolean): RankedSentence[] {
  const keys = keysOf(asked);
  const [best, ...others] = ranked.slice(0, CONSIDERED).filter((each) => !isEnvelope(each));
  if (!best || best.matched.size === 0) return [];
  const isEqual = ({ passage, matched, score }: RankedSentence): boolean =>
    passage.path !== best.passage.path &&
    score >= best.score - MARGIN &&
    [...best.matched].every((term) => matched.has(term)) &&
    [...matched].every((term) => best.matched.has(term) || !/^\d/.test(term));
  const first = saidBy(best, keys);
  const rivals = distinctBy(others.filter(isEqual), ({ passage }) => passage.path).filter((each) =>
    differ(first, saidBy(each, keys), wantsDate),
  );
  return rivals.length > 0 ? [best, ...rivals].slice(0, MOST_SHOWN) : [];
}
