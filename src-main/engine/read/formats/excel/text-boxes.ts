import { addTo } from "../../../support/lists.ts";
import { isExcel97, RECORD, recordsOf } from "./xls-records.ts";

const [OBJECT, TEXT, COMMENT] = [0x5d, 0x1b6, 0x19];

/** By the place of their sheet, the texts of the boxes and shapes in an XLS file's workbook stream. */
export function textBoxes(workbook: Buffer): Map<number, string[]> {
  const boxes = new Map<number, string[]>();
  if (!isExcel97(workbook)) return boxes;
  let [isComment, awaited] = [false, 0];
  for (const { type, body, sheet } of recordsOf(workbook)) {
    if (type === RECORD.more && awaited > 0) {
      const text = body.toString(body[0] ? "utf16le" : "latin1", 1).slice(0, awaited);
      addTo(boxes, sheet, (boxes.get(sheet)?.pop() ?? "") + text);
      awaited -= text.length;
      continue;
    }
    awaited = 0;
    if (type === OBJECT) isComment = body[4] === COMMENT;
    if (type === TEXT && body.length >= 12 && !isComment) {
      awaited = body.readUInt16LE(10);
      addTo(boxes, sheet, "");
    }
  }
  return boxes;
}
