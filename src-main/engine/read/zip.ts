import path from "node:path";
import zlib from "node:zlib";
import { LIMITS } from "./limits.ts";
import { damaged, locked, megabytes, tooLarge } from "./problems.ts";
import { asBuffer } from "./text/decode.ts";

const DIRECTORY_END = "PK\x05\x06";
const DIRECTORY_END_64 = "PK\x06\x06";
const DIRECTORY_ENTRY = 0x02014b50;
const IN_ZIP64_FIELD = 0xffffffff;
const STORED = 0;
/** A part that is read whole becomes a tree of several times its size. Sheets are streamed, and may be larger. */
const LARGEST_WHOLE_PART = 200 * 2 ** 20;
/** Real documents pack at most about 100 to 1; a bomb, near 1,000 to 1. Small parts may pack as they like. */
const HIGHEST_RATIO = 400;
const SMALL_PART = 16 * 2 ** 20;
const CHUNK_BYTES = 256 * 1024;

interface Entry {
  encrypted: boolean;
  method: number;
  checksum: number;
  size: number;
  packedSize: number;
  offset: number;
}

/** Sizes and offsets that don't fit in 32 bits follow one another in an extra field. */
function widen(entry: Entry, extra: Buffer): void {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== 1) continue;
    const fields = (["size", "packedSize", "offset"] as const).filter((field) => entry[field] === IN_ZIP64_FIELD);
    for (const [index, field] of fields.entries()) entry[field] = Number(extra.readBigUInt64LE(at + 4 + 8 * index));
  }
}

const keyOf = (name: string): string => name.replaceAll("\\", "/").replace(/^\//, "").toLowerCase();

function readDirectory(zip: Buffer): Map<string, Entry> {
  const end = zip.lastIndexOf(DIRECTORY_END);
  if (end < 0) throw new Error("The zip has no directory.");
  let at = zip.readUInt32LE(end + 16);
  if (at === IN_ZIP64_FIELD) at = Number(zip.readBigUInt64LE(zip.lastIndexOf(DIRECTORY_END_64) + 48));
  const entries = new Map<string, Entry>();
  while (zip.readUInt32LE(at) === DIRECTORY_ENTRY) {
    const nameEnd = at + 46 + zip.readUInt16LE(at + 28);
    const extraEnd = nameEnd + zip.readUInt16LE(at + 30);
    const entry = {
      encrypted: (zip.readUInt16LE(at + 8) & 1) === 1,
      method: zip.readUInt16LE(at + 10),
      checksum: zip.readUInt32LE(at + 16),
      packedSize: zip.readUInt32LE(at + 20),
      size: zip.readUInt32LE(at + 24),
      offset: zip.readUInt32LE(at + 42),
    };
    widen(entry, zip.subarray(nameEnd, extraEnd));
    entries.set(keyOf(zip.toString("utf8", at + 46, nameEnd)), entry);
    at = extraEnd + zip.readUInt16LE(at + 32);
  }
  if (entries.size === 0 && zip.readUInt16LE(end + 10) > 0) throw new Error("The zip's directory is unreadable.");
  return entries;
}

/** The part that `target`, a relative address found in the part `from`, points at. */
export function resolvePart(from: string, target: string): string {
  const decoded = target.replace(/(?:%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll("%", ""), "hex").toString());
  return path.posix.resolve("/", path.posix.dirname(from), decoded).slice(1);
}

/**
 * The parts of a zipped document, unpacked on demand. No library unpacks for itself: here a part never grows past
 * the size that it declares, its checksum is checked, and all parts share one budget. Names ignore case.
 */
export class Zip {
  private readonly zip: Buffer;
  private readonly entries: Map<string, Entry>;
  private unpacked = 0;

  constructor(bytes: Uint8Array) {
    this.zip = asBuffer(bytes);
    this.entries = readDirectory(this.zip);
  }

  names(): string[] {
    return [...this.entries.keys()];
  }

  has(name: string): boolean {
    return this.entries.has(keyOf(name));
  }

  read(name: string): Buffer {
    const { entry, packed } = this.open(name, LARGEST_WHOLE_PART);
    const bytes = entry.method === STORED ? packed : zlib.inflateRawSync(packed, { maxOutputLength: entry.size + 1 });
    if (zlib.crc32(bytes) !== entry.checksum) throw damaged("file");
    return bytes;
  }

  async *stream(name: string): AsyncGenerator<Buffer> {
    const { entry, packed } = this.open(name, LIMITS.unpackedBytes);
    const chunks = entry.method === STORED ? [packed] : zlib.createInflateRaw({ chunkSize: CHUNK_BYTES }).end(packed);
    let [size, checksum] = [0, 0];
    for await (const chunk of chunks) {
      size += chunk.length;
      if (size > entry.size) throw damaged("file");
      checksum = zlib.crc32(chunk, checksum);
      yield chunk;
    }
    if (checksum !== entry.checksum) throw damaged("file");
  }

  private open(name: string, largest: number): { entry: Entry; packed: Buffer } {
    const entry = this.entries.get(keyOf(name));
    if (!entry) throw new Error(`The part ${name} is missing.`);
    if (entry.encrypted) throw locked("file");
    this.unpacked += entry.size;
    const isBomb = entry.size > SMALL_PART && entry.size > entry.packedSize * HIGHEST_RATIO;
    if (isBomb || entry.size > largest || this.unpacked > LIMITS.unpackedBytes) {
      throw tooLarge(`This file would unpack to ${megabytes(this.unpacked)} or more, which is past the limit.`);
    }
    const start =
      entry.offset + 30 + this.zip.readUInt16LE(entry.offset + 26) + this.zip.readUInt16LE(entry.offset + 28);
    return { entry, packed: this.zip.subarray(start, start + entry.packedSize) };
  }
}
