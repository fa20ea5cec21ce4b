import type { Document } from "../../../../../src-shared/document.ts";
import { DocumentBuilder } from "../../base/builder.ts";
import { type FormatModule, ofText } from "../../base/reader.ts";
import { Sheet } from "../../base/tables/sheet.ts";
import type { ReadOptions } from "../../base/types.ts";

/** In the order that settles a tie: a comma is the likeliest to be part of a value. */
const SEPARATORS = ["\t", ";", "|", ","];
const SAMPLE_CHARACTERS = 32 * 1024;
const DECLARED_SEPARATOR = /^"?sep=(.)"?[^\S\n]*\n/i;

/** Where the quoted field that opens at `start` closes. A quote that no separator follows was part of the text. */
function closingQuote(text: string, start: number, separator: string): number | undefined {
  let quote = text.indexOf('"', start + 1);
  while (quote >= 0 && text[quote + 1] === '"') quote = text.indexOf('"', quote + 2);
  if (quote < 0) return undefined;
  let after = quote + 1;
  while (text[after] === " ") after++;
  return after === text.length || text[after] === separator || text[after] === "\n" ? quote : undefined;
}

function* records(text: string, separator: string): Generator<string[]> {
  let cells: string[] = [];
  for (let at = 0; at <= text.length; at++) {
    while (text[at] === " ") at++;
    const start = at;
    const quote = text[at] === '"' ? closingQuote(text, at, separator) : undefined;
    at = quote ?? at;
    while (at < text.length && text[at] !== separator && text[at] !== "\n") at++;
    const cell = quote ? text.slice(start + 1, quote).replaceAll('""', '"') : text.slice(start, at);
    // Exports write ="007" so that Excel keeps the zeros.
    cells.push(cell.startsWith('="') && cell.endsWith('"') ? cell.slice(2, -1) : cell);
    if (text[at] === separator) continue;
    yield cells;
    cells = [];
  }
}

/** The separator that gives the most rows the same number of cells. */
function chooseSeparator(text: string): { separator: string; share: number; width: number } {
  let best = { separator: ",", share: 0, width: 1 };
  for (const separator of SEPARATORS) {
    const rows = [...records(text.slice(0, SAMPLE_CHARACTERS), separator)].filter((cells) => cells.some(Boolean));
    const rowsByWidth = new Map<number, number>();
    for (const { length } of rows) if (length > 1) rowsByWidth.set(length, (rowsByWidth.get(length) ?? 0) + 1);
    for (const [width, count] of rowsByWidth) {
      const share = count / rows.length;
      const isBetter = share > best.share || (share === best.share && best.width === 2 && width > 3);
      if (isBetter) best = { separator, share, width };
    }
  }
  return best;
}

const withLineFeeds = (text: string): string => text.replace(/\r+\n?/g, "\n");

/** Whether text under another name, such as Excel's "Unicode Text", is a table all the same. */
export function isDelimited(text: string): boolean {
  const { separator, share, width } = chooseSeparator(withLineFeeds(text.slice(0, SAMPLE_CHARACTERS)));
  return share >= 0.9 && width >= (separator === "\t" ? 2 : 3);
}

export function delimitedRecords(source: string): Generator<string[]> {
  const whole = withLineFeeds(source);
  const declared = DECLARED_SEPARATOR.exec(whole);
  const text = whole.slice(declared?.[0].length ?? 0);
  const chosen = chooseSeparator(text);
  // A list of one column may have commas in a few of its values.
  const separator = declared?.[1] ?? (chosen.share >= 0.2 ? chosen.separator : "\t");
  return records(text, separator);
}

export function readCsv(source: string, options: ReadOptions): Document {
  const sheet = new Sheet();
  let row = 0;
  for (const cells of delimitedRecords(source)) {
    if (++row % 10_000 === 0) options.onProgress?.();
    for (const [column, cell] of cells.entries()) sheet.set(row, column, { shown: cell });
  }
  const builder = new DocumentBuilder(options);
  sheet.addTo(builder);
  builder.titleFromHeading();
  return builder.finish("csv");
}

export const read: FormatModule["read"] = ofText(readCsv);
