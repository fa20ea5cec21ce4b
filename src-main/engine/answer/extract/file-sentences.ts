import type { SearchResult } from "../../../../src-shared/contract/search.ts";
import { pacedMap } from "../../support/paced.ts";
import { terms } from "../../text/terms.ts";
import { isRow, readable } from "../rows.ts";
import type { Said } from "../select/sentences.ts";
import { isLabel, quotableSentences } from "../source-sentences.ts";

/** A sentence, line or row of a file, with the label that stands before it. */
export interface FileSentence extends Said {
  /** Where its own words start in `text`, after any label. */
  bodyAt: number;
  /** As a model is shown it: under its heading, and a row with its columns. */
  shown: string;
  terms: ReadonlySet<string>;
}

const LONGEST_LABEL_WORDS = 6;

/** "12.3 Governing Law." and "Amount due:" say what the next sentence is, and nothing by themselves. */
function labelsNext(text: string, next: string): boolean {
  const bare = text.replace(/^\W*(?:\p{L}+ )?\d[\d.]*\)?\s/u, "");
  if (/\d|:./.test(bare) || isRow(text) || isRow(next) || bare.split(/\s+/).length > LONGEST_LABEL_WORDS) return false;
  const isTitled = !/(?:^| )\p{Ll}{5}/u.test(bare);
  return bare.endsWith(":") || (isTitled && bare.endsWith(".")) || (!/[.!?。]$/.test(bare) && /^\P{L}*\d/u.test(next));
}

function sentencesIn(passage: SearchResult): FileSentence[] {
  const all = quotableSentences(passage.text);
  const heading = passage.headings.findLast((each) => each !== passage.title);
  const sentences: FileSentence[] = [];
  for (let at = 0; at < all.length; at++) {
    const [first, next] = [all[at], all[at + 1]];
    if (!first || (isLabel(first.text, passage) && first.text !== passage.title)) continue;
    const body = next && labelsNext(first.text, next.text) ? next : first;
    if (body !== first) at++;
    const text = passage.text.slice(first.start, body.end);
    const shown = [heading, readable(text, passage.columns)].filter(Boolean).join(": ").replace(/\s+/g, " ");
    const place = { passage, start: first.start, end: body.end, bodyAt: body.start - first.start };
    sentences.push({ ...place, text, shown, terms: new Set(terms(shown)) });
  }
  return sentences;
}

/** In the order of the passages. */
export async function fileSentences(passages: readonly SearchResult[]): Promise<FileSentence[]> {
  return (await pacedMap(passages, sentencesIn)).flat();
}
