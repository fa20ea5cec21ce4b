import type { Document } from "../../../../../src-shared/document.ts";
import { DocumentBuilder } from "../../base/builder.ts";
import { joinLines, splitLines } from "../../base/clean.ts";
import { type FormatModule, ofText } from "../../base/reader.ts";
import type { ReadOptions } from "../../base/types.ts";
import { type PipeTable, pipeTableAt } from "./pipe-table.ts";

const BULLET = /^\s*[-*•·▪◦‣–]\s+(?=\S)/;
const NUMBERED = /^\s*(?:\d{1,3}(?:\.\d{1,3})*[.)]|\d{1,3}(?:\.\d{1,3})+|\(?[a-z]\)|\((?:\d{1,3}|[ivx]{1,5})\))\s/;
const RECORD =
  /^\s*(?:\[?\d{2,4}[-/:.]\d\d[-/:.]\d\d|\[?\d\d?[/.]\d\d?[/.]\d{2,4},? \d\d?:\d\d|\p{Lu}[\p{L}-]{1,20}: )/u;
const RULE = /^\s*([-=_*~#])\1{2,}\s*$/;
const SECTION_NUMBER =
  /^(?:(?:section|article|chapter|part|§)\s*)?(\d{1,2}(?:\.\d{1,2})*|[IVX]{1,6}(?=[.:]))[.:)]?\s+/i;
const SENTENCE_END = /[.!?:。！？]["'”’)」]?$/;
const LONGEST_TITLE = 200;
const LONGEST_HEADING = 80;
/** The range of columns at which people and programs wrap. */
const [NARROWEST_WRAP, WIDEST_WRAP] = [40, 135];

interface Paragraph {
  text: string;
  underlined?: boolean;
  /** Whether an empty line, or the file's edge, comes before and after it. */
  alone?: boolean;
  /** Where it is a table, whose first line `text` is. */
  table?: PipeTable;
}

/** Whether the break between two lines was made by wrapping at `width`, and not by the writer. */
function wraps(line: string, next: string, width: number): boolean {
  if (BULLET.test(next) || RECORD.test(next)) return false;
  const ended = SENTENCE_END.test(line);
  if (NUMBERED.test(next) && (ended || NUMBERED.test(line) || /[;,]$|\b(?:and|or)$/.test(line))) return false;
  if (!ended && line.length >= NARROWEST_WRAP / 2 && /^\s*\p{Ll}/u.test(next)) return true;
  if (width < NARROWEST_WRAP || width > WIDEST_WRAP || line.includes("\t", 4)) return false;
  const nextWord = /\S{1,20}/.exec(next)?.[0] ?? "";
  return line.length + 1 + nextWord.length > width * (ended ? 0.97 : 0.85);
}

/** A run of lines between empty ones. */
function addParagraphs(lines: readonly string[], paragraphs: Paragraph[]): void {
  const width = lines.reduce((widest, line) => Math.max(widest, line.length), 0);
  let start = 0;
  for (const [index, line] of lines.entries()) {
    const next = lines[index + 1];
    const underlined = next !== undefined && RULE.test(next);
    if (RULE.test(line)) start = index + 1;
    else if (next === undefined || underlined || !wraps(line, next, width)) {
      const text = joinLines(lines.slice(start, index + 1));
      paragraphs.push({ text, underlined: underlined && start === index, alone: lines.length === 1 });
      start = index + 1;
    }
  }
}

/** The same, where some of the lines may be tables. */
function addRun(lines: readonly string[], paragraphs: Paragraph[]): void {
  let start = 0;
  for (let at = 0; at < lines.length; at++) {
    const table = pipeTableAt(lines, at);
    if (!table) continue;
    addParagraphs(lines.slice(start, at), paragraphs);
    paragraphs.push({ text: lines[at] ?? "", table });
    start = at + table.length;
    at = start - 1;
  }
  addParagraphs(lines.slice(start), paragraphs);
}

/** Double spacing and page breaks put an empty line in the middle of a sentence. */
function runsOn(line: string, next: string): boolean {
  const isWrapped = line.length >= NARROWEST_WRAP && line.length <= WIDEST_WRAP;
  return isWrapped && /(?:^|\s)\p{Ll}+,?$/u.test(line) && /^\s*\p{Ll}{2,}[ ,.]/u.test(next);
}

function paragraphsOf(text: string): Paragraph[] {
  const paragraphs: Paragraph[] = [];
  let run: string[] = [];
  const lines = splitLines(`${text}\n\n`);
  for (const [index, line] of lines.entries()) {
    const trimmed = line.trimEnd();
    if (trimmed) run.push(trimmed);
    else if (run.length > 0 && !runsOn(run.at(-1) ?? "", lines[index + 1] ?? "")) {
      addRun(run, paragraphs);
      run = [];
    }
  }
  return paragraphs;
}

const isCapitals = (text: string): boolean => /\p{Lu}{3}/u.test(text) && !/\p{Ll}/u.test(text);
const isTitleCase = (text: string): boolean => /^\p{Lu}/u.test(text) && !/(?:^|\s)\p{Ll}\p{L}{4}/u.test(text);

function isTitle({ text, alone, underlined }: Paragraph, next: Paragraph): boolean {
  const leadsProse = next.text.length > LONGEST_HEADING && isHeadingLike(text) && isTitleCase(text);
  if (text.length > LONGEST_TITLE || !(alone || underlined || leadsProse) || NUMBERED.test(text) || RECORD.test(text))
    return false;
  return /^["“'(]?[\p{Lu}\p{Lo}\d]/u.test(text) && /\p{L}{2}/u.test(text) && !/[.,;:!。，]$|[.!?] \p{Lu}/u.test(text);
}

/** Errs towards no heading: a line wrongly taken for one would label all that follows it. */
function sectionLevel({ text, alone, underlined }: Paragraph, next: Paragraph): number | undefined {
  if (text.length > LONGEST_HEADING || /[,;]$|\t|\||@|:\/\//.test(text) || BULLET.test(text)) return undefined;
  const hashes = /^(#{1,6}) \S/.exec(text)?.[1];
  if (hashes && alone) return hashes.length;
  const number = SECTION_NUMBER.exec(text);
  const name = text.slice(number?.[0].length ?? 0);
  const level = 1 + (number?.[1]?.split(".").length ?? 1);
  if (underlined) return level;
  const leadsProse = next.text.length > LONGEST_HEADING || (next.text.length > text.length && /[.。]$/.test(next.text));
  const leadsClauses = number?.[1] !== undefined && next.text.startsWith(`${number[1]}.1`);
  if (!(leadsProse || leadsClauses) || name.split(/\s+/).length > 10 || /: \S/.test(name)) return undefined;
  if (number) {
    const standsOut = isTitleCase(name) || ((alone || leadsClauses) && /^\p{Lu}[^.]*$/u.test(name));
    return standsOut && !name.endsWith(":") ? level : undefined;
  }
  return !/[.!\]]$/.test(name) && (isCapitals(name) || (alone && isTitleCase(name))) ? level : undefined;
}

export function readPlainText(text: string, options: Pick<ReadOptions, "onProgress">): Document {
  const builder = new DocumentBuilder(options);
  const paragraphs = paragraphsOf(text);
  for (const [index, paragraph] of paragraphs.entries()) {
    if (paragraph.table) {
      const table = builder.table(paragraph.table.columns);
      for (const cells of paragraph.table.rows) builder.row(table, cells);
      continue;
    }
    const next = paragraphs[index + 1];
    const level = next && (index === 0 && isTitle(paragraph, next) ? 1 : sectionLevel(paragraph, next));
    if (level) builder.heading(level, paragraph.text.replace(/^#+ /, ""));
    else if (BULLET.test(paragraph.text)) builder.add("item", paragraph.text.replace(BULLET, ""));
    else builder.add(NUMBERED.test(paragraph.text) ? "item" : "paragraph", paragraph.text);
  }
  builder.titleFromHeading();
  return builder.finish("text");
}

/** Whether a line that stands out, by being bold for one, is short and open-ended enough to be a heading. */
export function isHeadingLike(text: string): boolean {
  return text.length <= LONGEST_HEADING && /\p{L}{2}/u.test(text) && !/[.,;!。]$|: \S/.test(text);
}

export const read: FormatModule["read"] = ofText(readPlainText);
