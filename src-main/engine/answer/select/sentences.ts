import type { FoundPassage } from "../../search/types.ts";
import { overlaps } from "../../text/ranges.ts";
import type { Excerpt } from "../excerpt.ts";
import { isLabel, pointsBack, type Quotable, quotableSentences } from "../source-sentences.ts";

export interface Said extends Excerpt, Quotable {}

/** A sentence or row of a passage, with what it needs in order to be understood. */
export interface PassageSentence extends Said {
  /** The sentence before it, where it leans on that one: "It was sold in 1990." For a part of a long row: the first part. */
  lead?: Said;
  /** For a row: the sentence that its table follows. */
  caption?: Said;
}

const LONGEST_CAPTION = 200;

/** A drop capital, a clause's number, or a reference in brackets. */
function isScrap(text: string): boolean {
  return (
    /^[([][^()[\]]{0,40}(?:\(\w{1,4}\)){0,3}[)\]]\W*$|^\W*(?:\p{Script=Latin}|\d[\d.]*[.)])?\W*$/u.test(text) &&
    !/[^\0-\u024f\p{P}\s]/u.test(text)
  );
}

/** A passage's sentences and rows in order, without its headings and scraps, unless it has nothing else. */
export function sentencesOf(passage: FoundPassage): PassageSentence[] {
  const all = quotableSentences(passage).map((sentence): Said => ({ ...sentence, passage }));
  const body = all.filter((sentence) => !isLabel(sentence, passage.headings) && !isScrap(sentence.text));
  let prose: Said | undefined;
  return (body.length > 0 ? body : all).map((sentence, at, kept) => {
    const { cells, rowLabel } = sentence;
    if (cells) return { ...sentence, caption: prose, lead: rowLabel && kept.find((each) => overlaps(each, rowLabel)) };
    prose = sentence.text.length <= LONGEST_CAPTION ? sentence : undefined;
    const before = kept[at - 1];
    return { ...sentence, lead: before && pointsBack(sentence, before, passage.text) ? before : undefined };
  });
}
