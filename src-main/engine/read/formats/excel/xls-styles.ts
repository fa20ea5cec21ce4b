import { CellStyles, type FontChanges } from "./cell-styles.ts";
import { RECORD, recordsOf } from "./xls-records.ts";

const [FONT, FORMAT, STRINGS, SHARED_STRING, NUMBERS] = [0x31, 0xe0, 0xfc, 0xfd, 0xbd];
/** A formula, a number in two ways, a string of its own in two ways, and a truth value. */
const CELLS = new Set([0x6, 0x203, 0x27e, 0x204, 0xd6, 0x205]);
const [WIDE, PHONETIC, RICH] = [1, 4, 8];
/** No font has this number. */
const SKIPPED_FONT = 4;

/** By the number of their shared string. The table runs on through several records. */
function fontChangesIn(records: readonly Buffer[]): Map<number, FontChanges> {
  const [table, changes] = [Buffer.concat(records), new Map<number, FontChanges>()];
  let [at, record, recordEnd] = [8, 0, 0];
  for (let string = 0; at + 3 <= table.length; string++) {
    const flags = table.readUInt8(at + 2);
    let [left, width] = [table.readUInt16LE(at), 1 + (flags & WIDE)];
    at += 3;
    const runs = flags & RICH ? table.readUInt16LE(at) : 0;
    if (flags & RICH) at += 2;
    const phonetic = flags & PHONETIC ? table.readUInt32LE(at) : 0;
    if (flags & PHONETIC) at += 4;
    while (left > 0 && at < table.length) {
      while (recordEnd < at) recordEnd += records[record++]?.length ?? table.length;
      // Letters that go on in the next record say anew how wide they are.
      if (at === recordEnd) width = 1 + (table.readUInt8(at++) & WIDE);
      else {
        const taken = Math.min(left, Math.ceil((recordEnd - at) / width));
        at += taken * width;
        left -= taken;
      }
    }
    if (runs > 0) changes.set(string, table.subarray(at, at + 4 * runs));
    at += 4 * runs + phonetic;
  }
  return changes;
}

function fontNameIn(font: Buffer): string {
  const width = 1 + ((font[15] ?? 0) & WIDE);
  return font.toString(width === 2 ? "utf16le" : "latin1", 16, 16 + width * (font[14] ?? 0));
}

export function xlsStyles(workbook: Buffer): CellStyles {
  const styles = new CellStyles();
  const strings: Buffer[] = [];
  let changes: Map<number, FontChanges> | undefined;
  let continued = 0;
  for (const { type, body, sheet } of recordsOf(workbook)) {
    if (type !== RECORD.more) continued = type;
    if (continued === STRINGS) strings.push(body);
    if (body.length < 8) continue;
    if (sheet < 0) {
      if (type === FONT && styles.addFont(body.readUInt16LE(2), body[8] ?? 0, fontNameIn(body)) === SKIPPED_FONT)
        styles.addFont(0, 0);
      if (type === FORMAT) styles.addFormat(body.readUInt16LE(0));
      continue;
    }
    if (!changes && !styles.hasStyledFont) break;
    changes ??= fontChangesIn(strings);
    const [row, column, format] = [body.readUInt16LE(0), body.readUInt16LE(2), body.readUInt16LE(4)];
    if (CELLS.has(type)) styles.addCell([sheet, row, column], format);
    if (type === SHARED_STRING) styles.addCell([sheet, row, column], format, changes.get(body.readUInt32LE(6)));
    for (let next = 0; type === NUMBERS && 10 + 6 * next <= body.length; next++)
      styles.addCell([sheet, row, column + next], body.readUInt16LE(4 + 6 * next));
  }
  return styles;
}
