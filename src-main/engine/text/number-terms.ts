import { quantitiesIn, sizeOf } from "./facts/quantities.ts";
import type { Term } from "./terms.ts";
import type { Word } from "./words.ts";

/** The plain digits of each number that is written in another way: "3650" for "3.650,00 €", "18" for "eighteen months". */
export function numberTerms(text: string, words: readonly Word[]): Term[] {
  return quantitiesIn(text, words).flatMap((quantity) => {
    const { numeral, otherValue, speltIn, unit, scale } = quantity;
    const plain = text.slice(numeral.start, numeral.end).replace(/,(?=\d{3}\b)/g, "");
    // "One of them" is nothing that people look for.
    const sizes = speltIn && !unit && !scale && quantity.value <= 2 ? [] : [sizeOf(quantity), otherValue ?? []].flat();
    return sizes.flatMap((size) =>
      String(Math.abs(size)) === plain ? [] : { text: String(Math.abs(size)), ...numeral },
    );
  });
}
