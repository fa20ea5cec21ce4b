import type { FoundPassage } from "../../search/types.ts";
import { pacedMap } from "../../support/paced.ts";
import { terms } from "../../text/terms.ts";
import type { WithRows } from "../rows.ts";
import type { Said } from "../select/sentences.ts";
import { asStatement, isLabel, type Quotable, quotableSentences } from "../source-sentences.ts";
import { valuesIn, type WrittenValue } from "./values.ts";
import type { Shape } from "./wanted.ts";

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
  passage: FoundPassage;
  quotable: Quotable[];
}

const LONGEST_LABEL = 50;
const LONGEST_LABEL_WORDS = 6;
const SENTENCES_UNDER_A_HEADING = 2;
/** Between two passages that follow one another, in characters. */
const LONGEST_GAP = 4;
const LABELLED = /^([^:]{1,50}): ([^:]+?)\.?$/;

/** "12.3 Governing Law." and "Amount due:" say what the next sentence is, and nothing by themselves. */
function labelsNext({ text, cells }: Quotable, next?: Quotable): boolean {
  const bare = text.replace(/^\W*(?:\p{L}+ )?\d[\d.]*\)?\s/u, "");
  if (/\d|:./.test(bare) || cells || next?.cells || bare.split(/\s+/).length > LONGEST_LABEL_WORDS) return false;
  const isTitled = !/(?:^| )\p{Ll}{5}/u.test(bare);
  return (
    bare.endsWith(":") ||
    (isTitled && bare.endsWith(".")) ||
    (!/[.!?。]$/.test(bare) && /^\P{L}*\d/u.test(next?.text ?? ""))
  );
}

/** A form's line, as its two halves: "Total: £12", or a row of two cells. */
export function labelOf({
  body,
  cells = [],
}: Pick<FileSentence, "body" | "cells">): { label: string; value: string } | undefined {
  const [first, second, third] = cells;
  if (first && second && !third && !first.name && first.text.length <= LONGEST_LABEL)
    return { label: first.text.replace(/:$/, ""), value: second.text.replace(/\.$/, "") };
  const [, label, value] = LABELLED.exec(body) ?? [];
  return label && value ? { label, value } : undefined;
}

/** A period may lack its unit only on a form, as in "Notice (days): 30". Elsewhere such a number is a clause's. */
export function valuesOf(sentence: FileSentence, shape: Shape): WrittenValue[] {
  const isBare = shape === "period" && /^\d+$/.test(labelOf(sentence)?.value ?? "");
  return isBare ? valuesIn(sentence.body, "number").slice(-1) : valuesIn(sentence.body, shape);
}

/** "12.3 Governing Law.", where the end of one passage parts it from its text in the next. */
function labelBetween(before: SplitPassage, after: SplitPassage | undefined): string | undefined {
  if (!after || Math.abs(after.passage.start - before.passage.end) > LONGEST_GAP) return undefined;
  const last = before.quotable.at(-1);
  return last && /^\d[\d.]*\s.*\.$/.test(last.text) && labelsNext(last) ? last.text : undefined;
}

/** On a scan, the row that is taken for a table's head often holds the bill's date or total. */
function statesValue({ text, cells }: Quotable): boolean {
  return cells !== undefined && (valuesIn(text, "date").length > 0 || valuesIn(text, "amount").length > 0);
}

function sentencesIn(
  { passage, quotable }: SplitPassage,
  labels: { opening?: string; closing?: string },
): FileSentence[] {
  const all = quotable.slice(0, labels.closing ? -1 : undefined);
  const sentences: FileSentence[] = [];
  let heading = { text: labels.opening ?? "", reach: 1 };
  for (let at = 0; at < all.length; at++) {
    const [first, next] = [all[at], all[at + 1]];
    if (!first) continue;
    if (isLabel(first, passage.headings) && !statesValue(first) && passage.start + first.start > 0) {
      heading = { text: first.cells ? "" : first.text, reach: SENTENCES_UNDER_A_HEADING };
      continue;
    }
    const last = next && labelsNext(first, next) ? next : first;
    if (last !== first) at++;
    const text = passage.text.slice(first.start, last.end);
    const body = asStatement({ ...first, text }).replace(/\s+/g, " ");
    const shown = [heading.reach-- > 0 && heading.text, body].filter(Boolean).join(": ");
    const place = { passage, start: first.start, end: last.end, ownWordsAt: last.start - first.start };
    sentences.push({ ...place, text, cells: first.cells, body, shown, terms: new Set(terms(shown)) });
  }
  return sentences;
}

/** A table of two columns is mostly a form, whose first row is as much a fact as the others. */
function asForms({ text, rows }: FoundPassage): WithRows {
  return { text, rows: rows?.map((row) => (row.columns.length === 2 ? { ...row, columns: [] } : row)) };
}

/** In the order of the passages. */
export async function fileSentences(passages: readonly FoundPassage[]): Promise<FileSentence[]> {
  const split = await pacedMap(passages, (passage) => ({ passage, quotable: quotableSentences(asForms(passage)) }));
  const labels = split.map((passage, at) => labelBetween(passage, split[at + 1]));
  const each = await pacedMap(split, (passage, at) =>
    sentencesIn(passage, { opening: labels[at - 1], closing: labels[at] }),
  );
  return each.flat();
}
