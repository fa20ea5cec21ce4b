import { cutWhere, median } from "../../support/lists.ts";
import { type Box, enclose, onSameLine, widthOf } from "./geometry.ts";
import { type Line, STARTS_WITH_BULLET, STARTS_WITH_NUMBERING } from "./lines.ts";
import { CJK, COULD_GO_ON, ENDS_SENTENCE, STARTS_LOWER_CASE } from "./scripts.ts";

/** In ems, from one line to the next. */
const SINGLE_SPACING = 1.25;
const DOUBLE_SPACING = 2.6;

function usualPitch(lines: readonly Line[]): number {
  const pitches = lines.flatMap((line, index) => {
    const above = lines[index - 1];
    return above && COULD_GO_ON.test(line.text) ? [(line.top - above.top) / line.size] : [];
  });
  return Math.min(DOUBLE_SPACING, Math.max(SINGLE_SPACING, median(pitches)));
}

/** Whether the line ended although the next one's first word had room on it. */
function endsEarly(line: Line, next: Line, margin: number): boolean {
  const firstWord = CJK.test(next.text.charAt(0)) ? 1 : `${next.text} `.indexOf(" ");
  const needed = (widthOf(next) * (firstWord + 1)) / next.text.length;
  return margin - line.right > needed + (ENDS_SENTENCE.test(line.text) ? 1 : 4) * line.size;
}

/** Phrases at the two ends of a line have nothing to do with each other. A label and its value do. */
function splitAtWideGaps(line: Line): Line[] {
  const [first, second] = line.cells;
  if (!first || !second || line.cells.some(({ text }) => text.length < 16 || text.endsWith(":"))) return [line];
  return second.left - first.right > 6 * line.size ? line.cells.map((cell) => ({ ...cell, cells: [cell] })) : [line];
}

/** Groups the lines of a stretch of text, which lies in `region`. */
export function toParagraphs(lines: readonly Line[], region: Box): Line[][] {
  const usual = usualPitch(lines);
  return cutWhere(lines.flatMap(splitAtWideGaps), (line, above, paragraph) => {
    if (onSameLine(line, above)) return true;
    const size = Math.max(line.size, above.size);
    const pitch = (line.bottom - above.bottom) / size;
    if (size > 1.12 * Math.min(line.size, above.size) || STARTS_WITH_BULLET.test(line.text)) return true;
    const midSentence = !ENDS_SENTENCE.test(above.text);
    if (STARTS_WITH_NUMBERING.test(line.text) && (!midSentence || /[;,] (and|or)$/.test(above.text))) return true;
    if (midSentence && STARTS_LOWER_CASE.test(line.text)) return pitch > Math.max(1.5 * usual, 2);
    if (pitch > 1.22 * usual) return true;
    const faceChanges = line.face !== above.face && line.face !== "" && above.face !== "";
    if (faceChanges) return true;
    if (/(\p{L}-|,| and| of| the| for)$/u.test(above.text)) return false;
    const indented = line.left - above.left > 0.8 * size && !midSentence;
    const hangs = STARTS_WITH_BULLET.test(above.text) || STARTS_WITH_NUMBERING.test(above.text);
    // A quotation or an abstract has a margin of its own.
    const margin = paragraph.length > 1 ? enclose([...paragraph.slice(-3), line]).right : region.right;
    return (indented && !hangs) || endsEarly(above, line, margin);
  });
}

/** Whether a paragraph at the top of a column is the rest of the one that ended the column before. */
export function continuesParagraph(before: readonly Line[], after: readonly Line[]): boolean {
  const [last, first] = [before.at(-1), after[0]];
  if (!last || !first || Math.abs(last.size - first.size) > 0.1 * last.size) return false;
  return !ENDS_SENTENCE.test(last.text) && widthOf(last) > 8 * last.size && COULD_GO_ON.test(first.text);
}
