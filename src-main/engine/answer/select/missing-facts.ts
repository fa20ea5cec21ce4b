import { overlaps } from "../../text/ranges.ts";
import { isYear } from "../../text/words.ts";
import { yearsIn } from "../check/figures/scope.ts";
import { initialsIn, keysOf, type Token, tokenize } from "../check/tokens.ts";

const SHARED_START = 5;

/** "Voyager 3" and "iPhone 15": a word with the number that tells it from others of its kind. */
function numberedIn(text: string, tokens: readonly Token[]): { word: string; number: string; shown: string }[] {
  return tokens.flatMap((token, at) => {
    const before = tokens[at - 1];
    const isNumbered =
      token.kind === "number" && /^\d{1,3}$/.test(token.shown) && /^[ -]?$/.test(text.slice(before?.end, token.start));
    if (!before || !isNumbered || !["name", "opener", "word"].includes(before.kind)) return [];
    return { word: before.key, number: token.key, shown: text.slice(before.start, token.end) };
  });
}

/** The names, numbers and years of a question that some evidence lacks, as the question writes them. */
export function missingFacts(question: string, evidence: string, titles: string): string[] {
  const text = `${titles.replace(/_/g, " ")}\n${evidence}`;
  const [asked, stated] = [tokenize(question), tokenize(text)];
  const known = new Set([
    ...keysOf(text, stated),
    ...initialsIn(titles),
    ...yearsIn(text).map(({ year }) => String(year)),
  ]);
  const starts = new Set([...known].map((key) => key.slice(0, SHARED_START)));
  const numbered = numberedIn(text, stated);
  // The number may stand somewhere by chance, so it must stand after its word.
  const misnumbered = numberedIn(question, asked).filter(({ word, number }) => {
    const kin = numbered.filter((each) => each.word === word);
    const isName = stated.some(({ kind, key }) => key === word && kind === "name") || kin.length > 1;
    return isName && kin.length > 0 && !kin.some((each) => each.number === number);
  });
  const years = yearsIn(question);
  const isInYear = (token: Token): boolean => years.some((year) => overlaps(year, token));
  const missing = asked.filter((token) => {
    const { kind, key, shown } = token;
    if (known.has(key) || isInYear(token) || misnumbered.some((each) => each.number === key)) return false;
    if (kind === "number") return /^\d/.test(shown) && !isYear(shown);
    return (
      kind === "date" || (kind === "name" && !(key.length >= SHARED_START && starts.has(key.slice(0, SHARED_START))))
    );
  });
  const missingYears = years.filter(({ year }) => !known.has(String(year))).map(({ year }) => String(year));
  return [
    ...new Set([...misnumbered.map(({ shown }) => shown), ...missing.map(({ shown }) => shown), ...missingYears]),
  ];
}
