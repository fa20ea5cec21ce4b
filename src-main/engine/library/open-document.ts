import type { Heading, PlacedBlock } from "../../../src-shared/contract/documents.ts";
import type { Document } from "../../../src-shared/document.ts";
import { blockOffsets } from "../../../src-shared/document-text.ts";
import { MOST_MATCHES } from "../../../src-shared/find-limits.ts";
import { sum } from "../support/lists.ts";
import { type Sought, TextFinder, type TextMatch } from "./find-text.ts";
import type { Head, Part } from "./store/parted-document.ts";

const MOST_HEADINGS = 2000;

/** A stored document as the viewer reads it. */
export interface OpenDocument {
  head: Head;
  blockCount: number;
  blocks(offset: number, limit: number, pages?: readonly number[]): Promise<{ blocks: PlacedBlock[]; total: number }>;
  headings(): Heading[];
  times(): number[];
  find(sought: Sought, signal: AbortSignal): Promise<{ matches: TextMatch[]; total: number }>;
}

export function openWhole({ blocks: all, ...head }: Document): OpenDocument {
  const offsets = blockOffsets(all);
  const finder = new TextFinder(all, offsets);
  return {
    head,
    blockCount: all.length,
    find: (...query) => finder.find(...query),
    times: () => all.map(({ time = 0 }) => time),
    headings: () =>
      all
        .flatMap(({ kind, text, level = 1, page }, block) =>
          kind === "heading" ? { text: text.slice(0, 200), level, block, page } : [],
        )
        .slice(0, MOST_HEADINGS),
    async blocks(offset, limit, pages) {
      const wanted = pages && new Set(pages);
      const blocks = [];
      let total = 0;
      for (const [index, block] of all.entries()) {
        if (wanted && !wanted.has(block.page ?? block.slide ?? 0)) continue;
        if (total++ >= offset && blocks.length < limit) blocks.push({ ...block, index, start: offsets[index] ?? 0 });
      }
      return { blocks, total };
    },
  };
}

/** It holds one part at a time. A mailbox has no pages, and too many headings to list. */
export function openInParts(head: Head, parts: readonly Part[]): OpenDocument {
  const blockCount = sum(parts, ({ blocks }) => blocks);
  const open = async (part: Part): Promise<OpenDocument> => openWhole({ ...head, blocks: await part.read() });
  return {
    head,
    blockCount,
    async blocks(offset, limit, pages) {
      if (pages) return { blocks: [], total: 0 };
      const blocks: PlacedBlock[] = [];
      for (const part of parts.filter(
        ({ firstBlock, blocks }) => firstBlock < offset + limit && offset < firstBlock + blocks,
      )) {
        const own = await (await open(part)).blocks(Math.max(0, offset - part.firstBlock), limit - blocks.length);
        blocks.push(
          ...own.blocks.map((block) => ({
            ...block,
            index: block.index + part.firstBlock,
            start: block.start + part.start,
          })),
        );
      }
      return { blocks, total: blockCount };
    },
    headings: () => [],
    times: () => [],
    async find({ text, near, skip = 0 }, signal) {
      const matches: TextMatch[] = [];
      let total = 0;
      let nearest: TextMatch | undefined;
      for (const part of parts) {
        signal.throwIfAborted();
        const found = await (await open(part)).find(
          { text, near: near === undefined ? undefined : near - part.start, skip: Math.max(0, skip - total) },
          signal,
        );
        const own = found.matches.map(({ start, end, block }) => ({
          start: start + part.start,
          end: end + part.start,
          block: block + part.firstBlock,
        }));
        const isNearer =
          near !== undefined && own[0] && (!nearest || Math.abs(own[0].start - near) < Math.abs(nearest.start - near));
        if (isNearer) nearest = own[0];
        matches.push(...own.sort((a, b) => a.start - b.start).slice(0, MOST_MATCHES - matches.length));
        total += found.total;
      }
      return { matches: nearest ? [nearest, ...matches.filter((match) => match !== nearest)] : matches, total };
    },
  };
}
