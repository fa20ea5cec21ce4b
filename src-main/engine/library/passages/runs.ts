import type { Block, Place } from "../../../../src-shared/document.ts";
import { blockOffsets } from "../../../../src-shared/document-text.ts";
import { type BlockPiece, fingerprint } from "./group.ts";
import { piecesOf } from "./pieces.ts";
import { isSameWriter } from "./structure.ts";
import type { CountTokens } from "./types.ts";

/** Blocks that may share a passage. Offsets are into the document's text. */
export interface Run {
  headings: string[];
  pieces: BlockPiece[];
}

interface Heading {
  level: number;
  text: string;
}

/** A paragraph with this share of a passage's tokens stands alone, so editing it touches no other. */
const STANDALONE_SHARE = 0.25;
/** Less than this is a label or a lead-in, and stays with what follows. */
const LEAD_IN_SHARE = 0.15;
const LONGEST_HEADING = 200;
/** Headings reach across pages, but not out of these. */
const SELF_CONTAINED = ["sheet", "slide", "message"] as const;

/** Whether `next` may go on in the passage of `first`. A passage has one writer. */
export function samePlace(first: Place & Pick<Block, "writer">, next: Place & Pick<Block, "writer">): boolean {
  return (
    first.page === next.page &&
    SELF_CONTAINED.every((key) => first[key] === next[key]) &&
    first.part === next.part &&
    isSameWriter(first.writer, next.writer)
  );
}

function boundaryRank(previous: Block | undefined, block: Block): number {
  if (previous?.kind === "heading") return 0;
  if (previous?.text.endsWith(":")) return 1;
  return previous?.kind === block.kind ? 2 : 3;
}

/** On a page, levels are guessed from the type, and headings that stand in a stack belong together. */
function extendTrail(trail: readonly Heading[], block: Block, previous: Block | undefined): Heading[] {
  const level = block.level ?? 1;
  const isStacked = previous?.kind === "heading" && block.page !== undefined && previous.page === block.page;
  const above = trail.filter((heading) => heading.level < level || (isStacked && heading === trail.at(-1)));
  const raised = above.map((heading) => ({ ...heading, level: Math.min(heading.level, level) }));
  return [...raised, { level, text: block.text.slice(0, LONGEST_HEADING) }];
}

function textsOf(trail: readonly Heading[]): string[] {
  return [...new Set(trail.map((heading) => heading.text))];
}

export function runsOf(blocks: readonly Block[], maxTokens: number, countTokens: CountTokens): Run[] {
  const offsets = blockOffsets(blocks);
  const runs: Run[] = [];
  let trail: Heading[] = [];
  let run: Run | undefined;
  let bodyTokens = 0;

  blocks.forEach((block, index) => {
    const previous = blocks[index - 1];
    const pieces = piecesOf(block.text, maxTokens, countTokens);
    const tokens = pieces.reduce((sum, piece) => sum + piece.tokens, 0);
    const isHeading = block.kind === "heading";
    const standsAlone = block.kind === "paragraph" && tokens >= maxTokens * STANDALONE_SHARE;
    const leavesTable = previous?.kind === "row" && block.kind === "row" && previous.table !== block.table;
    if (previous && SELF_CONTAINED.some((unit) => previous[unit] !== block[unit])) trail = [];
    if (
      !run ||
      (previous && !samePlace(previous, block)) ||
      (isHeading && bodyTokens > 0) ||
      ((standsAlone || leavesTable) && bodyTokens >= maxTokens * LEAD_IN_SHARE)
    ) {
      run = { headings: textsOf(trail), pieces: [] };
      runs.push(run);
      bodyTokens = 0;
    }
    if (isHeading) {
      trail = extendTrail(trail, block, previous);
      run.headings = textsOf(trail);
    } else bodyTokens += tokens;
    const offset = offsets[index] ?? 0;
    for (const { start, end, tokens } of pieces) {
      const rank =
        (start === pieces[0]?.start ? boundaryRank(previous, block) : 0) + fingerprint(block.text, start, end);
      run.pieces.push({ start: offset + start, end: offset + end, tokens, block: index, rank });
    }
    if (standsAlone) run = undefined;
  });
  return runs;
}
