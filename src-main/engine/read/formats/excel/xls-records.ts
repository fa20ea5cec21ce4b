export const RECORD = { start: 0x809, sheet: 0x85, more: 0x3c };
const EXCEL_97 = 0x600;

export interface XlsRecord {
  type: number;
  body: Buffer;
  /** The place of its sheet among the workbook's. -1 before the first. */
  sheet: number;
}

/** Before it, text was kept in other ways. */
export function isExcel97(workbook: Buffer): boolean {
  return workbook.length >= 6 && workbook.readUInt16LE(4) === EXCEL_97;
}

/** The records of an XLS file's workbook stream, after Microsoft's [MS-XLS], for what SheetJS passes over. */
export function* recordsOf(workbook: Buffer): Generator<XlsRecord> {
  const sheetsByStart = new Map<number, number>();
  let sheet = -1;
  for (let at = 0; at + 4 <= workbook.length; at += 4 + workbook.readUInt16LE(at + 2)) {
    const [type, body] = [workbook.readUInt16LE(at), workbook.subarray(at + 4, at + 4 + workbook.readUInt16LE(at + 2))];
    if (type === RECORD.sheet && body.length >= 4) sheetsByStart.set(body.readUInt32LE(0), sheetsByStart.size);
    if (type === RECORD.start) sheet = sheetsByStart.get(at) ?? sheet;
    yield { type, body, sheet };
  }
}
