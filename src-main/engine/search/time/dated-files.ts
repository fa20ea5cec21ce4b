import type { Filter } from "../../../../src-shared/contract/search.ts";
import type { IndexedFile } from "../../library/types.ts";
import { blankOut } from "../../text/ranges.ts";
import { stem } from "../../text/stems.ts";
import { isStopWord } from "../../text/stop-words.ts";
import { words } from "../../text/words.ts";
import type { Lookup } from "../lookup.ts";
import { type NamedFile, nameKey } from "../naming/file-names.ts";
import { isRequestWord } from "../query.ts";
import { holds, type Time } from "./times.ts";

/** The files that a query picks by their dates. */
export interface DatedFiles {
  /** The newest first. */
  files: IndexedFile[];
  /** Whether it asks for nothing but what they say: "what did I write yesterday?". */
  isAll: boolean;
}

/** "Current assets" are no newer than others. */
export const NEWEST =
  /\b(?:latest|newest|most recent(?:ly)?|up[- ]to[- ]date|currently|current(?! (?:assets?|liabilit|ratio|portion|account))|(?<=\b(?:my|our) )last)\b/i;
/** Words for a file, or for having anything in one. */
const EMPTY_WORDS = new Set(
  "write wrote written happen happened note entry file document log record new going up last".split(" ").map(stem),
);
const MOST_FILES = 300;

/** Nothing, where a query speaks of no time, or no file is of it. */
export function datedFiles(
  { library, names }: Lookup,
  text: string,
  times: readonly Time[],
  filter?: Filter,
): DatedFiles | undefined {
  const rest = blankOut(text, times);
  const wantsNewest = NEWEST.test(rest);
  if (times.length === 0 && !wantsNewest) return undefined;
  const telling = words(rest.replace(NEWEST, "")).filter(({ text }) => !isStopWord(text) && !isRequestWord(stem(text)));
  const isInTime = ({ dated }: NamedFile): boolean =>
    times.length === 0 || times.some(({ period }) => holds(period, dated.day));
  const all = [...names.byPath.values()].filter(isInTime);
  // "Journal" and "bill" say which kind of file is meant.
  const hasKey = (named: NamedFile, word: string): boolean => named.keys.has(nameKey(word));
  const kinds = telling.filter(({ text }) => all.some((named) => hasKey(named, text)));
  const fitOf = (named: NamedFile): number => kinds.filter(({ text }) => hasKey(named, text)).length;
  const best = all.reduce((most, named) => Math.max(most, fitOf(named)), 0);
  const isAll =
    telling.every((word) => kinds.includes(word) || EMPTY_WORDS.has(stem(word.text))) && best === kinds.length;
  if (times.length === 0 && best === 0 && !isAll) return undefined;
  const fitting = all.filter((named) => fitOf(named) === best);
  // Copying a folder gives all its files the same new date on the disk.
  const withOwnDate = fitting.filter(({ dated }) => dated.from !== "disk");
  const newest = (withOwnDate.length > 0 || !(isAll || wantsNewest) ? withOwnDate : fitting)
    .sort((a, b) => b.dated.day - a.dated.day || b.file.modified - a.file.modified)
    .slice(0, filter ? undefined : MOST_FILES);
  const allowed = new Set(
    library
      .filesWith(
        newest.map(({ file }) => file.content),
        filter,
      )
      .map(({ path }) => path),
  );
  const files = newest
    .flatMap(({ file }) => (allowed.has(file.path) ? file : []))
    .slice(0, wantsNewest ? 1 : MOST_FILES);
  return files.length > 0 ? { files, isAll } : undefined;
}
