import type { Citation, Sentence } from "../../src-shared/contract/answer.ts";
import { describePlace } from "../../src-shared/describe-place.ts";
import { caveatOn, FAULT_NAMES, faultOf } from "../../src-shared/describe-verdict.ts";
import { fileName } from "../ui/format.ts";
import { stretchKey } from "../viewer/viewing.ts";

/** An answer's citations, each once, in the order of their numbers. */
export function notesOf(sentences: Sentence[]): Citation[] {
  const cited = sentences.flatMap(({ citations }) => citations);
  return [...new Map(cited.map((citation) => [stretchKey(citation), citation])).values()];
}

/** The indexes, among the notes, of those that a sentence cites. */
export function notesFor({ citations }: Sentence, notes: Citation[]): number[] {
  const keys = new Set(citations.map(stretchKey));
  return notes.flatMap((note, index) => (keys.has(stretchKey(note)) ? [index] : []));
}

/** "lease.pdf, p. 3". */
export function describeSource(citation: Citation): string {
  return [fileName(citation.path), describePlace(citation)].filter(Boolean).join(", ");
}

/** The answer as it is copied: with its numbers, its warnings and the list of its sources. */
export function withCitations(text: string, sentences: Sentence[], notes: Citation[]): string {
  let marked = "";
  let from = 0;
  for (const sentence of sentences) {
    const numbers = notesFor(sentence, notes).map((index) => `[${index + 1}]`);
    const fault = faultOf(sentence);
    const caveat = fault ? FAULT_NAMES[fault].toLowerCase() : caveatOn(sentence);
    const marks = numbers.join("") + (caveat ? `[${caveat}]` : "");
    // A mark after a table row's last bar would start a cell that no table shows.
    const end = sentence.start + text.slice(sentence.start, sentence.end).replace(/\s*\|\s*$/, "").length;
    marked += text.slice(from, end) + (marks && ` ${marks}`);
    from = end;
  }
  const list = notes.map((note, index) => `[${index + 1}] ${describeSource(note)}: “${note.quote}”`);
  return [marked + text.slice(from), list.join("\n")].filter(Boolean).join("\n\n");
}
