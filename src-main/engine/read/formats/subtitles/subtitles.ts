import { cutWhere, sum } from "../../../support/lists.ts";
import { DocumentBuilder } from "../../base/builder.ts";
import { joinLines, splitLines } from "../../base/clean.ts";
import { type FormatModule, ofText } from "../../base/reader.ts";
import { parseHtml, textOf } from "../../base/tree.ts";

const TIMING = /^\s*((?:\d+:)?\d+:\d\d)[.,]\d+\s*-->\s*((?:\d+:)?\d+:\d\d)/;
const VOICE = /<v(?:\.[^\s>]*)?\s+([^>]{1,80})>/;
/** As Zoom and many subtitlers write it. */
const NAMED = /^(?:>> ?)?(\p{Lu}[\p{L}.'’-]*(?: [\p{Lu}\d][\p{L}\d.'’-]*){0,3}): /u;
const SENTENCE_END = /[.!?…。！？]["'”’)\]]?$/;
/** In characters. Past it a block ends with its cue, in the middle of a sentence. */
const LONGEST = 300;

interface Line {
  start: number;
  end: number;
  speaker?: string;
  /** Whether a dash says that someone else speaks. */
  isReply: boolean;
  text: string;
}

const secondsOf = (time: string): number => time.split(":").reduce((total, part) => 60 * total + Number(part), 0);
const withoutTags = (line: string): string =>
  textOf(parseHtml(line.replace(/<\d[\d:.]*>|\{\\[^}]{0,80}\}/g, ""))).trim();

function linesOf(source: string): Line[] {
  const rows = splitLines(source);
  const lines: Line[] = [];
  let cue: Pick<Line, "start" | "end"> | undefined;
  let speaker: string | undefined;
  for (const [at, row] of rows.entries()) {
    const [, start, end] = TIMING.exec(row) ?? [];
    if (start && end) cue = { start: secondsOf(start), end: secondsOf(end) };
    else if (row === "") cue = undefined;
    if (start || !cue || (/^\s*\d+\s*$/.test(row) && TIMING.test(rows[at + 1] ?? ""))) continue;
    const shown = withoutTags(row);
    const [lead = "", name] = NAMED.exec(shown) ?? /^(?:[-–]|>>) ?(?=\D)/.exec(shown) ?? [];
    speaker = VOICE.exec(row)?.[1]?.trim() ?? name ?? (lead ? undefined : speaker);
    const [text, last] = [shown.slice(lead.length), lines.at(-1)];
    // Captions that roll up show each line again in the next cue.
    const rolls = last?.text === text && last.speaker === speaker && cue.start <= last.end && text.includes(" ");
    if (rolls) last.end = cue.end;
    else if (text) lines.push({ ...cue, speaker, isReply: lead !== "" && !name, text });
  }
  return lines;
}

function startsParagraph(line: Line, before: Line, paragraph: readonly Line[]): boolean {
  if (line.speaker !== before.speaker || line.isReply) return true;
  return SENTENCE_END.test(before.text) || sum(paragraph, ({ text }) => text.length) > LONGEST;
}

/** SRT and WebVTT. Cues are cut to fit a screen, so they are joined into sentences, each with its speaker and time. */
export const read: FormatModule["read"] = ofText((source, options) => {
  const builder = new DocumentBuilder(options);
  for (const paragraph of cutWhere(linesOf(source), startsParagraph)) {
    const { start, speaker } = paragraph[0] ?? {};
    builder.place = { time: start };
    builder.add("paragraph", (speaker ? `${speaker}: ` : "") + joinLines(paragraph.map(({ text }) => text)));
  }
  return builder.finish("subtitles");
});
