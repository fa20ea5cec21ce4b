import { spell } from "./facts/number-words.ts";
import { type Quantity, quantitiesIn, sizeOf } from "./facts/quantities.ts";
import { isTimeUnit, unitNamed } from "./facts/units.ts";
import { type Term, terms } from "./terms.ts";
import { type Word, words } from "./words.ts";

/** Marks that `words` does not read as parts of one number: "3.650,00", "1 200", "1,23,456". */
const OTHER_MARKS = /\d[.'’\s]\d{3}(?!\d)|\d,\d\d?(?!\d)/;
const MOST_SPELT = 100;

/** The plain digits of each number that a text writes with other marks: "3650" for "3.650,00". */
export function numberTerms(text: string, itsWords: readonly Word[]): Term[] {
  if (!OTHER_MARKS.test(text)) return [];
  return quantitiesIn(text, itsWords).flatMap(({ numeral, value, otherValue }) =>
    OTHER_MARKS.test(text.slice(numeral.start, numeral.end))
      ? [value, otherValue ?? value].map((each) => ({ text: String(Math.abs(each)), ...numeral }))
      : [],
  );
}

function spellingsOf(quantity: Quantity, text: string): string[] {
  const { value, unit, scale, speltIn, numeral, end } = quantity;
  // "One of them" is nothing that people look for.
  if (speltIn && !unit && !scale && value <= 2) return [];
  const size = Math.abs(sizeOf(quantity));
  const digits = [Math.abs(value), size].map(String);
  if (unit === "money") return [...digits, size.toFixed(2), ...(size >= 1e6 && size < 1e9 ? [String(size / 1e6)] : [])];
  const languages = unitNamed(words(text.slice(numeral.end, end)).at(-1)?.text ?? "")?.languages ?? [];
  const isSpelt = isTimeUnit(unit) && Number.isInteger(size) && size <= MOST_SPELT;
  return isSpelt ? [...digits, ...languages.flatMap((language) => terms(spell(size, language)))] : digits;
}

/**
 * The terms of a query's numbers as files may write them: "18" and "eighteen", "3000000" for "$3M". With the query
 * expanded, indexing has no number words to read.
 */
export function numberSpellings(query: string): string[] {
  return quantitiesIn(query).flatMap((quantity) => spellingsOf(quantity, query));
}
