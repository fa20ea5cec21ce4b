import { cutWhere, groupBy, sum } from "../../../support/lists.ts";
import { DocumentBuilder } from "../../base/builder.ts";
import { joinLines, splitLines } from "../../base/clean.ts";
import { type FormatModule, ofText } from "../../base/reader.ts";
import { parseHtml, textOf } from "../../base/tree.ts";

const TIMING = /^\s*((?:\d+:)?\d+:\d\d)[.,]\d+\s*-->\s*((?:\d+:)?\d+:\d\d)/;
const VOICE = /<v(?:\.[^\s>]*)?\s+([^>]{1,80})>/;
/** As Zoom and many subtitlers write it. */
const LABEL = /^(?:>> ?)?([\p{L}\d+][^:：]{0,79})(?:: |：)/u;
const PLAIN_NAME = /^\p{Lu}[\p{L}.'’-]*(?: [\p{Lu}\d][\p{L}\d.'’-]*){0,3}$/u;
/** One word, or a few of which the last is not in lower case. */
const POSSIBLE_NAME = /^(?:\S+|(?:\S+ ){1,5}\P{Ll}\S*)$/u;
const DASH = /^(?:[-–]|>>) ?(?=\D)/;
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

/** A line of a cue, as it is written. */
interface Row extends Pick<Line, "start" | "end"> {
  shown: string;
  voice?: string;
  /** What stands before a colon. */
  label?: string;
  opensCue: boolean;
}

const secondsOf = (time: string): number => time.split(":").reduce((total, part) => 60 * total + Number(part), 0);
const withoutTags = (line: string): string =>
  textOf(parseHtml(line.replace(/<\d[\d:.]*>|\{\\[^}]{0,80}\}/g, ""))).trim();

function rowsOf(source: string): Row[] {
  const all = splitLines(source);
  let cue: Pick<Line, "start" | "end"> | undefined;
  return all.flatMap((row, at) => {
    const [, start, end] = TIMING.exec(row) ?? [];
    if (start && end) cue = { start: secondsOf(start), end: secondsOf(end) };
    else if (row === "") cue = undefined;
    if (start || !cue || (/^\s*\d+\s*$/.test(row) && TIMING.test(all[at + 1] ?? ""))) return [];
    const [shown, voice, opensCue] = [withoutTags(row), VOICE.exec(row)?.[1]?.trim(), TIMING.test(all[at - 1] ?? "")];
    return { ...cue, shown, voice, opensCue, label: voice ? undefined : LABEL.exec(shown)?.[1] };
  });
}

/** People call themselves anything in a meeting, so the file's habits tell a name from words before a colon. */
function namesIn(rows: readonly Row[]): Set<string | undefined> {
  const openers = rows.filter(({ opensCue }) => opensCue);
  const labelled = openers.filter(({ label }) => label);
  const labelsEveryCue = labelled.length > Math.max(1, 0.8 * openers.length);
  const names = [...groupBy(labelled, ({ label }) => label)].filter(
    ([, uses]) => labelsEveryCue || new Set(uses.map(({ shown }) => shown)).size > 1,
  );
  return new Set(names.map(([name]) => name));
}

function linesOf(source: string): Line[] {
  const rows = rowsOf(source);
  const names = namesIn(rows);
  const lines: Line[] = [];
  let speaker: string | undefined;
  for (const { start, end, shown, voice, label } of rows) {
    const last = lines.at(-1);
    const name = label && (names.has(label) || PLAIN_NAME.test(label)) ? label : undefined;
    const lead = (name ? LABEL : DASH).exec(shown)?.[0] ?? "";
    // What may be a name stays in the text, and its words are credited to nobody else.
    const mayBeName = label && POSSIBLE_NAME.test(label) && SENTENCE_END.test(last?.text ?? "");
    speaker = voice ?? name ?? (lead || mayBeName ? undefined : speaker);
    const text = shown.slice(lead.length);
    // Captions that roll up show each line again in the next cue.
    const rolls = last?.text === text && last.speaker === speaker && start <= last.end && text.includes(" ");
    if (rolls) last.end = end;
    else if (text) lines.push({ start, end, speaker, isReply: lead !== "" && !name, text });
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
