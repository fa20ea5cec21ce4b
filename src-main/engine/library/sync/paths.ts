import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import path from "node:path";
import type { Location } from "../../read/base/types.ts";
import { locate } from "../../read/locate.ts";

/** On Linux a name is any bytes. Each byte that is not UTF-8 is spelled as one of the last private-use characters. */
const BYTE_BASE = 0x10fe00;
const SPELLED_BYTE = /([\u{10fe80}-\u{10feff}])/u;

export function decodeName(bytes: Buffer): string {
  let name = "";
  for (let at = 0; at < bytes.length; ) {
    const length = [1, 2, 3, 4].find((each) => isUtf8(bytes.subarray(at, at + each)));
    name += length ? bytes.toString("utf8", at, at + length) : String.fromCodePoint(BYTE_BASE + bytes.readUInt8(at));
    at += length ?? 1;
  }
  return name;
}

/** The path as the file system spells it. */
export function diskPath(file: string): string | Buffer {
  if (process.platform !== "linux" || !SPELLED_BYTE.test(file)) return file;
  const pieces = file.split(SPELLED_BYTE);
  return Buffer.concat(
    pieces.map((piece, at) => (at % 2 ? Buffer.of((piece.codePointAt(0) ?? 0) - BYTE_BASE) : Buffer.from(piece))),
  );
}

/** Lends a string path to the file, for code that takes no other. A name that is not UTF-8 gets a link in `scratch`. */
export async function withPlainLocation<Result>(
  whole: string,
  scratch: string,
  work: (location: Location) => Promise<Result> | Result,
): Promise<Result> {
  const { path: file, member } = locationOf(whole);
  const onDisk = diskPath(file);
  if (typeof onDisk === "string") return work({ path: file, member });
  fs.mkdirSync(scratch, { recursive: true });
  const folder = fs.mkdtempSync(path.join(scratch, "link-"));
  try {
    const link = path.join(folder, `file${path.extname(file)}`);
    fs.symlinkSync(onDisk, link);
    return await work({ path: link, member });
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** Whether `file` is the folder or lies inside it. */
export function isWithin(folder: string, file: string): boolean {
  return file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}

/** Differs after any change to a file. The change time catches what keeps the size and sets the date back. */
export function stampOf(stats: fs.Stats | undefined): string {
  return stats ? `${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}` : "";
}

/** Nothing for a file that is gone or out of reach: reading it is what gives the reason. */
export function statIfPossible(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(diskPath(file), { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Where the bytes of a library's file are: in that file, or in the container that it lies in. */
function locationOf(file: string): Location {
  return locate(file, statIfPossible);
}

/** Those of the file on the disk that holds it, which a member shares. */
export function statOfHolder(file: string): fs.Stats | undefined {
  return statIfPossible(file) ?? statIfPossible(locationOf(file).path);
}

export function realPath(file: string): string {
  try {
    return decodeName(fs.realpathSync.native(diskPath(file), "buffer"));
  } catch {
    // It is out of reach, which listing it will show.
    return file;
  }
}

/** Where letter case does not count, one folder has many spellings. This is the disk's own, with links left as they are. */
export function asSpelledOnDisk(file: string): string {
  const real = realPath(file);
  return real.toLowerCase() === file.toLowerCase() ? real : file;
}
