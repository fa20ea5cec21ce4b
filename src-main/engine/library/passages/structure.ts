import type { Block, MailHeaders } from "../../../../src-shared/document.ts";
import type { Range } from "../../text/ranges.ts";
import { mendRows } from "./table-rows.ts";
import type { Passage, Structure } from "./types.ts";

/** Every passage of a message repeats its headers, and a circular has hundreds of recipients. */
const LONGEST_HEADER = 300;

function isWithin({ message, part = "" }: Block, opening: Block): boolean {
  return message === opening.message && (!opening.part || `${part}, `.startsWith(`${opening.part}, `));
}

/** For each block, the headers of the innermost message that it is part of, or attached to. Quoted words have their writer's. */
export function mailByBlock(blocks: readonly Block[]): (MailHeaders | undefined)[] {
  if (!blocks.some(({ mail }) => mail)) return [];
  let open: { opening: Block; headers: MailHeaders }[] = [];
  return blocks.map((block) => {
    open = open.filter((each) => isWithin(block, each.opening));
    if (block.writer) return { subject: open.at(-1)?.headers.subject, ...block.writer };
    if (block.mail) {
      const clipped = Object.entries(block.mail).map(([name, value]) => [name, value?.slice(0, LONGEST_HEADER)]);
      open.push({ opening: block, headers: Object.fromEntries(clipped) });
    }
    return open.at(-1)?.headers;
  });
}

export function isSameWriter(a: MailHeaders | undefined, b: MailHeaders | undefined): boolean {
  return a?.from === b?.from && a?.date === b?.date;
}

/** A passage's structure for a text that starts at `start` in its document. */
export function structureFrom(start: number, passage: Passage): Structure {
  const { rows, mail, headerLine } = passage;
  const by = passage.start - start;
  const move = <Moved extends Range>(range: Moved): Moved => ({
    ...range,
    start: range.start + by,
    end: range.end + by,
  });
  return {
    ...(rows && { rows: rows.map((row) => ({ ...move(row), cells: row.cells.map(move) })) }),
    ...(mail && { mail }),
    ...(headerLine && { headerLine: move(headerLine) }),
  };
}

/** The structure of consecutive passages as one. */
export function joinStructures(passages: readonly Passage[]): Structure {
  const parts = passages.map((passage) => structureFrom(passages[0]?.start ?? 0, passage));
  const rows = mendRows(parts.flatMap((part) => part.rows ?? []));
  return Object.assign({}, ...parts, rows.length > 0 && { rows });
}

/** A passage as callers get it, and as chats keep it. */
export function withoutStructure<Shown>(passage: Shown & Structure): Omit<Shown, keyof Structure> {
  const { rows: _rows, mail: _mail, headerLine: _headerLine, ...shown } = passage;
  return shown as Omit<Shown, keyof Structure>;
}
