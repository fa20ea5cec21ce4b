import { numberedAsMeant } from "../../../../../src-shared/describe-place.ts";
import type { Block } from "../../../../../src-shared/document.ts";
import { blockOffsets } from "../../../../../src-shared/document-text.ts";
import type { Range } from "../../../text/ranges.ts";
import { terms } from "../../../text/terms.ts";

/** A part of a file as a person names it. */
export type Part = { name: string } & (
  | { by: "page" | "row" | "slide"; from: number; to: number }
  | { by: "number"; from: string; to: string }
  | { by: "caption"; number: string }
  | { by: "heading" }
);

/** The first block and the one after the last. */
type Blocks = [number, number];

const NUMBERING =
  /^(?:(?:section|clause|article|chapter|part|§)\s*(\d+(?:\.\d+)*|[IVXL]+)|(\d{1,3}(?:\.\d{1,3})*)|([IVXL]+)(?=[.:)]))[.:)]?(?:\s|$)/i;
const CAPTION = /^(figure|fig\.?|table) ?(\d+(?:\.\d+)*|[IVXL]+)(?:[.:]? ?[–—-]|[.:](?!\d)| (?=\p{Lu})|$)/iu;
const ROMAN: Record<string, number> = { i: 1, v: 5, x: 10, l: 50 };

function numbersIn(label: string): number[] {
  if (/^\d/.test(label))
    return label
      .replace(/(?:\.0)+$/, "")
      .split(".")
      .map(Number);
  const values = [...label.toLowerCase()].map((letter) => ROMAN[letter] ?? 0);
  return [values.reduce((total, value, at) => total + (value < (values[at + 1] ?? 0) ? -value : value), 0)];
}

/** [3, 1] for "3.1 Fees". */
function numberOf({ kind, text }: Block): number[] | undefined {
  const label = kind === "row" || kind === "code" ? undefined : NUMBERING.exec(text)?.slice(1).find(Boolean);
  return label === undefined ? undefined : numbersIn(label);
}

/** Whether a number is one that can come right after a section: 3.2 or 4 after 3.1. */
function succeeds(number: readonly number[], section: readonly number[]): boolean {
  const differs = section.findIndex((value, at) => number[at] !== value);
  return differs >= 0 && number[differs] === (section[differs] ?? 0) + 1;
}

function endOfSection(blocks: readonly Block[], first: number): number {
  const opener = blocks[first];
  const own = opener && numberOf(opener);
  const isHeading = opener?.kind === "heading";
  const isNext = (block: Block): boolean => {
    const number = numberOf(block);
    return !!own && !!number && succeeds(number, own) && (block.kind === "heading" || !isHeading);
  };
  const isPeer = (block: Block): boolean => {
    const isInside = own?.every((value, at) => numberOf(block)?.[at] === value);
    return block.kind === "heading" && !isInside && (!isHeading || (block.level ?? 1) <= (opener.level ?? 1));
  };
  const firstAfter = (test: (block: Block) => boolean): number => {
    const found = blocks.findIndex((block, at) => at > first && test(block));
    return found < 0 ? blocks.length : found;
  };
  // Levels are often guessed from the type, so the next number counts for more than a heading does.
  const next = firstAfter(isNext);
  return isHeading && next < blocks.length ? next : Math.min(next, firstAfter(isPeer));
}

function numbered(blocks: readonly Block[], label: string): Blocks | undefined {
  const wanted = numbersIn(label).join();
  const starts = blocks.flatMap((block, at) => (numberOf(block)?.join() === wanted ? [at] : []));
  const headings = starts.filter((at) => blocks[at]?.kind === "heading");
  const spans = (headings.length > 0 ? headings : starts.slice(0, 20)).map(
    (at): Blocks => [at, endOfSection(blocks, at)],
  );
  // A line of the contents has the number too, and nothing under it.
  const hasBody = ([first, end]: Blocks): boolean => end - first > 1 || /[.;:]\s*$/.test(blocks[first]?.text ?? "");
  return spans.find(hasBody) ?? spans[0];
}

function headed(blocks: readonly Block[], name: string): Blocks | undefined {
  const wanted = terms(name);
  const fits = blocks.flatMap(({ kind, text }, at) => {
    const own = kind === "heading" ? terms(text) : [];
    return wanted.length > 0 && wanted.every((term) => own.includes(term)) ? [{ at, length: own.length }] : [];
  });
  const [best] = fits.sort((a, b) => a.length - b.length);
  return best && [best.at, endOfSection(blocks, best.at)];
}

/** A figure's or a table's caption, with the rows that it stands over or under. */
function captioned(blocks: readonly Block[], noun: string, number: string): Blocks[] {
  const at = blocks.findIndex(({ text }) => {
    const [, said = "", label] = CAPTION.exec(text) ?? [];
    return said.toLowerCase().startsWith(noun) && label === number;
  });
  if (at < 0) return [];
  let [first, end] = [at, at + 1];
  while (noun === "tab" && blocks[end]?.kind === "row") end++;
  while (noun === "tab" && end === at + 1 && blocks[first - 1]?.kind === "row") first--;
  return [[first, end]];
}

function blocksOf(blocks: readonly Block[], part: Part): Blocks[] {
  if (part.by === "heading") return [headed(blocks, part.name)].filter((span) => span !== undefined);
  if (part.by === "caption") return captioned(blocks, part.name.slice(0, 3), part.number);
  if (part.by === "number") {
    const [first, last] = [numbered(blocks, part.from), numbered(blocks, part.to)];
    return first ? [[first[0], Math.max(first[1], last?.[1] ?? 0)]] : [];
  }
  // Each sheet of a workbook has its own row 40.
  const spans: Blocks[] = [];
  (part.by === "page" ? numberedAsMeant(blocks, part.from) : blocks).forEach((block, at) => {
    const place = block[part.by];
    if (place === undefined || place < part.from || place > part.to) return;
    const last = spans.at(-1);
    if (last?.[1] === at) last[1]++;
    else spans.push([at, at + 1]);
  });
  return spans;
}

/** Where a part lies in a document's text. Nowhere, if it has no such part. */
export function locatePart(blocks: readonly Block[], part: Part): Range[] {
  const offsets = blockOffsets(blocks);
  return blocksOf(blocks, part).map(([first, end]) => ({
    start: offsets[first] ?? 0,
    end: (offsets[end - 1] ?? 0) + (blocks[end - 1]?.text.length ?? 0),
  }));
}
