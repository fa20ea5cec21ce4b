import { isUnspaced, words } from "../../text/words.ts";

/** Base64 and the like: no language runs on for so long without a space. Scripts without spaces are not ASCII. */
const ENCODED = /[A-Za-z0-9+/=_-]{60,}/g;
const MOSTLY = 0.8;
/** A table or a log shows what it is in its first passages. */
const ALWAYS_EMBEDDED = 24;
const FEWEST_WORDS_OF_PROSE = 4;
/** Of a line's runs of three words. With fewer new ones, it is a line that was seen with other values. */
const NEW_WORDING = 0.5;
const MOST_REMEMBERED = 500_000;

export function isEncoded(text: string): boolean {
  return text.length - text.replace(ENCODED, "").length >= text.length * MOSTLY;
}

/** Goes through the rows or lines of a long table or log, and tells which passages say something new in words. */
export class NewProse {
  readonly #seen = new Set<string>();
  readonly #passages = new Map<unknown, number>();

  /** Takes a passage as its cells and lines. `series` is equal for the passages of one table. */
  isIn(stretches: readonly string[], series: unknown): boolean {
    const before = this.#passages.get(series) ?? 0;
    this.#passages.set(series, before + 1);
    // Each line must be learnt, so this can't stop at the first that is new.
    const fresh = stretches.flatMap((stretch) => stretch.split(/\n|; /)).filter((each) => this.#isNew(each));
    return fresh.length > 0 || before < ALWAYS_EMBEDDED;
  }

  #isNew(stretch: string): boolean {
    if (stretch.length < 12) return false;
    const spoken = stretch.split(/\s+/).filter((piece) => !/\d|[_=/\\@]/.test(piece) || isUnspaced(piece));
    const own = words(spoken.join(" ")).flatMap(({ text }) => (isUnspaced(text) ? (text.match(/..?/gu) ?? []) : text));
    if (own.length < FEWEST_WORDS_OF_PROSE) return false;
    const runs = own.slice(2).map((word, at) => `${own[at]} ${own[at + 1]} ${word}`);
    const fresh = runs.filter((run) => !this.#seen.has(run));
    if (this.#seen.size < MOST_REMEMBERED) for (const run of fresh) this.#seen.add(run);
    return fresh.length > runs.length * NEW_WORDING;
  }
}
