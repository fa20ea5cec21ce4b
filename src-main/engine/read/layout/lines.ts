import { cutWhere } from "../../support/lists.ts";
import { commonStyle, spaceBetween } from "./fragments.ts";
import { enclose, type Fragment, middleOf, onSameLine, type Run } from "./geometry.ts";
import { COULD_GO_ON, LETTER } from "./scripts.ts";

/** Fragments on one line, with no more than a wide space between them. */
export interface Cell extends Run {
  fragments: Fragment[];
}

export interface Line extends Cell {
  cells: Cell[];
}

const BULLET = "[•·▪■□◦○●◆◇►▶➢➤✓✔∙*–—-]";
const NUMBERING = String.raw`\(?(?:\d{1,2}|[a-zA-Z]|[ivx]{2,4})[.)]`;
const MARKER = new RegExp(String.raw`^(?:${BULLET}|${NUMBERING}|\[\d{1,3}\]|[*†‡]{1,3}|[☐☒☑])$`);
export const STARTS_WITH_BULLET: RegExp = new RegExp(`^(?:[•▪●◦]|${BULLET} )`);
export const STARTS_WITH_NUMBERING: RegExp = new RegExp(String.raw`^(?:${NUMBERING}|\[\d{1,3}\]) `);

const SECTION_NUMBER = /^\d{1,2}(?:\.\d{1,2})+\.?$/;
const OPENS_AMOUNT = /^(?:[A-Z]{0,2}\p{Sc} ?\(?|\()$/u;
const CHECK_BOX = /^[☐☒☑]$/;
const NOTE_MARKS = /^(?:\([a-z]\))+$/;
const CREDIT_OR_DEBIT = /^[CD]R$/i;
const CLOSES_AMOUNT = /^(?:\) ?%?|% ?\)?)$/;

/** What goes between two fragments of a line. Signs and brackets stay with their numbers. */
export function gapText(before: Run, after: Run): string {
  return OPENS_AMOUNT.test(before.text) || CLOSES_AMOUNT.test(after.text) ? "" : spaceBetween(before, after);
}

function toCell(fragments: Fragment[]): Cell {
  const { left, right } = enclose(fragments);
  const { size, face, top, bottom } = commonStyle(fragments);
  let text = "";
  for (const [index, fragment] of fragments.entries()) {
    const previous = fragments[index - 1];
    text += (previous ? gapText(previous, fragment) : "") + fragment.text;
  }
  return { text, left, top, right, bottom, size, face, fragments };
}

export const joinCells = (cells: readonly Cell[]): Cell => toCell(cells.flatMap(({ fragments }) => fragments));

function startsCell(fragment: Fragment, previous: Fragment): boolean {
  if (OPENS_AMOUNT.test(previous.text) || CLOSES_AMOUNT.test(fragment.text)) return false;
  if (OPENS_AMOUNT.test(fragment.text) || (/^[$£¥]/.test(fragment.text) && !LETTER.test(previous.text))) return true;
  const gap = (fragment.left - previous.right) / Math.max(fragment.size, previous.size);
  if (CHECK_BOX.test(previous.text) && LETTER.test(fragment.text) && gap < 2) return false;
  if (NOTE_MARKS.test(fragment.text) && gap < 3) return false;
  if (CREDIT_OR_DEBIT.test(fragment.text) && /[.,]\d\d$/.test(previous.text) && gap < 3) return false;
  // Justified lines stretch their spaces, and typists leave two after a sentence.
  const inProse =
    /\p{L}[.,;:]?$/u.test(previous.text) && (COULD_GO_ON.test(fragment.text) || previous.text.endsWith("."));
  return gap > (inProse ? 1.6 : 0.7);
}

function toLine(fragments: Fragment[]): Line {
  fragments.sort((a, b) => a.left - b.left);
  const whole = toCell(fragments);
  const groups = cutWhere(fragments, startsCell);
  if (groups.length === 1) return { ...whole, cells: [whole] };
  const cells = groups.map(toCell);
  const [first, second, ...rest] = cells;
  const isMarked = first && (MARKER.test(first.text) || (rest.length === 0 && SECTION_NUMBER.test(first.text)));
  if (isMarked && second && /\p{L}{2}/u.test(second.text)) {
    const hangs = second.left - first.right < 5 * second.size;
    if (hangs) return { ...whole, cells: [toCell([...first.fragments, ...second.fragments]), ...rest] };
  }
  return { ...whole, cells };
}

/** Groups what stands at one height, from the top down. */
export function byHeight(fragments: readonly Fragment[]): Fragment[][] {
  const sorted = fragments.toSorted((a, b) => middleOf(a) - middleOf(b));
  return cutWhere(sorted, (fragment, previous, [first]) => {
    const smallMark = first !== undefined && first.size < 0.85 * previous.size;
    return !onSameLine(fragment, smallMark ? previous : (first ?? previous));
  });
}

export function toLines(fragments: readonly Fragment[]): Line[] {
  return byHeight(fragments).map(toLine);
}
