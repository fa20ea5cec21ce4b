import type { Passage } from "../library/passages/types.ts";
import { type Sentence, splitSentences } from "../text/sentences.ts";

const LONGEST = 600;

function cutLong({ start, text }: Sentence): Sentence[] {
  const pieces: Sentence[] = [];
  for (let from = 0; from < text.length; ) {
    let piece = text.slice(from, from + LONGEST);
    if (from + LONGEST < text.length) {
      const cut = [/^.{200,}[;:；]/su, /^.{200,}[,，、]\s/su, /^.{200,}\s/su].map((ending) => ending.exec(piece)?.[0]);
      piece = cut.find(Boolean) ?? piece.replace(/[\ud800-\udbff]$/, "");
    }
    const trimmed = piece.trim();
    const at = start + from + piece.length - piece.trimStart().length;
    if (trimmed) pieces.push({ start: at, end: at + trimmed.length, text: trimmed });
    from += piece.length;
  }
  return pieces;
}

/** The stretches of a source that can be quoted: its sentences and rows, with endless ones cut at a clause. */
export function quotableSentences(text: string): Sentence[] {
  return splitSentences(text).flatMap(cutLong);
}

/** Whether a sentence is only one of its passage's headings, or its table's head. */
export function isLabel(sentence: string, { headings, columns }: Pick<Passage, "headings" | "columns">): boolean {
  return headings.includes(sentence) || sentence === columns?.filter(Boolean).join(" | ");
}
