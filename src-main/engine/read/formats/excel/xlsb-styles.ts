import type { Zip } from "../../base/zip.ts";
import { Relationships } from "../../office/relationships.ts";
import { CellStyles, type FontChanges } from "./cell-styles.ts";

const TYPE = { row: 0, sharedString: 19, font: 43, format: 47, richCell: 62, sheet: 156, cellFormats: 617 };
/** Cells have the types from 1 to `last`. Those up to `lastShort` leave out their column, which is the next one. */
const CELL = { shared: 7, last: 11, shortShared: 18, lastShort: 18 };
const RICH = 1;
/** Where it begins in a font's record, which it ends. */
const FONT_NAME = 25;

/** After Microsoft's [MS-XLSB]. A record's type and size take seven bits of each byte. */
function* recordsIn(zip: Zip, name: string | undefined): Generator<{ type: number; body: Buffer }> {
  const part = name && zip.has(name) ? zip.read(name) : Buffer.alloc(0);
  let at = 0;
  function number(): number {
    let value = 0;
    for (let shift = 0, byte = 128; byte >= 128 && shift < 28; shift += 7) {
      byte = part[at++] ?? 0;
      value |= (byte & 127) << shift;
    }
    return value;
  }
  while (at < part.length) {
    const [type, size] = [number(), number()];
    yield { type, body: part.subarray(at, at + size) };
    at += size;
  }
}

function fontChangesOf(string: Buffer): FontChanges | undefined {
  if (!(string.readUInt8(0) & RICH)) return undefined;
  const at = 5 + 2 * string.readUInt32LE(1);
  return string.subarray(at + 4, at + 4 + 4 * string.readUInt32LE(at));
}

export async function xlsbStyles(zip: Zip, main: string): Promise<CellStyles> {
  const [styles, links] = [new CellStyles(), await Relationships.of(zip, main)];
  let isForCells = false;
  for (const { type, body } of recordsIn(zip, links.targets("styles")[0])) {
    if (type === TYPE.font)
      styles.addFont(body.readUInt16LE(2), body.readUInt16LE(6), body.toString("utf16le", FONT_NAME));
    isForCells ||= type === TYPE.cellFormats;
    if (type === TYPE.format && isForCells) styles.addFormat(body.readUInt16LE(4));
  }
  if (!styles.hasStyledFont) return styles;

  const changes: (FontChanges | undefined)[] = [];
  for (const { type, body } of recordsIn(zip, links.targets("sharedStrings")[0]))
    if (type === TYPE.sharedString) changes.push(fontChangesOf(body));
  const sheets = [...recordsIn(zip, main)].filter(({ type }) => type === TYPE.sheet);
  for (const [sheet, { body: entry }] of sheets.entries()) {
    const part = links.target(entry.toString("utf16le", 12, 12 + 2 * entry.readUInt32LE(8)));
    let [row, column] = [0, -1];
    for (const { type, body } of recordsIn(zip, part)) {
      if (type === TYPE.row) [row, column] = [body.readUInt32LE(0), -1];
      if (type === TYPE.row || (type > CELL.lastShort && type !== TYPE.richCell)) continue;
      const isShort = type > CELL.last && type <= CELL.lastShort;
      column = isShort ? column + 1 : body.readUInt32LE(0);
      const cell = body.subarray(isShort ? 0 : 4);
      const shared = type === CELL.shared || type === CELL.shortShared ? changes[cell.readUInt32LE(4)] : undefined;
      const own = type === TYPE.richCell ? fontChangesOf(cell.subarray(4)) : undefined;
      styles.addCell([sheet, row, column], cell.readUIntLE(0, 3), shared ?? own);
    }
  }
  return styles;
}
