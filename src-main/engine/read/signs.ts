// The signs of a format that take more than a line to tell.
import type { Specimen } from "./base/specimen.ts";

/** In hexadecimal: MP4 and MOV (but not Canon's photos), WebM, WAV, Ogg, FLAC, MP3 and AAC. */
export const RECORDING =
  /^(?:.{8}(?:66747970(?!637278)|6d6f6f76|6d646174|77696465)|1a45dfa3|52(?:494646|463634).{8}57415645|4f676753|664c6143|494433|ff(?:f[0-3a-b89]|e[23]))/;

const MAIL_HEADER = /^(?:received|return-path|message-id|mime-version|delivered-to|content-type|date|from|subject):/gim;
const CHAT_LINE =
  /^[\u200e\u200f]*(?:\[\d+[-/.]\d+[-/.]\d+,? \d+[:.]\d\d[^\]]{0,12}\]|\d+[-/.] ?\d+[-/.] ?\d+[,.]? \d+[:.]\d\d(?:\s?[ap]\.? ?m\.?)? -) /i;

/** Viewers accept a PDF with something before its header, but a text may well mention that header. */
export function isPdf({ bytes, extension, zip, streams }: Specimen): boolean {
  const start = bytes.toString("latin1", 0, 1024);
  const header = zip || streams ? -1 : start.search(/%PDF-\d/);
  return header === 0 || (header > 0 && (extension === "pdf" || /\d 0 obj/.test(start)));
}

export function isMailbox({ start = "" }: Specimen): boolean {
  return /^From (?:\S* .*\d\d:\d\d.*|[- ]*)\r?\n[\w-]+:/.test(start);
}

/** A memo also opens with From and Subject, so it takes a header that only software writes. */
export function isMessage({ start = "" }: Specimen): boolean {
  if (!/^[\w-]+:/.test(start)) return false;
  const headers = start.split(/\r?\n\r?\n/, 1)[0]?.match(MAIL_HEADER) ?? [];
  return headers.length >= 2 && headers.some((header) => /-|received/i.test(header));
}

/** A log has such times too, but gives its level where a chat gives a name. */
export function isWhatsApp({ start = "" }: Specimen): boolean {
  if (!CHAT_LINE.test(start)) return false;
  const senders = start
    .split("\n")
    .flatMap((line) => (CHAT_LINE.test(line) ? (/^([^:]{1,40}): /.exec(line.replace(CHAT_LINE, ""))?.[1] ?? []) : []));
  return (
    senders.length > 0 && !senders.some((name) => /^\W*(?:trace|debug|info|warn(?:ing)?|error|fatal)\b/i.test(name))
  );
}

export function isSubtitles({ start = "" }: Specimen): boolean {
  return /^(?:WEBVTT\b|(?:\d+\s+)?\d+:\d\d:\d\d[,.]\d+ *--> *\d)/.test(start);
}

/** Prose has a space after its commas, and tabs only at the start of a line. */
export function opensLikeTable({ start = "" }: Specimen): boolean {
  const lines = start.split(/[\r\n]+/, 3);
  const isRow = (line: string): boolean => /\S\t/.test(line) || line.split(/[,;]\S/, 3).length === 3;
  return lines.length === 3 && lines.slice(1).every(isRow);
}
