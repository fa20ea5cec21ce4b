import type { Block } from "../../../src-shared/document.ts";
import { groupBy } from "../support/lists.ts";
import { factsIn } from "../text/facts/facts.ts";
import type { Range } from "../text/ranges.ts";

/** A clause's number or an item's bullet, in its block's text. */
export interface Marker extends Range {
  /** "4.2" or "b". Empty for a bullet. */
  number: string;
}

const DIGITS = String.raw`\d{1,3}(?:\.\d{1,3}){0,5}`;
const LETTERS = "[a-zA-Z]|[ivx]{2,6}|[IVX]{2,6}";
const BULLET = /^[-–*•·▪◦‣●○■](?=\s)/;
/** "4.", "4.2 Fees", "(b)" and "iv)". A capital with a full stop is an initial, unless it is one of a run. */
const OPENING = new RegExp(
  String.raw`^\(?(${DIGITS}|${LETTERS})[.)](?=\s|$|\p{Lu})|^(${DIGITS})(?=\s+["“'‘(]?[\p{Lu}\p{Lo}])`,
  "u",
);
/** "Article 4", in any language. */
const LABELLED = new RegExp(
  String.raw`^(\p{L}+\.?|§) ?(${DIGITS}|[IVX]{1,6})(?:[.:]?$|[.:](?=\s)|(?=\s+[-–—:\p{Lu}]))`,
  "u",
);
/** An item of a list that runs on in its sentence. */
const RUN_IN = new RegExp(
  String.raw`(?<=[;:.] (?:\p{Ll}{1,3} )?)\((\d\d?|${LETTERS})\)(?= )|(?<=; (?:\w{1,3} )?)(\d\d?)\.(?= \p{Ll})`,
  "gu",
);
const WHOLE = new RegExp(String.raw`^(?:\(?(?:${DIGITS}|${LETTERS})[.)]|${DIGITS})$`);
const FACT_REACH = 40;
const LEAST_NUMBERED_ROWS = 3;

interface Candidate extends Marker {
  block: Block;
  /** The word before its number, if any. */
  label: string;
}

export function looksLikeMarker(text: string): boolean {
  return WHOLE.test(text);
}

/** "3. März" and "2.5 Million" open a line as a clause's number does. */
function opensWithFact(text: string, end: number): boolean {
  const { dates, quantities } = factsIn(text.slice(0, FACT_REACH));
  return [...dates, ...quantities].some((fact) => fact.start < end && fact.end > end + 1);
}

function candidatesIn(block: Block): Candidate[] {
  const { text, kind } = block;
  if (kind === "row" || kind === "code") return [];
  const found = [...text.matchAll(RUN_IN)].map(
    ({ 0: all, 1: inBrackets, 2: number = inBrackets ?? "", index }): Candidate => ({
      block,
      label: "",
      number,
      start: index,
      end: index + all.length,
    }),
  );
  const [opening, labelled] = [BULLET.exec(text) ?? OPENING.exec(text), LABELLED.exec(text)];
  const end = (opening ?? labelled)?.[0].length ?? 0;
  const number = (opening ? (opening[1] ?? opening[2]) : labelled?.[2]) ?? "";
  const label = opening ? "" : (labelled?.[1] ?? "");
  const isBare = opening?.[2] !== undefined && !number.includes(".");
  if (end === 0 || (isBare && kind === "paragraph") || (/^\d/.test(number) && opensWithFact(text, end))) return found;
  return [{ block, label, number, start: label.length, end }, ...found];
}

/** The numbers that would stand next to one, or above it. */
function neighboursOf(number: string): string[] {
  if (/^[A-Z]$/.test(number)) return [-1, 1].map((by) => String.fromCharCode(number.charCodeAt(0) + by));
  const parts = number.split(".");
  const last = Number(parts.pop());
  return [[...parts, last - 1], [...parts, last + 1], [number, 1], parts].map((each) => each.join(".")).filter(Boolean);
}

/** The first cells of a table that counts its rows from 1. */
function rowNumbers(blocks: readonly Block[]): Candidate[] {
  const rows = blocks.filter(({ cells }) => cells && cells.length > 1);
  return [...groupBy(rows, ({ table }) => table).values()].flatMap((all) => {
    const body = all[0]?.cells?.[0] === "1" ? all : all.slice(1);
    const counts = body.every(({ cells, text }, at) => cells?.[0] === `${at + 1}` && text.startsWith(cells[0]));
    if (!counts || body.length < LEAST_NUMBERED_ROWS) return [];
    return body.map((block, at) => ({ block, label: "", number: "", start: 0, end: `${at + 1}`.length }));
  });
}

/** A number is taken for numbering only if it is one of a run, so that a figure at the start of a line is compared. */
export function markersOf(blocks: readonly Block[]): Map<Block, Marker[]> {
  const candidates = blocks.flatMap(candidatesIn);
  const seen = new Set(candidates.map(({ label, number }) => `${label} ${number}`));
  const isInRun = ({ label, number }: Candidate): boolean =>
    !/^(?:\d|[A-HJ-UWYZ]$)/.test(number) ||
    (label === "" && number === "1") ||
    neighboursOf(number).some((other) => seen.has(`${label} ${other}`));
  return groupBy([...candidates.filter(isInRun), ...rowNumbers(blocks)], ({ block }) => block);
}
