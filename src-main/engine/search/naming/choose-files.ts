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
const KINDS = new Set(
  "agreement contract nda lease policy terms report filing manual handbook guide paper letter invoice document file"
    .split(" ")
    .map(nameKey),
);
const LINKS = new Set("s of with between and the".split(" "));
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

/** Takes out each phrase that calls a document by a name and its kind: "in Acme's privacy policy", "the NDA with Acme". */
function withoutTitles(text: string, naming: ReadonlySet<string>, isOwn: (word: Word) => boolean): string {
  const all = words(text);
  const isJoined = (at: number): boolean =>
    at > 0 && at < all.length && /^["”']?,?[ -]?["“&]? ?$/.test(text.slice(all[at - 1]?.end, all[at]?.start));
  const isPart = (word: Word): boolean =>
    isOwn(word) || /^\p{Lu}/u.test(text.slice(word.start)) || KINDS.has(nameKey(word.text));
  /** The furthest word from one on that is still of the phrase. A few others may lie between. */
  function reach(from: number, step: 1 | -1): number {
    let last = from;
    for (let at = from + step; isJoined(step > 0 ? at : at + 1); at += step) {
      const [word, skipped] = [all[at], all.slice(Math.min(last, at) + 1, Math.max(last, at))];
      if (!word || skipped.length > 2) break;
      const isLinked = skipped.every(({ text }) => LINKS.has(text));
      const isKind =
        step > 0 && KINDS.has(nameKey(word.text)) && !skipped.some(({ text }) => isStopWord(text) && text !== "s");
      if (
        !isStopWord(word.text) &&
        ((isLinked && isPart(word) && (step < 0 || !KINDS.has(nameKey(all[last]?.text ?? "")) || skipped.length > 0)) ||
          isKind)
      )
        last = at;
    }
    return last;
  }
  const phrases = all.flatMap((word, at) =>
    naming.has(word.text) ? [all.slice(reach(at, -1), reach(at, 1) + 1)] : [],
  );
  const titles = phrases.filter((phrase) => phrase.some((word) => KINDS.has(nameKey(word.text))));
  const rest = titles.reduce((left, phrase) => {
    const [start, end] = [phrase[0]?.start ?? 0, phrase.at(-1)?.end ?? 0];
    return left.slice(0, start) + "\0".repeat(end - start) + left.slice(end);
  }, text);
  return rest
    .replace(/(?:,? ?\b(?:in|of|from|under|for|according to) )?(?:\b(?:the|my|our) )?["“]?\0+["”]?/gi, "")
    .replace(/^[\s,;:]+/, "");
}

/** The query without the words that only say which file is meant. A clause that does nothing else goes altogether. */
export function withoutNames(whole: string, chosen: readonly ChosenFile[]): string {
  const best = chosen.filter((file) => file.fit === 1);
  const naming = new Set(best.flatMap(namingWords).map((word) => word.text));
  const dated = best.some(({ mentions }) => mentions.some(({ kind }) => kind === "year"));
  const inName = new Set(best.flatMap(inFileName));
  const isOwn = (word: Word): boolean => naming.has(word.text) || best.some(({ keys }) => keys.has(nameKey(word.text)));
  const text = withoutTitles(whole, naming, isOwn);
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
  const droppedClause = text !== whole || (rest.length < clauses.join("").length && asking.length > 0);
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
