import { isUtf8 } from "node:buffer";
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

function countStrayControls(sample: Uint8Array): number {
  let count = 0;
  for (let i = 0; i < sample.length; i++) if (isStrayControl(sample[i] ?? 0)) count++;
  return count;
}

/** The share of 16-bit units that everyday text is made of, with ASCII counting double to settle the byte order. */
function utf16Likeness(sample: Uint8Array, highByte: 0 | 1): number {
  let score = 0;
  for (let i = 0; i + 1 < sample.length; i += 2) {
    const unit = ((sample[i + highByte] ?? 0) << 8) | (sample[i + 1 - highByte] ?? 0);
    if (isStrayControl(unit) || (unit >= 0xe000 && unit < 0xf900) || unit >= 0xfffe) score -= 10;
    else if (unit < 0x80) score += 2;
    else if (unit < 0x1300 || (unit >= 0x1e00 && unit < 0x2700) || (unit >= 0x3000 && unit < 0x3100)) score += 1.2;
    else if ((unit >= 0x4e00 && unit < 0xa000) || (unit >= 0xac00 && unit < 0xe000) || unit >= 0xff00) score += 1;
  }
  return score / (sample.length >> 1);
}

/** UTF-16 or UTF-32, by a byte-order mark or by the look of the bytes. */
export function wideEncoding(bytes: Uint8Array): string | undefined {
  const start = asBuffer(bytes).toString("latin1", 0, 4);
  const marked = MARKS.find(([, mark]) => start.startsWith(mark));
  if (marked) return marked[0];
  const sample = sampleOf(bytes);
  // Even Chinese in UTF-16 has a byte in the control range every few characters, and narrow text has none.
  if (countStrayControls(sample) <= sample.length / 50) return undefined;
  const [little, big] = [utf16Likeness(sample, 1), utf16Likeness(sample, 0)];
  if (Math.max(little, big) < 0.95) return undefined;
  return little >= big ? "utf-16le" : "utf-16be";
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
  const { decodeAs, decodeLegacy } = await import("./code-pages.ts");
  return wide ? { text: decodeAs(buffer, wide) } : decodeLegacy(buffer, declared);
}

/** HTML or XML, which may name its encoding near its start. */
export function decodeMarkup(bytes: Uint8Array): Promise<Decoded> {
  const start = asBuffer(bytes).toString("latin1", 0, SAMPLE_BYTES);
  return decodeText(bytes, /<(?:\?xml|meta)[^<>]{0,200}?(?:encoding|charset)\s*=\s*["']?([\w-]+)/i.exec(start)?.[1]);
}
