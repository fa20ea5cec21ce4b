import { overlaps, type Range } from "../../../text/ranges.ts";
import { isYear } from "../../../text/words.ts";
import { hasMeaning, type Token } from "../tokens.ts";
import { type Figure, figuresIn, isDay } from "./figure.ts";

/** A figure with what its own sentence says it is for. */
export interface ScopedFigure extends Figure {
  /** The keys of its clause, without years. */
  label: ReadonlySet<string>;
  /** None, where the sentence leaves that open. */
  years: readonly number[];
}

export interface YearInText extends Range {
  year: number;
}

const CLAUSE_BREAK = /[,;(]| (?:and|while|whereas|but|plus|versus|vs\.?|compared|against|from|to) /g;
/** What follows is what a figure is measured against, and not what it is for: "1.47 times the baseline". */
const COMPARED_WITH = /^ ?(?:times|[x×]) (?:the|as|that|its)\b| (?:than|less|minus) /;
/** In characters: "at December 31, ". */
const NEAR = 26;
const LONGEST_SPAN = 10;

/** "2019", "FY19" and "F19". */
export function yearsIn(text: string, figures: readonly Figure[] = []): YearInText[] {
  return [...text.matchAll(/(?<![\d.]|\d{1,3},(?=\d{3}\b))\d{4}(?![.,]?\d{1,3}\b|\d)|\bFY? ?'?(\d\d)\b/gi)].flatMap(
    ({ 0: written, 1: short, index: start }) => {
      const range = { start, end: start + written.length };
      const isFigure = !short && figures.some((figure) => !isDay(figure) && overlaps(figure, range));
      return isFigure || !(short || isYear(written)) ? [] : { ...range, year: Number(short ? `20${short}` : written) };
    },
  );
}

/** With the years that "2017 to 2019" passes through. */
export function yearsSpanned(years: readonly YearInText[]): number[] {
  const all = years.map(({ year }) => year);
  const [first, last] = [Math.min(...all), Math.max(...all)];
  if (new Set(all).size !== 2 || last - first > LONGEST_SPAN) return [...new Set(all)];
  return Array.from({ length: last - first + 1 }, (_, at) => first + at);
}

/** The keys that say what something is: no years, and no figures. */
export function labelOf(tokens: readonly Token[], figures: readonly Figure[]): Set<string> {
  const telling = tokens.filter((token) => hasMeaning(token) && !isYear(token.key));
  const isInFigure = (token: Token): boolean => token.kind !== "date" && figures.some((each) => overlaps(each, token));
  return new Set(telling.filter((token) => !isInFigure(token)).map(({ key }) => key));
}

function yearsOf(figure: Figure, quantities: readonly Figure[], years: readonly YearInText[]): number[] {
  const peers = quantities.filter(({ unit }) => (unit === "%") === (figure.unit === "%"));
  if (quantities.length === 1) return years.map(({ year }) => year);
  const at = peers.indexOf(figure);
  // "5 in 2019 and 4 in 2018", or "5 and 4 in 2019 and 2018".
  if (peers.length === years.length && peers.length > 1) return years.slice(at, at + 1).map(({ year }) => year);
  const next = quantities[quantities.indexOf(figure) + 1]?.start ?? Number.POSITIVE_INFINITY;
  const following = years.filter(({ start }) => start >= figure.end && start < next);
  const leading = figure === quantities[0] ? years.filter(({ end }) => end <= figure.start) : [];
  const own = following[0] && following[0].start - figure.end <= NEAR ? following : leading;
  return own.map(({ year }) => year);
}

/** A part between semicolons, as a row's cell is, keeps the years that it names to its own figures. */
function yearsInPart(
  text: string,
  figure: Figure,
  quantities: readonly Figure[],
  years: readonly YearInText[],
): number[] {
  const partOf = ({ start }: Range): number => text.lastIndexOf(";", start);
  const isOwn = (each: Range): boolean => partOf(each) === partOf(figure);
  if (years.some(isOwn)) return yearsOf(figure, quantities.filter(isOwn), years.filter(isOwn));
  const free = years.filter((year) => !quantities.some((each) => partOf(each) === partOf(year)));
  return yearsOf(figure, quantities, free);
}

/** Where one figure's clause ends and the next one's begins. */
function breakBetween(text: string, before: Range, after: Range): number {
  const breaks = [...text.slice(before.end, after.start).matchAll(CLAUSE_BREAK)];
  const last = breaks.find(({ 0: mark }) => mark !== "," && !/from|to/.test(mark)) ?? breaks.at(-1);
  return before.end + (last?.index ?? 0);
}

/** The figures of a sentence. */
export function scopedFigures(text: string, tokens: readonly Token[]): ScopedFigure[] {
  const figures = figuresIn(text, tokens);
  const years = figures.length > 0 ? yearsIn(text, figures) : [];
  const quantities = figures.filter((figure) => !isDay(figure));
  const startOf = (figure: Figure, peers: readonly Figure[]): number => {
    const before = peers[peers.indexOf(figure) - 1];
    return before ? breakBetween(text, before, figure) : 0;
  };
  return figures.map((figure) => {
    const peers = isDay(figure) ? figures.filter(isDay) : quantities;
    const [before, after] = [peers[peers.indexOf(figure) - 1], peers[peers.indexOf(figure) + 1]];
    const end = after ? breakBetween(text, figure, after) : text.length;
    const compared = COMPARED_WITH.exec(text.slice(figure.end, end));
    const clause = { start: startOf(figure, peers), end: compared ? figure.end + compared.index : end };
    // Both ends of "the fee falls from £250 to £150" are the fee.
    const isSecondEnd = before?.role === "from" && figure.role === "to";
    const subject = isSecondEnd ? [{ start: startOf(before, peers), end: before.start }] : [];
    const own = tokens.filter(
      (token) => [clause, ...subject].some((range) => overlaps(token, range)) && !overlaps(token, figure),
    );
    return {
      ...figure,
      label: labelOf(own, figures),
      years: isDay(figure) ? [] : yearsInPart(text, figure, quantities, years),
    };
  });
}
