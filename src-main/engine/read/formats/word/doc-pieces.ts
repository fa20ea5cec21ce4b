import { type Properties, propertiesIn } from "./doc-properties.ts";

const [EDITS, PIECES] = [1, 2];
const NARROW = 0x40000000;
/** A piece with one edit holds it itself, under a short code. These are the full codes of those that matter here. */
const FULL_CODES: Record<number, number> = {
  24: 0x2416,
  25: 0x2417,
  65: 0x800,
  87: 0x837,
  92: 0x83c,
  104: 0x2a48,
  115: 0x2a53,
};

/** A stretch of the text that lies together in the main stream. `start` and `end` count characters. */
export interface Piece {
  start: number;
  end: number;
  byte: number;
  width: 1 | 2;
  /** Formatting from a fast save, which appends changes and leaves the rest of the file as it was. */
  edits?: Properties;
}

export function piecesIn(part: Buffer): Piece[] {
  const lists: Properties[] = [];
  let at = 0;
  for (; part[at] === EDITS; at += 3 + part.readUInt16LE(at + 1))
    lists.push(propertiesIn(part.subarray(at + 3, at + 3 + part.readUInt16LE(at + 1))));
  if (part[at] !== PIECES) throw new Error("The table of pieces is missing.");
  const editsOf = (packed: number): Properties | undefined => {
    const code = FULL_CODES[(packed >> 1) & 127];
    return packed & 1 ? lists[packed >> 1] : code ? new Map([[code, packed >> 8]]) : undefined;
  };

  const table = part.subarray(at + 5, at + 5 + part.readUInt32LE(at + 1));
  const count = Math.floor((table.length - 4) / 12);
  return Array.from({ length: count }, (_, index) => {
    const [start, end] = [table.readUInt32LE(4 * index), table.readUInt32LE(4 * index + 4)];
    if (end < start) throw new Error("The pieces are out of order.");
    const entry = 4 * (count + 1) + 8 * index;
    const [place, edits] = [table.readUInt32LE(entry + 2), editsOf(table.readUInt16LE(entry + 6))];
    return {
      start,
      end,
      edits,
      ...(place & NARROW ? { byte: (place ^ NARROW) >>> 1, width: 1 } : { byte: place, width: 2 }),
    };
  });
}
