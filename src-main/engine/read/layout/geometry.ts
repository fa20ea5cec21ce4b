export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** Text in one face, on one line. */
export interface Run extends Box {
  text: string;
  /** The font's size, in the box's units. Distances are judged in multiples of it. */
  size: number;
  face: string;
}

/** The face of what was typed into a form. */
export const FILLED_IN = "filled-in";

/** Runs that stand together on a line: a line of one column, or a table's cell. Its `face` is "" if they differ. */
export interface Fragment extends Run {
  /** Where it comes in the order in which the page was drawn. */
  order: number;
  frame: Frame;
  /** Of a scan, where nothing but their boxes tells where its letters are. */
  words?: readonly Run[];
}

/** A view of a page in which its text runs from left to right and its lines go down, however the page shows them. */
export interface Frame {
  width: number;
  height: number;
  /** Gives fractions of the page as it is shown. */
  toPage(box: Box): Box;
  /** Whether the text runs from left to right on the shown page too. */
  plain: boolean;
  /** Whether each run is a word that OCR has found. */
  isScan?: boolean;
}

/** The text of a page that runs one way. */
export interface Layer {
  frame: Frame;
  fragments: Fragment[];
  /** Straight lines, across or down. */
  rules: Box[];
  /** Whether OCR had to guess at some of it. */
  isUnsure?: boolean;
}

/** What stands on a page beside its text: a comment, or the text in a picture. Its box is in fractions of the page. */
export type Inset = { box: Box } & ({ note: string } | { picture: Layer });

export interface PageText {
  page: number;
  /** The main text first, then what is written across it, such as a stamp in the margin. */
  layers: Layer[];
  insets?: Inset[];
}

/** Where a box ends up when its page of this size is turned clockwise. */
export function turnBox(box: Box, turns: number, width: number, height: number): Box {
  const { left, top, right, bottom } = box;
  if (turns === 1) return { left: height - bottom, top: left, right: height - top, bottom: right };
  if (turns === 2) return { left: width - right, top: height - bottom, right: width - left, bottom: height - top };
  if (turns === 3) return { left: top, top: width - right, right: bottom, bottom: width - left };
  return box;
}

/** The frame of text that the page, of this size, shows turned clockwise. */
export function turnedFrame(turns: number, pageWidth: number, pageHeight: number): Frame {
  const [width, height] = turns % 2 ? [pageHeight, pageWidth] : [pageWidth, pageHeight];
  const toPage = (box: Box): Box => {
    const { left, top, right, bottom } = turnBox(box, turns, width, height);
    return { left: left / pageWidth, top: top / pageHeight, right: right / pageWidth, bottom: bottom / pageHeight };
  };
  return { width, height, toPage, plain: turns === 0 };
}

export function mirrorBox({ left, top, right, bottom }: Box, width: number): Box {
  return { left: width - right, top, right: width - left, bottom };
}

export function enclose(boxes: readonly Box[]): Box {
  const all = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const box of boxes) {
    all.left = Math.min(all.left, box.left);
    all.top = Math.min(all.top, box.top);
    all.right = Math.max(all.right, box.right);
    all.bottom = Math.max(all.bottom, box.bottom);
  }
  return all;
}

export const widthOf = (box: Box): number => box.right - box.left;
export const heightOf = (box: Box): number => box.bottom - box.top;
export const areaOf = (box: Box): number => Math.max(0, widthOf(box)) * Math.max(0, heightOf(box));
export const centreOf = (box: Box): number => (box.left + box.right) / 2;
export const middleOf = (box: Box): number => (box.top + box.bottom) / 2;

export const holds = (outer: Box, inner: Box): boolean =>
  outer.left <= inner.left && inner.right <= outer.right && outer.top <= inner.top && inner.bottom <= outer.bottom;

/** How far two boxes overlap from side to side. Negative for a gap. */
export const overlapAcross = (a: Box, b: Box): number => Math.min(a.right, b.right) - Math.max(a.left, b.left);

export const overlapDown = (a: Box, b: Box): number => Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);

export function grown({ left, top, right, bottom }: Box, by: number): Box {
  return { left: left - by, top: top - by, right: right + by, bottom: bottom + by };
}

export function onSameLine(a: Box, b: Box): boolean {
  return overlapDown(a, b) > 0.55 * Math.min(a.bottom - a.top, b.bottom - b.top);
}
