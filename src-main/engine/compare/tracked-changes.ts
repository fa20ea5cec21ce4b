import { DeletedTextRun, Document, InsertedTextRun, Packer, Paragraph, type ParagraphChild, TextRun } from "docx";
import type { Block } from "../../../src-shared/document.ts";
import { xmlText } from "../support/xml-text.ts";
import type { Alignment } from "./align.ts";
import { paragraphStart } from "./rows.ts";
import type { Side } from "./tokens.ts";

/** A stretch of the later text, or of the earlier one if it is deleted. */
interface Piece {
  state: "kept" | "deleted" | "inserted";
  start: number;
  end: number;
}

const HEADINGS = ["Heading1", "Heading2", "Heading3", "Heading4", "Heading5", "Heading6"] as const;

function piecesOf({ sides, kept, edits }: Alignment): Piece[] {
  const [before, after] = sides;
  // The last paragraph has its mark too.
  const [oldText, newText] = [`${before.text}\n`, `${after.text}\n`];
  const [oldEdited, newEdited] = sides.map(({ tokens }, side) => {
    const edited = new Uint8Array(tokens.length);
    for (const { spans } of edits) edited.fill(1, spans[side]?.from, spans[side]?.to);
    return edited;
  });
  const pieces: Piece[] = [];
  let [oldAt, newAt, written] = [0, 0, 0];
  for (const run of [...kept, { before: before.tokens.length, after: after.tokens.length, length: 0 }]) {
    if (oldEdited?.subarray(oldAt, run.before).includes(1) || newEdited?.subarray(newAt, run.after).includes(1)) {
      let [oldStart, newStart] = [before.tokens[oldAt - 1]?.end ?? 0, after.tokens[newAt - 1]?.end ?? 0];
      let [oldEnd, newEnd] = [paragraphStart(run.before, before), paragraphStart(run.after, after)];
      if (oldEnd === undefined || newEnd === undefined)
        [oldEnd, newEnd] = [
          before.tokens[run.before]?.start ?? oldText.length,
          after.tokens[run.after]?.start ?? newText.length,
        ];
      const isSameGap = (old: number, now: number): boolean =>
        oldText[old] === newText[now] && /\s/.test(oldText[old] ?? "");
      while (oldStart < oldEnd && newStart < newEnd && isSameGap(oldStart, newStart))
        [oldStart, newStart] = [oldStart + 1, newStart + 1];
      while (oldStart < oldEnd && newStart < newEnd && isSameGap(oldEnd - 1, newEnd - 1))
        [oldEnd, newEnd] = [oldEnd - 1, newEnd - 1];
      pieces.push(
        { state: "kept", start: written, end: newStart },
        { state: "deleted", start: oldStart, end: oldEnd },
        { state: "inserted", start: newStart, end: newEnd },
      );
      written = newEnd;
    }
    [oldAt, newAt] = [run.before + run.length, run.after + run.length];
  }
  return [...pieces, { state: "kept", start: written, end: newText.length }];
}

/** By the offset of their last character's end. */
function blocksByEnd({ document, offsets }: Side): Map<number, Block> {
  return new Map(document.blocks.map((block, at) => [(offsets[at] ?? 0) + block.text.length, block]));
}

/** The later text as a Word file. Rejecting all of its tracked changes gives the earlier wording. */
export function trackedChanges(alignment: Alignment): Promise<string> {
  const [before, after] = alignment.sides;
  const [oldBlocks, newBlocks] = [blocksByEnd(before), blocksByEnd(after)];
  const date = new Date().toISOString().replace(/\.\d+/, "");
  let revisions = 0;
  const revision = (): { id: number; author: string; date: string } => ({ id: ++revisions, author: "Footnote", date });
  const paragraphs: Paragraph[] = [];
  let children: ParagraphChild[] = [];
  for (const { state, start, end } of piecesOf(alignment)) {
    const [side, blocks] = state === "deleted" ? [before, oldBlocks] : [after, newBlocks];
    const lines = `${side.text.slice(start, end)}${start < end && end > side.text.length ? "\n" : ""}`.split("\n");
    let offset = start;
    for (const [at, line] of lines.entries()) {
      const text = xmlText(line);
      if (text && state === "kept") children.push(new TextRun(text));
      else if (text)
        children.push(new (state === "deleted" ? DeletedTextRun : InsertedTextRun)({ text, ...revision() }));
      if (at === lines.length - 1) break;
      const { kind, level = 1 } = blocks.get(offset + line.length) ?? {};
      const run = state === "kept" ? undefined : { [state === "deleted" ? "deletion" : "insertion"]: revision() };
      const heading = kind === "heading" ? (HEADINGS[level - 1] ?? "Heading6") : undefined;
      paragraphs.push(new Paragraph({ children, heading, run }));
      children = [];
      offset += line.length + 1;
    }
  }
  return Packer.toBase64String(
    new Document({
      creator: "Footnote",
      features: { trackRevisions: true },
      styles: { default: { document: { run: { font: "Calibri", size: 22 }, paragraph: { spacing: { after: 120 } } } } },
      sections: [{ children: paragraphs }],
    }),
  );
}
