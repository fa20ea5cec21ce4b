import { stem } from "../../text/stems.ts";
import { isStopWord } from "../../text/stop-words.ts";
import { isYear, type Word, words } from "../../text/words.ts";
import { isRequestWord } from "../query.ts";
import { FIELDS, nameKey } from "./file-names.ts";
import type { FileMatch } from "./match-files.ts";

export interface ChosenFile extends FileMatch {
  /** 1 for the file that fits best, less for its look-alikes. */
  fit: number;
  /** Which of the things that the query names it is: "compare X and Y" has two. */
  subject: number;
}

const LEAST_NAMING = 0.3;
/** A look-alike whose score is this much lower is not searched. */
const MARGIN = 0.25;
const MOST_LOOK_ALIKES = 6;
const MOST_SUBJECTS = 3;
const CLAUSE = /[^;:.?!\n]+(?:[.:](?=\S)[^;:.?!\n]*)*[;:.?!\n]*/g;

export function namingWords({ mentions }: FileMatch): Word[] {
  return mentions.filter(({ kind }) => kind === "word").flatMap((mention) => mention.words);
}

/** The query's words that the file's own name or title has: they hold for each of its passages. */
export function inFileName({ mentions, keys }: FileMatch): string[] {
  const own = mentions.filter(({ key, kind }) => kind === "word" && (keys.get(key) ?? 0) >= FIELDS.title);
  return own.flatMap((mention) => mention.words.map((word) => word.text));
}

/** For each thing that the query names, the file that fits best and those that fit nearly as well. */
export function chooseFiles(matches: readonly FileMatch[]): ChosenFile[] {
  const chosen: ChosenFile[] = [];
  let left = matches.filter((match) => match.naming >= LEAST_NAMING);
  for (let subject = 0; subject < MOST_SUBJECTS && left[0]; subject++) {
    const best = left[0];
    const explained = new Set(namingWords(best).map((word) => word.text));
    const isRival = (match: FileMatch): boolean => namingWords(match).some((word) => explained.has(word.text));
    const close = left.filter((match) => isRival(match) && match.score > best.score - MARGIN);
    if (close.length > MOST_LOOK_ALIKES * 3) break;
    chosen.push(
      ...close
        .slice(0, MOST_LOOK_ALIKES)
        .map((match) => ({ ...match, subject, fit: 1 - (best.score - match.score) / MARGIN })),
    );
    left = left.filter((match) => !isRival(match) && match.naming >= Math.max(0.5, best.naming * 0.4));
  }
  return chosen;
}

/** The query without the words that only say which file is meant. A clause that does nothing else goes altogether. */
export function withoutNames(text: string, chosen: readonly ChosenFile[]): string {
  const best = chosen.filter((file) => file.fit === 1);
  const naming = new Set(best.flatMap(namingWords).map((word) => word.text));
  const dated = best.some(({ mentions }) => mentions.some(({ kind }) => kind === "year"));
  const inName = new Set(best.flatMap(inFileName));
  const clauses = text.match(CLAUSE) ?? [];

  function onlyNames(clause: string): boolean {
    const telling = words(clause).filter((word) => !isStopWord(word.text) && !isRequestWord(stem(word.text)));
    const isName = (word: Word): boolean =>
      naming.has(word.text) ||
      /^\p{Lu}/u.test(clause.slice(word.start)) ||
      best.some(({ keys }) => keys.has(nameKey(word.text)));
    return (
      !clause.includes("?") &&
      telling.some((word) => naming.has(word.text)) &&
      telling.filter(isName).length >= telling.length / 3
    );
  }

  const asking = clauses.filter((clause) => !onlyNames(clause));
  const rest = asking.length > 0 ? asking.join("") : text;
  const droppedClause = rest.length < clauses.join("").length && asking.length > 0;
  const kept = rest.split(/(?<=\s)/).map((token) => {
    const own = words(token);
    const isName = own.length > 0 && !droppedClause && own.every((word) => inName.has(word.text));
    const isDate = dated && token.length < 12 && own.some((word) => isYear(word.text));
    return isName || isDate ? token.slice(own.at(-1)?.end).replace(/^\s+/, "") : token;
  });
  return kept
    .join("")
    .replace(/ (?=[?.,])/g, "")
    .trim();
}
