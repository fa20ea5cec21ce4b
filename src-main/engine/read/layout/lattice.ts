import { cutWhere, groupBy, sum } from "../../support/lists.ts";
import {
  type Box,
  centreOf,
  enclose,
  grown,
  heightOf,
  middleOf,
  overlapAcross,
  overlapDown,
  widthOf,
} from "./geometry.ts";
import { isLevel, RULE_SLACK, transposed } from "./rules.ts";

/** More is graph paper or a plan. */
const MOST_RULES = 600;
/** In points: no text fits between lines that are closer. */
const NARROWEST_CELL = 5;

/** A space that rules enclose. It covers the rows and columns from the first up to, and not including, the last. */
export interface Compartment {
  rows: [number, number];
  columns: [number, number];
}

/** Rules that cross each other. */
export interface Lattice {
  box: Box;
  /** The edges of its columns, and of its rows. */
  xs: number[];
  ys: number[];
  /** By row and column. Where a rule is missing, neighbours share one. */
  compartments: Compartment[][];
}

/** The groups that items form, where each link joins two. Returns each item's group. */
function groupsOf(count: number, links: Iterable<[number, number]>): number[] {
  const parents = Array.from({ length: count }, (_, at) => at);
  const rootOf = (item: number): number => {
    let at = item;
    while (parents[at] !== at) at = parents[at] = parents[parents[at] ?? at] ?? at;
    return at;
  };
  for (const [a, b] of links) parents[rootOf(a)] = rootOf(b);
  return parents.map((_, at) => rootOf(at));
}

function* crossings(rules: readonly Box[]): Generator<[number, number]> {
  for (const [a, level] of rules.entries()) {
    if (!isLevel(level)) continue;
    const reach = grown(level, RULE_SLACK);
    for (const [b, upright] of rules.entries())
      if (!isLevel(upright) && overlapAcross(reach, upright) >= 0 && overlapDown(reach, upright) >= 0) yield [a, b];
  }
}

/** The heights of level rules, with the top and the bottom of their lattice, which may be open. */
function edgesOf(level: readonly Box[], { top, bottom }: Box): number[] {
  const heights = [top, bottom, ...level.map(middleOf)].sort((a, b) => a - b);
  return cutWhere(heights, (y, above) => y - above > NARROWEST_CELL).map((near) => sum(near, (y) => y) / near.length);
}

/** Whether level rules close most of the stretch between two edges, at one height. */
function isClosed(level: readonly Box[], y: number, left = 0, right = 0): boolean {
  const stretch = { left, right, top: y, bottom: y };
  const near = level.filter((rule) => Math.abs(middleOf(rule) - y) <= NARROWEST_CELL);
  return sum(near, (rule) => Math.max(0, overlapAcross(rule, stretch))) > 0.6 * (right - left);
}

function toLattice(rules: readonly Box[]): Lattice | undefined {
  const box = enclose(rules);
  const [level, upright] = [rules.filter(isLevel), rules.filter((rule) => !isLevel(rule)).map(transposed)];
  const [ys, xs] = [edgesOf(level, box), edgesOf(upright, transposed(box))];
  const [height, width] = [ys.length - 1, xs.length - 1];
  if (height < 2 || width < 2 || height * width > 20 * MOST_RULES) return undefined;
  function* openings(): Generator<[number, number]> {
    for (let at = 0; at < height * width; at++) {
      const [row, column] = [Math.floor(at / width), at % width];
      if (column > 0 && !isClosed(upright, xs[column] ?? 0, ys[row], ys[row + 1])) yield [at, at - 1];
      if (row > 0 && !isClosed(level, ys[row] ?? 0, xs[column], xs[column + 1])) yield [at, at - width];
    }
  }
  const groups = groupsOf(height * width, openings());
  const compartments: Compartment[][] = Array.from({ length: height }, () => []);
  for (const squares of groupBy([...groups.keys()], (at) => groups[at]).values()) {
    const [rows, columns] = [squares.map((at) => Math.floor(at / width)), squares.map((at) => at % width)];
    const spanOf = (places: number[]): [number, number] => [Math.min(...places), Math.max(...places) + 1];
    const whole = { rows: spanOf(rows), columns: spanOf(columns) };
    const isRectangle = (whole.rows[1] - whole.rows[0]) * (whole.columns[1] - whole.columns[0]) === squares.length;
    for (const [at, row] of rows.entries()) {
      const column = columns[at] ?? 0;
      (compartments[row] as Compartment[])[column] = isRectangle
        ? whole
        : { rows: [row, row + 1], columns: [column, column + 1] };
    }
  }
  return { box, xs, ys, compartments };
}

/** The smallest first, so that a table comes before the frame around it. */
export function findLattices(all: readonly Box[]): Lattice[] {
  const rules = all.filter((rule) => Math.max(widthOf(rule), heightOf(rule)) > NARROWEST_CELL);
  if (rules.length > MOST_RULES || rules.every(isLevel)) return [];
  const groups = groupsOf(rules.length, crossings(rules));
  return [...groupBy([...rules.entries()], ([at]) => groups[at]).values()]
    .flatMap((group) => (group.length > 1 && toLattice(group.map(([, rule]) => rule))) || [])
    .sort((a, b) => widthOf(a.box) * heightOf(a.box) - widthOf(b.box) * heightOf(b.box));
}

export function compartmentAt({ xs, ys, compartments }: Lattice, box: Box): Compartment | undefined {
  const [row, column] = [ys.findLastIndex((y) => y < middleOf(box)), xs.findLastIndex((x) => x < centreOf(box))];
  return compartments[row]?.[column];
}
