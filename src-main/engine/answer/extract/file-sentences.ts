import type { SearchResult } from "../../../../src-shared/contract/search.ts";
import { pacedMap } from "../../support/paced.ts";
import type { Sentence } from "../../text/sentences.ts";
import { terms } from "../../text/terms.ts";
import { isRow, readable } from "../rows.ts";
import type { Said } from "../select/sentences.ts";
import { isLabel, quotableSentences } from "../source-sentences.ts";

/** A sentence, line or row of a file, with the label that stands before it. */
export interface FileSentence extends Said {
  /** Where its own words start in `text`, after any label. */
  ownWordsAt: number;
  /** On one line, and a row with its columns. */
  body: string;
  /** As a model is shown it: with the heading that it follows. */
  shown: string;
  terms: ReadonlySet<string>;
}

interface SplitPassage {
  passage: SearchResult;
  quotable: Sentence[];
}

const LONGEST_LABEL_WORDS = 6;
const SENTENCES_UNDER_A_HEADING = 2;
/** Between two passages that follow one another, in characters. */
const LONGEST_GAP = 4;
const LABELLED = /^([^:|]{1,50})(?::| \|) ([^:|]+?)\.?$/;

/** "12.3 Governing Law." and "Amount due:" say what the next sentence is, and nothing by themselves. */
function labelsNext(text: string, next: string): boolean {
  const bare = text.replace(/^\W*(?:\p{L}+ )?\d[\d.]*\)?\s/u, "");
  if (/\d|:./.test(bare) || isRow(text) || isRow(next) || bare.split(/\s+/).length > LONGEST_LABEL_WORDS) return false;
  const isTitled = !/(?:^| )\p{Ll}{5}/u.test(bare);
  return bare.endsWith(":") || (isTitled && bare.endsWith(".")) || (!/[.!?。]$/.test(bare) && /^\P{L}*\d/u.test(next));
}

/** A form's line, as its two halves: "Total: £12", or a row of two cells. */
export function labelOf({ body }: Pick<FileSentence, "body">): { label: string; value: string } | undefined {
  const [, label, value] = LABELLED.exec(body) ?? [];
  return label && value ? { label, value } : undefined;
}

/** "12.3 Governing Law.", where the end of one passage parts it from its text in the next. */
function labelBetween(before: SplitPassage, after: SplitPassage | undefined): string | undefined {
  if (!after || Math.abs(after.passage.start - before.passage.end) > LONGEST_GAP) return undefined;
  const last = before.quotable.at(-1)?.text ?? "";
  return /^\d[\d.]*\s.*\.$/.test(last) && labelsNext(last, "") ? last : undefined;
}

function sentencesIn(
  { passage, quotable }: SplitPassage,
  labels: { opening?: string; closing?: string },
): FileSentence[] {
  const all = quotable.slice(0, labels.closing ? -1 : undefined);
  // A table of two columns is mostly a form, whose first row is as much a fact as the others.
  const columns = passage.columns?.length === 2 ? undefined : passage.columns;
  const sentences: FileSentence[] = [];
  let heading = { text: labels.opening ?? "", reach: 1 };
  for (let at = 0; at < all.length; at++) {
    const [first, next] = [all[at], all[at + 1]];
    if (!first) continue;
    if (isLabel(first.text, { headings: passage.headings, columns }) && passage.start + first.start > 0) {
      heading = { text: isRow(first.text) ? "" : first.text, reach: SENTENCES_UNDER_A_HEADING };
      continue;
    }
    const last = next && labelsNext(first.text, next.text) ? next : first;
    if (last !== first) at++;
    const text = passage.text.slice(first.start, last.end);
    const body = readable(text, columns).replace(/\s+/g, " ");
    const shown = [heading.reach-- > 0 && heading.text, body].filter(Boolean).join(": ");
    const place = { passage, start: first.start, end: last.end, ownWordsAt: last.start - first.start };
    sentences.push({ ...place, text, body, shown, terms: new Set(terms(shown)) });
  }
  return sentences;
}

/** In the order of the passages. */
export async function fileSentences(passages: readonly SearchResult[]): Promise<FileSentence[]> {
  const split = await pacedMap(passages, (passage) => ({ passage, quotable: quotableSentences(passage.text) }));
  const labels = split.map((passage, at) => labelBetween(passage, split[at + 1]));
  const each = await pacedMap(split, (passage, at) =>
    sentencesIn(passage, { opening: labels[at - 1], closing: labels[at] }),
  );
  return each.flat();
}
