import { isUtf8 } from "node:buffer";
import { guessEncoding } from "./guess-encoding.ts";
import type { Decoded } from "./types.ts";

const SAMPLE_BYTES = 4096;
const MARKS: readonly [encoding: string, mark: string][] = [
  ["utf-32le", "\xff\xfe\0\0"],
  ["utf-32be", "\0\0\xfe\xff"],
  ["utf-16le", "\xff\xfe"],
  ["utf-16be", "\xfe\xff"],
];

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** The control characters that text holds are white space, backspace, bell, end of file and escape. */
const isStrayControl = (code: number): boolean => code < 7 || (code > 13 && code < 32 && code !== 26 && code !== 27);

/** Leaves out the zeros that a crashed or padding writer puts at the end. */
function sampleOf(bytes: Uint8Array): Uint8Array {
  let end = Math.min(bytes.length, SAMPLE_BYTES);
  while (end > 0 && bytes[end - 1] === 0) end--;
  return bytes.subarray(0, end + 1);
}

function countStrayControls(sample: Uint8Array | Uint16Array): number {
  let count = 0;
  for (let i = 0; i < sample.length; i++) if (isStrayControl(sample[i] ?? 0)) count++;
  return count;
}

/** UTF-16 or UTF-32, by a byte-order mark or by the look of the bytes. */
export function wideEncoding(bytes: Uint8Array): string | undefined {
  const start = asBuffer(bytes).toString("latin1", 0, 4);
  const marked = MARKS.find(([, mark]) => start.startsWith(mark));
  if (marked) return marked[0];
  const sample = sampleOf(bytes);
  // Even Chinese in UTF-16 has a byte in the control range every few characters, and narrow text has none.
  if (countStrayControls(sample) <= sample.length / 50) return undefined;
  const guessed = guessEncoding(sample);
  if (!guessed?.startsWith("utf-16")) return undefined;
  // The header of a binary file has zeros in the same places, but they make control characters too.
  const units = Uint16Array.from(new TextDecoder(guessed).decode(sample), (letter) => letter.charCodeAt(0));
  return countStrayControls(units) <= units.length / 50 ? guessed : undefined;
}

export function looksLikeText(bytes: Uint8Array): boolean {
  const sample = sampleOf(bytes);
  if (!sample.some(Boolean)) return false;
  return countStrayControls(sample) <= 1 + sample.length / 50 || wideEncoding(bytes) !== undefined;
}

/**
 * Text in whatever encoding it was saved. What the bytes prove comes before what the file `declared`,
 * because editors keep the declaration when they save in another encoding.
 */
export async function decodeText(bytes: Uint8Array, declared?: string): Promise<Decoded> {
  const buffer = asBuffer(bytes);
  const wide = wideEncoding(buffer);
  if (!wide && isUtf8(buffer) && !buffer.includes("\x1b$B")) return { text: buffer.toString().replace(/^\ufeff+/, "") };
  const { decodeAs, isKnownEncoding } = await import("./code-pages.ts");
  if (wide) return { text: decodeAs(buffer, wide) };
  const label = declared?.toLowerCase();
  if (label && !/^(utf|ucs|unicode|(us-)?ascii)/.test(label) && isKnownEncoding(label)) {
    const text = decodeAs(buffer, label);
    if (!text.includes("\ufffd")) return { text };
  }
  // The detector reads only so far, and a long file may begin with nothing but ASCII.
  const first = buffer.findIndex((byte) => byte > 0x7f || byte === 0x1b);
  const encoding =
    guessEncoding(buffer.subarray(Math.max(buffer.lastIndexOf("\n", first) + 1, first - SAMPLE_BYTES))) ?? "utf-8";
  const warning = `The file doesn't name its encoding, and was read as ${encoding}. If letters look wrong, save it as UTF-8.`;
  return { text: decodeAs(buffer, encoding), warning };
}

/** HTML or XML, which may name its encoding near its start. */
export function decodeMarkup(bytes: Uint8Array): Promise<Decoded> {
  const start = asBuffer(bytes).toString("latin1", 0, SAMPLE_BYTES);
  return decodeText(bytes, /<(?:\?xml|meta)[^<>]{0,200}?(?:encoding|charset)\s*=\s*["']?([\w-]+)/i.exec(start)?.[1]);
}
