import path from "node:path";
import zlib from "node:zlib";
import { LIMITS } from "./limits.ts";
import { damaged, locked, megabytes, tooLarge, unsupported } from "./problems.ts";

const DIRECTORY_END = "PK\x05\x06";
const DIRECTORY_END_64 = "PK\x06\x06";
const DIRECTORY_ENTRY = 0x02014b50;
const IN_ZIP64_FIELD = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];
/** A part that is read whole becomes a tree of several times its size. Sheets are streamed, and may be larger. */
const LARGEST_WHOLE_PART = 200 * 2 ** 20;
/** Real documents pack at most about 100 to 1; a bomb, near 1,000 to 1. Small parts may pack as they like. */
const HIGHEST_RATIO = 400;
const SMALL_PART = 16 * 2 ** 20;
const CHUNK_BYTES = 256 * 1024;

const UNICODE_NAME = 0x7075;
const ZIP64_SIZES = 1;
/** The directory's end record, with the longest comment that it can have. */
const LONGEST_END = 66_000;

/** A buffer, or a file that is read a piece at a time. */
export interface Slices {
  length: number;
  subarray(from: number, to?: number): Buffer;
}

export interface Entry {
  /** As it is stored: UTF-8, or the code page of the system that packed it. */
  name: Buffer;
  /** Date and time, as MS-DOS packs them. */
  modified: number;
  isLink: boolean;
  encrypted: boolean;
  method: number;
  checksum: number;
  size: number;
  packedSize: number;
  offset: number;
}

/** Extra fields hold the sizes and offsets that don't fit in 32 bits, and the name in Unicode. */
function applyExtras(entry: Entry, extra: Buffer): void {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    const kind = extra.readUInt16LE(at);
    if (kind === UNICODE_NAME) entry.name = extra.subarray(at + 9, at + 4 + extra.readUInt16LE(at + 2));
    if (kind !== ZIP64_SIZES) continue;
    const fields = (["size", "packedSize", "offset"] as const).filter((field) => entry[field] === IN_ZIP64_FIELD);
    for (const [index, field] of fields.entries()) entry[field] = Number(extra.readBigUInt64LE(at + 4 + 8 * index));
  }
}

const keyOf = (name: string): string => name.replaceAll("\\", "/").replace(/^\//, "").toLowerCase();

function readDirectory(zip: Slices): Entry[] {
  const tail = zip.subarray(Math.max(0, zip.length - LONGEST_END));
  const end = tail.lastIndexOf(DIRECTORY_END);
  if (end < 0) throw new Error("The zip has no directory.");
  let start = tail.readUInt32LE(end + 16);
  if (start === IN_ZIP64_FIELD) start = Number(tail.readBigUInt64LE(tail.lastIndexOf(DIRECTORY_END_64) + 48));
  const directory = zip.subarray(start);
  const entries: Entry[] = [];
  for (let at = 0; directory.readUInt32LE(at) === DIRECTORY_ENTRY; ) {
    const nameEnd = at + 46 + directory.readUInt16LE(at + 28);
    const extraEnd = nameEnd + directory.readUInt16LE(at + 30);
    const entry = {
      name: directory.subarray(at + 46, nameEnd),
      modified: directory.readUInt32LE(at + 12),
      isLink: directory.readUInt16LE(at + 40) >> 12 === 0xa,
      encrypted: (directory.readUInt16LE(at + 8) & 1) === 1,
      method: directory.readUInt16LE(at + 10),
      checksum: directory.readUInt32LE(at + 16),
      packedSize: directory.readUInt32LE(at + 20),
      size: directory.readUInt32LE(at + 24),
      offset: directory.readUInt32LE(at + 42),
    };
    applyExtras(entry, directory.subarray(nameEnd, extraEnd));
    entries.push(entry);
    at = extraEnd + directory.readUInt16LE(at + 32);
  }
  if (entries.length < tail.readUInt16LE(end + 10)) throw new Error("The zip's directory is unreadable.");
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
  readonly entries: readonly Entry[];
  private readonly zip: Slices;
  private readonly byName: Map<string, Entry>;
  private unpacked = 0;

  constructor(zip: Slices) {
    this.zip = zip;
    this.entries = readDirectory(zip);
    this.byName = new Map(this.entries.map((entry) => [keyOf(entry.name.toString()), entry]));
  }

  has(name: string): boolean {
    return this.byName.has(keyOf(name));
  }

  hasAny(pattern: RegExp): boolean {
    return [...this.byName.keys()].some((name) => pattern.test(name));
  }

  read(name: string): Buffer {
    return this.unpack(this.counted(name), LARGEST_WHOLE_PART);
  }

  /** For an archive, whose members are held to the limits before any is unpacked. */
  unpack(entry: Entry, largest: number = LIMITS.unpackedBytes): Buffer {
    const packed = this.open(entry, largest);
    const bytes = entry.method === STORED ? packed : zlib.inflateRawSync(packed, { maxOutputLength: entry.size + 1 });
    if (zlib.crc32(bytes) !== entry.checksum) throw damaged("file");
    return bytes;
  }

  async *stream(name: string): AsyncGenerator<Buffer> {
    const entry = this.counted(name);
    const packed = this.open(entry, LIMITS.unpackedBytes);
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

  private counted(name: string): Entry {
    const entry = this.byName.get(keyOf(name));
    if (!entry) throw new Error(`The part ${name} is missing.`);
    this.unpacked += entry.size;
    return entry;
  }

  private open(entry: Entry, largest: number): Buffer {
    if (entry.encrypted) throw locked("file");
    if (entry.method !== STORED && entry.method !== DEFLATED)
      throw unsupported("Files packed by this method", "Unpack the archive, and add the files inside.");
    const isBomb = entry.size > SMALL_PART && entry.size > entry.packedSize * HIGHEST_RATIO;
    if (isBomb || entry.size > largest || this.unpacked > LIMITS.unpackedBytes) {
      throw tooLarge(
        `This file would unpack to ${megabytes(Math.max(entry.size, this.unpacked))} or more, which is past the limit.`,
      );
    }
    const header = this.zip.subarray(entry.offset, entry.offset + 30);
    const start = entry.offset + 30 + header.readUInt16LE(26) + header.readUInt16LE(28);
    return this.zip.subarray(start, start + entry.packedSize);
  }
}
