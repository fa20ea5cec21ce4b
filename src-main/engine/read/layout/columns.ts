import { cutWhere, median, sum } from "../../support/lists.ts";
import { type Box, enclose, FILLED_IN, type Fragment, middleOf, onSameLine, widthOf } from "./geometry.ts";
import { byHeight } from "./lines.ts";
import { rulesBetween } from "./rules.ts";
import { COULD_GO_ON, LETTER, letterCount } from "./scripts.ts";

const MAX_DEPTH = 12;
const MAX_GUTTERS_TRIED = 12;
/** How many fragments further down the next line of a column can be. */
const LOOK_AHEAD = 24;

interface Split {
  left: Fragment[];
  right: Fragment[];
}

/** The long lines whose sentence goes on in the line below. Prose is full of them, and tables have few. */
function flowingLines(fromTop: readonly Fragment[]): Set<Fragment> {
  const flows = (line: Fragment, index: number): boolean =>
    widthOf(line) > 8 * line.size &&
    fromTop.slice(index + 1, index + LOOK_AHEAD).some((next) => {
      const drop = (next.top - line.top) / line.size;
      return drop > 0.7 && drop < 2.5 && Math.abs(next.left - line.left) < 3 * line.size && COULD_GO_ON.test(next.text);
    });
  return new Set(fromTop.filter(flows));
}

/** Just left of where several lines of words begin. */
function possibleGutters(fragments: readonly Fragment[]): number[] {
  const { left } = enclose(fragments);
  const starts = fragments
    .filter((each) => each.left > left + 6 * each.size && widthOf(each) > 3 * each.size && LETTER.test(each.text))
    .sort((a, b) => a.left - b.left);
  return cutWhere(starts, (each, previous, [first = previous]) => each.left - first.left > 0.5 * each.size)
    .filter((aligned) => aligned.length >= 2)
    .sort((a, b) => b.length - a.length)
    .slice(0, MAX_GUTTERS_TRIED)
    .flatMap(([first]) => (first ? [first.left - 0.3 * first.size] : []));
}

/** The stretches of the page in which nothing crosses the gutter: neither text, nor a row on its way to a figure. */
function bandsBeside(
  gutter: number,
  fromTop: readonly Fragment[],
  drawn: Map<number, Fragment>,
  dividers: readonly Box[],
): Fragment[][] {
  const crosses = (fragment: Fragment): boolean => {
    if (fragment.left >= gutter) return false;
    if (fragment.right > gutter) return true;
    const next = drawn.get(fragment.order + 1);
    return next !== undefined && next.left > gutter && onSameLine(fragment, next) && /^[^\p{L}•]+$/u.test(next.text);
  };
  const bands: Fragment[][] = [];
  let band: Fragment[] = [];
  let barrier: Fragment | undefined;
  for (const fragment of fromTop) {
    if (crosses(fragment)) {
      bands.push(band.filter((each) => !onSameLine(each, fragment)));
      [band, barrier] = [[], fragment];
    } else if (!barrier || !onSameLine(fragment, barrier)) band.push(fragment);
  }
  const isDivided = (fragment: Fragment, above: Fragment): boolean =>
    rulesBetween(above, fragment, dividers).length > 0;
  return [...bands, band].flatMap((each) => cutWhere(each, isDivided)).filter((each) => each.length >= 4);
}

function drawnOneAfterTheOther({ left, right }: Split): boolean {
  const onLeft = new Set(left);
  const inOrder = [...left, ...right].sort((a, b) => a.order - b.order);
  const visits = cutWhere(inOrder, (each, previous) => onLeft.has(each) !== onLeft.has(previous)).length;
  return visits <= 2 + Math.min(3, Math.min(left.length, right.length) / 6);
}

/** Whether one side is a paragraph, and the other a table with labels of its own. */
function isTableBeside(text: readonly Fragment[], table: readonly Fragment[], flowing: readonly Fragment[]): boolean {
  if (flowing.length < 3 || sum(flowing, widthOf) < 0.5 * sum(text, widthOf)) return false;
  const rows = byHeight(table);
  const isLevelWithText = ([cell]: Fragment[]): boolean =>
    text.some(({ bottom }) => cell && Math.abs(bottom - cell.bottom) < 0.1 * cell.size);
  const wide = rows.filter((row) => row.length > 1);
  // Labels that wrap are prose too, but each of their figures stands level with one of their lines.
  const hasLabels = wide.length >= flowing.length && wide.every((row) => row.some(({ text }) => letterCount(text) > 2));
  return wide.length >= 3 && (hasLabels || wide.filter(isLevelWithText).length < 0.6 * wide.length);
}

/** Tells columns of text from the columns of a table, which must be read across. */
function areColumns(split: Split, flowing: ReadonlySet<Fragment>): boolean {
  const { left, right } = split;
  if (byHeight(left).length < 2 || byHeight(right).length < 2) return false;
  if (right.filter(({ face }) => face === FILLED_IN).length > 0.6 * right.length) return false;
  const [leftProse, rightProse] = [left.filter((each) => flowing.has(each)), right.filter((each) => flowing.has(each))];
  if (drawnOneAfterTheOther(split)) {
    const wordy = (side: Fragment[]): boolean =>
      sum(side, ({ text }) => letterCount(text)) > 0.3 * sum(side, ({ text }) => text.length);
    if (!wordy(left) || !wordy(right))
      return isTableBeside(left, right, leftProse) || isTableBeside(right, left, rightProse);
    if (leftProse.length + rightProse.length >= 2) return true;
    const levelWithLeft = (each: Fragment): boolean =>
      left.some(({ bottom }) => Math.abs(bottom - each.bottom) < 0.2 * each.size);
    const [leftBox, rightBox] = [enclose(left), enclose(right)];
    const sideBySide = Math.min(leftBox.bottom, rightBox.bottom) - Math.max(leftBox.top, rightBox.top);
    if (sideBySide < 8 * (left[0]?.size ?? 0)) return false;
    // A table's cells stand level with each other.
    return right.slice(0, 20).filter(levelWithLeft).length < 0.4 * Math.min(20, right.length);
  }
  const mostlyProse = (prose: Fragment[], side: Fragment[]): boolean =>
    prose.length >= 3 && sum(prose, widthOf) > 0.4 * sum(side, widthOf);
  const ratio = median(leftProse.map(widthOf)) / median(rightProse.map(widthOf));
  return mostlyProse(leftProse, left) && mostlyProse(rightProse, right) && ratio > 0.75 && ratio < 1.33;
}

function bestSplit(
  fromTop: readonly Fragment[],
  flowing: ReadonlySet<Fragment>,
  dividers: readonly Box[],
): Split | undefined {
  const drawn = new Map(fromTop.map((fragment) => [fragment.order, fragment]));
  let best: (Split & { height: number }) | undefined;
  for (const gutter of possibleGutters(fromTop)) {
    for (const band of bandsBeside(gutter, fromTop, drawn, dividers)) {
      const { top, bottom } = enclose(band);
      if (best && bottom - top <= best.height) continue;
      const split = {
        left: band.filter((each) => each.left < gutter),
        right: band.filter((each) => each.left >= gutter),
      };
      if (areColumns(split, flowing)) best = { ...split, height: bottom - top };
    }
  }
  return best;
}

/** Cuts a page into regions that are each read from top to bottom, and puts them in reading order. No column runs through one of the `dividers`. */
export function readingRegions(fragments: readonly Fragment[], dividers: readonly Box[]): Fragment[][] {
  const sorted = fragments.toSorted((a, b) => middleOf(a) - middleOf(b));
  const flowing = flowingLines(sorted);
  const cut = (fromTop: Fragment[], depth: number): Fragment[][] => {
    const split = depth < MAX_DEPTH && bestSplit(fromTop, flowing, dividers);
    if (!split) return fromTop.length > 0 ? [fromTop] : [];
    const inBand = new Set([...split.left, ...split.right]);
    const start = fromTop.findIndex((each) => inBand.has(each));
    const below = fromTop.slice(start).filter((each) => !inBand.has(each));
    return [fromTop.slice(0, start), split.left, split.right, below].flatMap((part) => cut(part, depth + 1));
  };
  return cut(sorted, 0);
}
