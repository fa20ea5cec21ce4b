import { looksEnglish } from "../text/language.ts";
import { words } from "../text/words.ts";

const SAMPLE = 1000;
const SCRIPTS = ["Cyrillic", "Greek", "Arabic", "Hebrew", "Devanagari", "Thai", "Hangul", "Hiragana", "Han"].map(
  (name) => ({
    name,
    letters: new RegExp(`\\p{Script=${name}}`, "gu"),
  }),
);

/** As fine as can be told from one sentence: "English", or else the script. German and French are both "Latin". */
export function languageOf(text: string): string {
  const sample = text.slice(0, SAMPLE);
  const script = SCRIPTS.find(({ letters }) => (sample.match(letters)?.length ?? 0) > sample.length / 8);
  return script?.name ?? (looksEnglish(words(sample)) ? "English" : "Latin");
}
