import { stem } from "../text/stems.ts";
import { terms } from "../text/terms.ts";
import { isUnspaced, words } from "../text/words.ts";
import type { Candidate } from "./candidate.ts";
import type { Query } from "./query.ts";

/** More than a passage can score in any other way. */
const PHRASE = 2;

/** Case, accents and punctuation aside. Scripts without spaces match anywhere; others at whole words. */
function plain(text: string): string {
  return words(text)
    .map((word) => (isUnspaced(word.text) ? word.text : ` ${word.text} `))
    .join("");
}

/** Drops what a minus sign excludes, and puts passages with the quoted phrases before all others. */
export function applyOperators(candidates: readonly Candidate[], { phrases, excluded }: Query): Candidate[] {
  const wanted = phrases.map(plain);
  const banned = excluded.map((word) => ({ asOption: `-${word}`, term: stem(words(word)[0]?.text ?? "") }));
  const isBanned = ({ passage }: Candidate): boolean =>
    banned.some(
      ({ asOption, term }) => terms(passage.text).includes(term) && !` ${passage.text}`.includes(` ${asOption}`),
    );
  return candidates
    .filter((candidate) => !isBanned(candidate))
    .map((candidate) => {
      const text = wanted.length > 0 ? plain(candidate.passage.text) : "";
      const held = wanted.filter((phrase) => text.includes(phrase)).length;
      return { ...candidate, score: candidate.score + PHRASE * held, lacksPhrase: held < wanted.length };
    })
    .sort((a, b) => b.score - a.score);
}
