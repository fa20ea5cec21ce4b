const RECORD = { start: 0x809, sheet: 0x85, object: 0x5d, text: 0x1b6, more: 0x3c };
const [COMMENT, EXCEL_97] = [0x19, 0x600];

/** By the name of their sheet, the texts of the boxes and shapes in an XLS file's workbook stream. SheetJS passes over them. */
export function textBoxes(workbook: Buffer, sheetNames: readonly string[]): Map<string | undefined, string[]> {
  const boxes = new Map<string | undefined, string[]>();
  if (workbook.length < 6 || workbook.readUInt16LE(4) !== EXCEL_97) return boxes;
  const sheetStarts: number[] = [];
  let texts: string[] = [];
  let [isComment, awaited] = [false, 0];
  for (let at = 0; at + 4 <= workbook.length; at += 4 + workbook.readUInt16LE(at + 2)) {
    const [type, body] = [workbook.readUInt16LE(at), workbook.subarray(at + 4, at + 4 + workbook.readUInt16LE(at + 2))];
    if (type === RECORD.more && awaited > 0) {
      const text = body.toString(body[0] ? "utf16le" : "latin1", 1).slice(0, awaited);
      texts.push((texts.pop() ?? "") + text);
      awaited -= text.length;
      continue;
    }
    awaited = 0;
    if (type === RECORD.sheet && body.length >= 4) sheetStarts.push(body.readUInt32LE(0));
    if (type === RECORD.start && sheetStarts.includes(at)) {
      texts = [];
      boxes.set(sheetNames[sheetStarts.indexOf(at)], texts);
    }
    if (type === RECORD.object) isComment = body[4] === COMMENT;
    if (type === RECORD.text && body.length >= 12 && !isComment) {
      awaited = body.readUInt16LE(10);
      texts.push("");
    }
  }
  return boxes;
}
