import { addTo } from "../../support/lists.ts";
import { MONTH_NAMES } from "../../text/facts/days.ts";
import { stem } from "../../text/stems.ts";
import { fold, words } from "../../text/words.ts";

const FULL_MONTHS = new Map([
  ["sept", "september"],
  ...MONTH_NAMES.map((name) => [name.slice(0, 3).toLowerCase(), name.toLowerCase()] as const),
]);
const DENIALS = new Set(["non", "not", "no"]);
const STEMS_KEPT = 50_000;
const stems = new Map<string, string>();

/** What a folded word is compared by: "Groceries" meets "grocery", and "Mar" meets "March". */
export function keyOfWord(word: string): string {
  if (stems.size > STEMS_KEPT) stems.clear();
  const key = stems.get(word) ?? stem(FULL_MONTHS.get(word) ?? word);
  stems.set(word, key);
  return key;
}

export function keysOf(text: string): string[] {
  return words(text).map((word) => keyOfWord(word.text));
}

/** Without case, accents and spaces, as it may be typed. */
export function spellingOf(text: string): string {
  return fold(text).replaceAll(" ", "");
}

/** Spellings of one value differ in nothing but case and spaces. Söder and Soder are two people. */
export function identityOf(text: string): string {
  return text.normalize("NFKC").toLowerCase().replace(/\s/g, "");
}

/** A text column's different values. Each has a code, which is all that SQLite sees of it. */
export class Labels {
  /** By code, as each was first written. */
  readonly texts: string[] = [];
  /** By code, how many rows have it. */
  readonly counts: number[] = [];
  readonly #codes = new Map<string, number>();
  #bySpelling?: Map<string, number>;
  #index?: { keys: string[][]; byWord: Map<string, number[]> };

  add(text: string): number {
    const identity = identityOf(text);
    const code = this.#codes.get(identity) ?? this.texts.push(text) - 1;
    this.#codes.set(identity, code);
    this.counts[code] = (this.counts[code] ?? 0) + 1;
    return code;
  }

  /** A value may be typed without its accents, unless another is spelt just so. */
  codeOf(text: string): number | undefined {
    this.#bySpelling ??= new Map(this.texts.map((each, code) => [spellingOf(each), code] as const).reverse());
    return this.#codes.get(identityOf(text)) ?? this.#bySpelling.get(spellingOf(text.trim()));
  }

  /** The values that are these words and no more. */
  exactly(keys: readonly string[]): number[] {
    return this.holding(keys).filter((code) => this.#indexed().keys[code]?.length === keys.length);
  }

  /** The values that have these words in a row. "Non-vegan" does not hold "vegan". */
  holding(keys: readonly string[]): number[] {
    const index = this.#indexed();
    const [rarest = []] = keys.map((key) => index.byWord.get(key) ?? []).sort((a, b) => a.length - b.length);
    return rarest.filter((code) => {
      const own = index.keys[code] ?? [];
      return own.some(
        (_, from) => keys.every((key, at) => own[from + at] === key) && !DENIALS.has(own[from - 1] ?? ""),
      );
    });
  }

  /** The keys of all the words that its values have. */
  keys(): string[] {
    return [...this.#indexed().byWord.keys()];
  }

  /** By whole words, or by letters where no value has such words. */
  containing(text: string): number[] {
    const [keys, letters] = [keysOf(text), spellingOf(text)];
    if (keys.length > 0 && keys.every((key) => this.#indexed().byWord.has(key))) return this.holding(keys);
    return this.texts.flatMap((each, code) => (spellingOf(each).includes(letters) ? [code] : []));
  }

  #indexed(): { keys: string[][]; byWord: Map<string, number[]> } {
    if (this.#index) return this.#index;
    const [keys, byWord] = [this.texts.map(keysOf), new Map<string, number[]>()];
    for (const [code, own] of keys.entries()) for (const key of new Set(own)) addTo(byWord, key, code);
    this.#index = { keys, byWord };
    return this.#index;
  }
}
