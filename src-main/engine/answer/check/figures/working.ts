import type { Range } from "../../../text/ranges.ts";
import { type Figure, isDay } from "./figure.ts";
import { yearsIn } from "./scope.ts";

/** A calculation that a sentence spells out: "(680 − 774) / 774 = −12.1%". */
export interface Working extends Range {
  /** What stands before the first equals sign. */
  shown: string;
  operands: Figure[];
  /** What that comes to, with each scale and without. */
  values: { value: number; scale?: number }[];
  result: Figure;
}

type Piece = Figure | string;

const SIGNS: Record<string, string> = { "−": "-", "–": "-", "×": "*", x: "*", "÷": "/", "[": "(", "]": ")", "≈": "=" };
const BETWEEN_FIGURES = /^[\s+\-−–*×x/÷()[\]=≈]*$/;
const MOST_PIECES = 80;

/** Nothing, for pieces that are no whole expression. */
function evaluate(pieces: readonly Piece[], valueOfFigure: (figure: Figure) => number): number | undefined {
  let at = 0;
  const take = (sign: string): boolean => pieces[at] === sign && ++at > 0;
  function factor(): number {
    if (take("-")) return -factor();
    if (take("(")) {
      const inner = sum();
      return take(")") ? inner : Number.NaN;
    }
    const piece = pieces[at++];
    return typeof piece === "object" ? valueOfFigure(piece) : Number.NaN;
  }
  function product(): number {
    let value = factor();
    while (pieces[at] === "*" || pieces[at] === "/") value = pieces[at++] === "*" ? value * factor() : value / factor();
    return value;
  }
  function sum(): number {
    let value = product();
    while (pieces[at] === "+" || pieces[at] === "-")
      value = pieces[at++] === "+" ? value + product() : value - product();
    return value;
  }
  const value = sum();
  return at === pieces.length && Number.isFinite(value) ? value : undefined;
}

function signsIn(text: string): string[] {
  return [...text.replace(/\s/g, "")].map((sign) => SIGNS[sign] ?? sign);
}

function readWorking(text: string, run: readonly Figure[]): Working | undefined {
  const [first, result] = [run[0], run.at(-1)];
  if (!first || !result) return undefined;
  const opening = /[-−–([\s]{0,12}$/.exec(text.slice(0, first.start))?.[0].trimStart() ?? "";
  const pieces = run.flatMap((figure, at): Piece[] => [
    ...signsIn(at === 0 ? opening : text.slice(run[at - 1]?.end, figure.start)),
    figure,
  ]);
  const equals = pieces.indexOf("=");
  const isLast = /^=-?$/.test(pieces.slice(pieces.lastIndexOf("="), -1).join(""));
  if (equals < 0 || !isLast || pieces.length > MOST_PIECES) return undefined;
  // A bracket may open before the working, and not be part of it.
  for (let skipped = 0; skipped <= opening.length; skipped++) {
    const left = pieces.slice(skipped, equals);
    const operands = left.filter((piece) => typeof piece === "object");
    const plain = evaluate(left, ({ value }) => Math.abs(value));
    if (plain === undefined || operands.length < 2) continue;
    const scaled = evaluate(left, ({ value, scale = 1, unit }) => (Math.abs(value) * scale) / (unit === "%" ? 100 : 1));
    const start = first.start - opening.length + skipped;
    const shown = text.slice(start).split(/[=≈]/)[0]?.trim() ?? "";
    const values = [{ value: plain }, { value: scaled ?? plain, scale: 1 }];
    const isNegative = pieces.at(-2) === "-";
    return {
      start,
      end: result.end,
      shown,
      operands,
      values,
      result: { ...result, value: Math.abs(result.value) * (isNegative ? -1 : 1) },
    };
  }
  return undefined;
}

export function workingsIn(text: string, figures: readonly Figure[]): Working[] {
  if (!/[=≈]/.test(text)) return [];
  // Inside a calculation, 2000 is a number like any other.
  const years = yearsIn(text, figures)
    .filter(({ start, end }) => /^\d+$/.test(text.slice(start, end)))
    .map(({ start, end, year }): Figure => ({ start, end, shown: String(year), value: year, decimals: 0 }));
  const all = [...figures.filter((figure) => !isDay(figure)), ...years].sort((a, b) => a.start - b.start);
  const runs: Figure[][] = [];
  for (const [at, figure] of all.entries()) {
    const between = text.slice(all[at - 1]?.end, figure.start);
    if (at > 0 && BETWEEN_FIGURES.test(between) && /[^\s([]/.test(between)) runs.at(-1)?.push(figure);
    else runs.push([figure]);
  }
  return runs.flatMap((run) => readWorking(text, run) ?? []);
}
