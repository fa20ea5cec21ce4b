import { setImmediate } from "node:timers/promises";
import { DEFINES, definitionsAmong, hasRoots } from "../library/passages/keyword-index.ts";
import type { Library, TermRow } from "../library/types.ts";
import { byFrequency, groupBy } from "../support/lists.ts";
import { nameLanguage } from "../text/language.ts";
import { terms as termsOf } from "../text/terms.ts";

export const SAMPLE_SIZE = 3000;

/** What a sample of passages says about a library's words. LanceDB keeps its own counts to itself. */
export interface Vocabulary {
  passages: number;
  sampled: number;
  /** For each term, the content of every sampled passage that has it. */
  contents: Map<string, number[]>;
  averageLength: number;
  /** The share of passages that are not in English. */
  foreignShare: number;
  /** The languages of its passages, the commonest first. */
  languages: string[];
  /** For each abbreviation that the library defines, what it mostly stands for. */
  longForms: Map<string, string>;
  /** The other way round, by the terms of the long form. */
  shortForms: Map<string, string>;
}

const MOST_DEFINING_PASSAGES = 2000;
/** Of a library's foreign passages, these many are enough to tell its languages. */
const LANGUAGE_SAMPLE = 200;

function abbreviationsOf(rows: readonly TermRow[]): Pick<Vocabulary, "longForms" | "shortForms"> {
  const defined = rows
    .flatMap(({ terms }) => definitionsAmong(terms))
    .map((each) => ({ ...each, key: termsOf(each.long).join(" ") }));
  const usual = [...groupBy(defined, ({ short }) => short).values()].flatMap((all) => {
    const [commonest = []] = byFrequency(all, ({ key }) => key);
    return commonest.length * 2 > all.length ? commonest.slice(0, 1) : [];
  });
  return {
    longForms: new Map(usual.map(({ short, long }) => [short, long])),
    shortForms: new Map(usual.map(({ key, short }) => [key, short])),
  };
}

function languagesOf(rows: readonly TermRow[], foreign: readonly TermRow[]): string[] {
  const step = Math.ceil(foreign.length / LANGUAGE_SAMPLE);
  const named = foreign.flatMap(({ terms }, at) => (at % step === 0 && nameLanguage(terms)) || []);
  const shares = byFrequency(named, (name) => name).map((same) => ({
    name: same[0] ?? "",
    passages: same.length * step,
  }));
  // A table of figures counts as English, and a bibliography as anything.
  const english = { name: "English", passages: rows.length - foreign.length };
  return [...shares, english]
    .filter(({ name, passages }) => passages > 0 && passages >= rows.length * (name === "English" ? 0.1 : 0.005))
    .sort((a, b) => b.passages - a.passages)
    .map(({ name }) => name);
}

export async function sampleVocabulary(library: Library): Promise<Vocabulary> {
  const rows = await library.index().sampleTerms(SAMPLE_SIZE);
  const contents = new Map<string, number[]>();
  const foreign: TermRow[] = [];
  let length = 0;
  for (const [at, row] of rows.entries()) {
    const { content, terms } = row;
    if (at % 500 === 0) await setImmediate();
    length += terms.length;
    if (hasRoots(terms)) foreign.push(row);
    for (const term of new Set(terms)) {
      const holders = contents.get(term);
      if (holders) holders.push(content);
      else contents.set(term, [content]);
    }
  }
  const sampled = Math.max(1, rows.length);
  const { passages } = library.counts();
  const defining =
    passages <= sampled ? rows : await library.index().searchTerms({ terms: [DEFINES], limit: MOST_DEFINING_PASSAGES });
  return {
    passages,
    sampled,
    contents,
    averageLength: Math.max(1, length / sampled),
    foreignShare: foreign.length / sampled,
    languages: languagesOf(rows, foreign),
    ...abbreviationsOf(defining),
  };
}

/** The share of the library's passages that have a term. */
export function shareWith({ contents, sampled }: Vocabulary, term: string): number {
  return (contents.get(term)?.length ?? 0) / sampled;
}

export function rarityIn(vocabulary: Vocabulary, term: string): number {
  return -Math.log(shareWith(vocabulary, term) * 0.99 + 0.5 / (vocabulary.sampled + 50));
}
