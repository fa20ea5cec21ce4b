// What a table says of its amounts outside their digits: a scale, and which way they go.
import { currencyNamed, currencyOf } from "../../text/facts/currencies.ts";
import { readWrittenNumber } from "../../text/facts/numbers.ts";
import { scaleNamed, scalesOnlyMoney } from "../../text/facts/units.ts";
import { fold } from "../../text/words.ts";
import { cellsAt } from "./rows.ts";
import { roughAmount } from "./totals.ts";
import type { CellType, Note, RawCell, RawRow, RawTable } from "./types.ts";

const LONGEST_CAPTION = 160;
const WORDS_IN_A_LABEL = 6;
const TOKENS = /\p{Sc}|['’]?\d[\d.,]*s?|\p{L}+/gu;
const ZEROS = /^['’]?000(?:[.,]000)*s?$/;
const [CREDIT, DEBIT] = [/\d\W?CR$/i, /\d\W?DR$/i];

const isCurrency = (token = ""): boolean => token !== "" && Boolean(currencyOf(token) ?? currencyNamed(fold(token)));

/** A scale that no number goes with: "in thousands", "£m", "€ '000", "in Mio. EUR". In prose it may be of anything. */
function scaleIn(text: string, isName: boolean): number | undefined {
  const tokens = text.length <= LONGEST_CAPTION ? [...text.matchAll(TOKENS)] : [];
  for (const [at, { 0: token, index }] of tokens.entries()) {
    const [before, after] = [tokens[at - 1]?.[0], tokens[at + 1]?.[0]];
    if (ZEROS.test(token)) return 1000 ** (token.split("000").length - 1);
    const word = fold(token);
    const scale = scaleNamed(word) ?? (word.length > 4 ? scaleNamed(word.replace(/s$/, "")) : undefined);
    if (!scale || (/\d/.test(before ?? "") && !/^(?:19|20)\d\d\W?$/.test(before ?? ""))) continue;
    const isMoney = isCurrency(before) || isCurrency(after);
    const isInBrackets = text.lastIndexOf("(", index) > text.lastIndexOf(")", index);
    // "Parts per million" is a rate, and "Thousand Oaks" a town.
    const isNote =
      isInBrackets ||
      (!isName &&
        at > 0 &&
        tokens.length - at <= 3 &&
        tokens.length <= WORDS_IN_A_LABEL * 2 &&
        token === token.toLowerCase());
    if (before?.toLowerCase() === "per" || /\/ ?$/.test(text.slice(0, index))) continue;
    if (isMoney || (!scalesOnlyMoney(word) && (isNote || (isName && at > 0)))) return scale;
  }
  return undefined;
}

/** Neither a share, a year, nor a figure with a scale or a unit of its own. */
function takesScale({ shown, stored }: RawCell): boolean {
  const written = readWrittenNumber(shown);
  if (!written || Math.abs(written.factor) !== 1 || (written.suffix && !written.currency)) return false;
  // A sheet's format may show thousands of what it stores whole.
  return typeof stored !== "number" || Math.abs(stored) < 100 * Math.max(1, Math.abs(roughAmount({ shown }) ?? 0));
}

/** Multiplies the figures that a column's name, or a line above the table, says are in thousands or millions. */
export function applyScales(
  { captions, notes }: RawTable,
  records: readonly RawRow[],
  names: readonly string[],
  types: readonly CellType[],
): void {
  const caption = captions.findLast((text) => scaleIn(text, false));
  for (const [at, column] of names.entries()) {
    const own = types[at] === "number" ? scaleIn(column, true) : undefined;
    const hasOwnUnit = /[%(]/.test(column);
    const scale = own ?? (caption && types[at] === "number" && !hasOwnUnit ? scaleIn(caption, false) : undefined);
    const cells = scale ? cellsAt(records, at).filter(takesScale) : [];
    if (!scale || cells.every(({ shown }) => /^(?:19|20)\d\d$/.test(shown))) continue;
    for (const cell of cells) cell.factor = scale;
    // A line above the table does not say which columns it is about.
    const isDoubt = !own && types.filter((type) => type === "number").length > 1;
    const by = own ? "its name" : `“${caption}”`;
    notes.push({ text: `${column} is multiplied by ${scale.toLocaleString("en")}, going by ${by}.`, isDoubt, column });
  }
}

/**
 * A card's statement marks its few credits, and leaves its charges bare. Those get the sign that "DR" would give them.
 * One month may have no credit, so all the tables decide together.
 */
export function signDebits(
  bySource: readonly (readonly RawRow[])[],
  names: readonly string[],
  types: readonly CellType[],
): Note[] {
  return names.flatMap((column, at) => {
    const sources = types[at] === "number" ? bySource.map((rows) => cellsAt(rows, at)) : [];
    if (!sources.some((cells) => cells.some(({ shown }) => CREDIT.test(shown)))) return [];
    const bare = sources
      .filter(
        (cells) =>
          !cells.some((cell) => DEBIT.test(cell.shown) || (!CREDIT.test(cell.shown) && (roughAmount(cell) ?? 0) < 0)),
      )
      .flatMap((cells) => cells.filter((cell) => !CREDIT.test(cell.shown) && roughAmount(cell)));
    for (const cell of bare) cell.factor = -(cell.factor ?? 1);
    // A sheet's format may show a negative as a credit.
    for (const cell of bare.length > 0 ? sources.flat() : [])
      if (typeof cell.stored === "number" && cell.stored < 0 && CREDIT.test(cell.shown))
        cell.factor = -(cell.factor ?? 1);
    return bare.length > 0
      ? { text: `In ${column}, what is not marked CR is a debit, and counts as negative.`, isDoubt: false, column }
      : [];
  });
}
