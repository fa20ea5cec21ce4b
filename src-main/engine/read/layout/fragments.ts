import { cutWhere, sum } from "../../support/lists.ts";
import { raised } from "../base/raised.ts";
import {
  type Box,
  enclose,
  type Fragment,
  type Frame,
  heightOf,
  type Layer,
  middleOf,
  mirrorBox,
  onSameLine,
  overlapAcross,
  type Run,
  widthOf,
} from "./geometry.ts";
import { changesDirection, LETTER, meetUnspaced, RIGHT_TO_LEFT } from "./scripts.ts";

/** In ems. Wider than a typewriter's space, narrower than any gutter. */
const WIDEST_SPACE = 0.7;
const NARROWEST_SPACE = 0.12;
const LEADER = /(?: ?[.·…_]){5,} ?/g;
const SPACED_AMOUNT = /^(?:\p{Sc} ?)?\(? ?[\d,.]+ ?\)? ?%?$/u;
const LEADER_DOT_WIDTH = 0.25;
/** TeX draws an accent, steps back, and draws the letter. */
const COMBINING: Record<string, string> = {
  "`": "\u0300",
  "´": "\u0301",
  ˆ: "\u0302",
  "˜": "\u0303",
  "˘": "\u0306",
  "¨": "\u0308",
  ˇ: "\u030c",
  "¸": "\u0327",
};

/** Takes out the dots that lead the eye to a figure, and the lines that a form leaves to write on. */
function withoutLeaders(run: Run): Run[] {
  const leaders = [...run.text.matchAll(LEADER)];
  if (leaders.length === 0) return [run];
  const dots = sum(leaders, (leader) => leader[0].length);
  const letters = Math.max(1, run.text.length - dots);
  const spare = Math.max(widthOf(run) - dots * LEADER_DOT_WIDTH * run.size, 0.1 * widthOf(run));
  const letterWidth = Math.min(spare / letters, 0.55 * run.size);
  const dotWidth = (widthOf(run) - letters * letterWidth) / dots;
  let left = run.left;
  return run.text.split(LEADER).flatMap((text, index) => {
    const piece = { ...run, text, left, right: left + text.length * letterWidth };
    left = piece.right + (leaders[index]?.[0].length ?? 0) * dotWidth;
    return text ? [piece] : [];
  });
}

/** pdf.js takes the narrow gap between one column's figure and the next one's currency sign for a space. */
function splitAmounts(run: Run): Run[] {
  if (!/[\d)%—] [$£¥]/.test(run.text) || LETTER.test(run.text)) return [run];
  const step = widthOf(run) / run.text.length;
  let offset = 0;
  return run.text.split(/(?<=[\d)%—]) (?=[$£¥])/).map((text) => {
    const left = run.left + offset * step;
    offset += text.length + 1;
    return { ...run, text, left, right: left + text.length * step };
  });
}

function isWalledOff(run: Run, previous: Run, walls: readonly Box[]): boolean {
  const middle = middleOf(run);
  return walls.some(
    ({ left, right, top, bottom }) =>
      right > previous.right - 1 && left < run.left + 1 && top < middle && bottom > middle,
  );
}

function standsApart(run: Run, previous: Run, group: readonly Run[]): boolean {
  const size = Math.max(run.size, previous.size);
  if (!onSameLine(run, previous) || size > 2.2 * Math.min(run.size, previous.size)) return true;
  // The sign of the next column's amount often stands closer to this column's.
  if (/^[$£¥][\d,.() ]*$/.test(run.text) && /^[$£¥\d,.()%—– ]*[\d)%—–]$/.test(previous.text)) return true;
  const near = (other: Run): boolean => overlapAcross(run, other) > -WIDEST_SPACE * size;
  return !near(previous) && !group.slice(-8).some(near);
}

/** Along the frame, except that a stretch in the other direction is read from its far end. */
function inLogicalOrder(runs: Run[], mirrored: boolean): Run[] {
  const sorted = runs.toSorted((a, b) => a.left - b.left);
  if (!mirrored && !runs.some((run) => RIGHT_TO_LEFT.test(run.text))) return sorted;
  const against = ({ text }: Run): boolean =>
    mirrored ? !RIGHT_TO_LEFT.test(text) && /[\p{L}\d]/u.test(text) : RIGHT_TO_LEFT.test(text);
  const runsAgainst = sorted.map((run, index) => {
    const [before, after] = [sorted[index - 1], sorted[index + 1]];
    return against(run) || Boolean(!LETTER.test(run.text) && before && after && against(before) && against(after));
  });
  const stretches = cutWhere([...sorted.entries()], ([index]) => !runsAgainst[index] || !runsAgainst[index - 1]);
  return stretches.map((stretch) => {
    const backwards = stretch.map(([, run]) => run).reverse();
    return { ...enclose(backwards), ...commonStyle(backwards), text: joinText(backwards) };
  });
}

function isRaised(run: Run, beside: Run): boolean {
  return run.size < 0.85 * beside.size && run.bottom < beside.bottom - 0.2 * beside.size;
}

/** The numerator of a fraction is raised too, and is followed by its bar. */
function markRaised(run: Run, at: number, runs: readonly Run[]): Run {
  const [before, after] = [runs[at - 1], runs[at + 1]];
  const follows =
    before && isRaised(run, before) && onSameLine(run, before) && Math.abs(run.left - before.right) < 0.5 * before.size;
  return follows && run.text.length < 12 && !/^[/⁄]/.test(after?.text ?? "") ? { ...run, text: raised(run.text) } : run;
}

/** What goes between two neighbours on a line. */
export function spaceBetween(before: Run, after: Run): string {
  const gap = -overlapAcross(before, after);
  // A footnote's mark must not become part of the figure or the word beside it.
  if (isRaised(after, before) && /^\d/.test(after.text) && /(\d|\p{L}{3})$/u.test(before.text)) return " ";
  if (isRaised(before, after) && /^\p{N}/u.test(before.text) && /^\p{L}/u.test(after.text)) return " ";
  if (changesDirection(before.text, after.text)) return " ";
  const narrowest = meetUnspaced(before.text, after.text) ? WIDEST_SPACE : NARROWEST_SPACE;
  const size = Math.max(before.size, after.size);
  // Words printed over each other are still two words.
  return gap > narrowest * size || gap < -2 * size ? " " : "";
}

function joinText(runs: readonly Run[]): string {
  let text = "";
  for (const [index, run] of runs.entries()) {
    const previous = runs[index - 1];
    const accent = previous && overlapAcross(run, previous) > 0.1 * run.size && COMBINING[text.slice(-1)];
    if (accent)
      text = text.slice(0, -1) + (run.text.charAt(0).replace("ı", "i") + accent).normalize() + run.text.slice(1);
    else text += (previous ? spaceBetween(previous, run) : "") + run.text;
  }
  return SPACED_AMOUNT.test(text) ? text.replaceAll(" ", "") : text;
}

/** The size and face of runs taken together. Marks and punctuation in another face don't count. */
export function commonStyle(runs: readonly Run[]): Pick<Run, "size" | "face" | "top" | "bottom"> {
  const { size, face, top, bottom } = runs.reduce((a, b) => (b.text.length > a.text.length ? b : a));
  const mixed = runs.some((run) => run.face !== face && /\p{L}{2}/u.test(run.text));
  return { size, face: mixed ? "" : face, top, bottom };
}

/**
 * Joins runs, given in the order of drawing, into fragments. A page in Arabic or Hebrew is mirrored,
 * so that the rest of the layout finds its indents, columns and cells as it does any others.
 */
export function toLayer(drawn: readonly Run[], upright: Frame, drawnRules: readonly Box[] = []): Layer {
  const mirrored = sum(drawn, ({ text }) => (RIGHT_TO_LEFT.test(text) ? text.length : -text.length)) > 0;
  const frame: Frame = mirrored
    ? { ...upright, plain: false, toPage: (box) => upright.toPage(mirrorBox(box, upright.width)) }
    : upright;
  const runs = drawn
    .map((run) => (mirrored ? { ...run, ...mirrorBox(run, frame.width) } : run))
    .flatMap(withoutLeaders)
    .flatMap(splitAmounts)
    .map(markRaised);
  const rules = drawnRules.map((rule) => (mirrored ? mirrorBox(rule, frame.width) : rule));
  const walls = rules.filter((rule) => heightOf(rule) > widthOf(rule));
  const fragments = cutWhere(
    runs,
    (run, previous, group) => standsApart(run, previous, group) || isWalledOff(run, previous, walls),
  ).map((group, order): Fragment => {
    const { left, right } = enclose(group);
    const { size, face, top, bottom } = commonStyle(group);
    const text = joinText(group.length > 1 ? inLogicalOrder(group, mirrored) : group);
    return { text, left, top, right, bottom, size, face, order, frame, words: frame.isScan ? group : undefined };
  });
  return { frame, fragments, rules };
}
