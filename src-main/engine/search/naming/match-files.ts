import type { Filter } from "../../../../src-shared/contract/search.ts";
import { OPENING_MARK } from "../../library/passages/keyword-index.ts";
import type { IndexedFile } from "../../library/types.ts";
import { stem } from "../../text/stems.ts";
import { isYear } from "../../text/words.ts";
import type { Lookup } from "../lookup.ts";
import { FIELDS, type NamedFile, nameKey } from "./file-names.ts";
import type { Mention } from "./mentions.ts";

export interface FileMatch {
  file: IndexedFile;
  /** How surely the words name this file or one like it. 1 is a rare name, written as one, in the file's name. */
  naming: number;
  /** The part of `naming` that comes from its path, which the index does not hold. */
  inPath: number;
  /** `naming`, and how well years and codes fit. */
  score: number;
  mentions: Mention[];
  /** The words of its name, its title and its opening. */
  keys: ReadonlyMap<string, number>;
}

/** A word in more names than this brings up no file, although it still counts for those that others bring up. */
const MOST_FILES_PER_KEY = 300;
const MOST_OPENINGS = 40;
const MOST_MATCHES = 40;
const PLAIN_WORD = 0.5;
const YEAR = 0.5;
const CODE = 0.15;
/** A word that is in this share of other documents' passages is half a name. */
const HALF_NAME_SHARE = 0.01;

async function filesOpeningWith(
  { library, index, names }: Lookup,
  mentions: readonly Mention[],
): Promise<Pick<NamedFile, "file" | "keys">[]> {
  const isBorne = ({ key }: Mention): boolean => names.byKey.has(key);
  const borne = new Set(mentions.filter(isBorne).flatMap((mention) => mention.words));
  const proper = mentions.filter((mention) => mention.kind === "word" && mention.proper).flatMap((each) => each.words);
  if (proper.every((word) => borne.has(word))) return [];
  const terms = proper.map((word) => OPENING_MARK + word.text);
  const rows = await index.searchTerms({ terms, limit: MOST_OPENINGS });
  const openings = new Map(rows.map((row) => [row.content, row.terms.filter((term) => term.startsWith(OPENING_MARK))]));
  if (openings.size === 0) return [];
  return library.filesWith([...openings.keys()]).map((file) => {
    const opening = openings.get(file.content)?.map((term) => [nameKey(term.slice(1)), FIELDS.opening] as const);
    return { file, keys: new Map([...(opening ?? []), ...(names.byPath.get(file.path)?.keys ?? [])]) };
  });
}

/** Near 1 for a word that is seldom used outside the files that bear it; near 0 for "agreement" among agreements. */
function distinctiveness(
  { names, vocabulary }: Lookup,
  mention: Mention,
  found: readonly Pick<NamedFile, "file" | "keys">[],
): number {
  const named = names.byKey.get(mention.key) ?? [];
  if (named.length > MOST_FILES_PER_KEY) return 0.05;
  const bearers = named.length > 0 ? named : found.filter(({ keys }) => keys.has(mention.key));
  const own = new Set(bearers.map(({ file }) => file.content));
  const term = stem(mention.words.map((word) => word.text).join(""));
  const elsewhere = vocabulary.contents.get(term)?.filter((content) => !own.has(content)).length ?? 0;
  const fewBearers = Math.log(1 + names.byPath.size / Math.max(1, bearers.length)) / Math.log(1 + names.byPath.size);
  return Math.sqrt(fewBearers) / (1 + elsewhere / (vocabulary.sampled * HALF_NAME_SHARE + 3));
}

/** A report covers the years before its own, and looks ahead a little: the latest year that is asked for fits best. */
function yearFit(asked: readonly number[], keys: NamedFile["keys"]): number {
  const years = [...keys].filter(([key]) => isYear(key));
  const surest = Math.max(...years.map(([, field]) => field));
  const own = years.filter(([, field]) => field === surest).map(([key]) => Number(key));
  if (asked.length === 0) return 0;
  if (own.length === 0) return 0.3;
  const latest = Math.max(...asked);
  const fit = (year: number): number =>
    year === latest ? 1 : (asked.includes(year) ? 0.7 : 0.5) / Math.abs(year - latest) ** 0.5;
  return Math.max(...own.map(fit));
}

/** The files whose name, title, folder or opening has words of the query, best first. */
export async function matchFiles(lookup: Lookup, mentions: readonly Mention[], filter?: Filter): Promise<FileMatch[]> {
  const { library, names } = lookup;
  const byName = mentions.flatMap(({ key, kind }) => {
    const named = kind === "word" ? (names.byKey.get(key) ?? []) : [];
    return named.length > MOST_FILES_PER_KEY ? [] : named;
  });
  const found = [
    ...new Map(
      [...byName, ...(await filesOpeningWith(lookup, mentions))].map((each) => [each.file.path, each]),
    ).values(),
  ];
  const years = mentions.filter(({ kind }) => kind === "year").map(({ key }) => Number(key));
  const worthOf = (mention: Mention): number => {
    if (mention.kind !== "word") return mention.kind === "code" ? CODE * Math.min(mention.key.length, 4) * 0.5 : 0;
    const length = Math.sqrt(mention.words.length);
    return mention.certainty * length * (mention.proper ? 1 : PLAIN_WORD) * distinctiveness(lookup, mention, found);
  };
  const byWorth = mentions.map((mention) => ({ mention, worth: worthOf(mention) })).sort((a, b) => b.worth - a.worth);

  const matches = found.map(({ file, keys }): FileMatch => {
    const match = { file, keys, naming: 0, inPath: 0, score: YEAR * yearFit(years, keys), mentions: [] as Mention[] };
    const counted = new Set<string>();
    for (const { mention, worth } of byWorth) {
      const field = keys.get(mention.key) ?? 0;
      if (field === 0) continue;
      match.mentions.push(mention);
      if (mention.words.every((word) => counted.has(word.text))) continue;
      for (const word of mention.words) counted.add(word.text);
      match.score += worth * field;
      if (mention.kind !== "word") continue;
      match.naming += worth * field;
      if (field === FIELDS.name || field === FIELDS.folder) match.inPath += worth * field;
    }
    return match;
  });
  const best = matches.sort((a, b) => b.score - a.score).slice(0, filter ? undefined : MOST_MATCHES);
  const current = new Set(
    library
      .filesWith(
        best.map(({ file }) => file.content),
        filter,
      )
      .map((file) => file.path),
  );
  return best.filter(({ file }) => current.has(file.path)).slice(0, MOST_MATCHES);
}
