import fs, { type FileHandle } from "node:fs/promises";
import path from "node:path";
import { damagedBackup } from "./sealed-file.ts";

/* Each file is a line of JSON, `[name, length]`, and then its bytes. */
const NEWLINE = 0x0a;
const LONGEST_HEADING = 4096;

export interface ArchivedFile {
  /** With forward slashes. */
  name: string;
  path: string;
}

export async function* pack(files: Iterable<ArchivedFile>, onBytes: (bytes: number) => void): AsyncGenerator<Buffer> {
  for (const { name, path: file } of files) {
    const handle = await fs.open(file).catch((error: NodeJS.ErrnoException) => {
      // It has left the library since the list was made.
      if (error.code !== "ENOENT") throw error;
    });
    if (!handle) continue;
    try {
      yield Buffer.from(`${JSON.stringify([name, (await handle.stat()).size])}\n`);
      for await (const bytes of handle.createReadStream({ autoClose: false }) as AsyncIterable<Buffer>) {
        onBytes(bytes.length);
        yield bytes;
      }
    } finally {
      await handle.close();
    }
  }
}

function parseHeading(line: string): { segments: string[]; length: number } {
  const [, name, length] = /^\[(".*"),(\d+)\]$/s.exec(line) ?? [];
  const segments = name === undefined ? [""] : (JSON.parse(name) as string).split("/");
  // A backup may come from anyone, and must not write outside its folder.
  if (segments.some((segment) => /^\.{0,2}$|[\\:\0]/.test(segment))) throw damagedBackup();
  return { segments, length: Number(length) };
}

export async function unpack(archive: AsyncIterable<Buffer>, folder: string): Promise<void> {
  let held: Buffer = Buffer.alloc(0);
  let open: { handle: FileHandle; left: number } | undefined;
  try {
    for await (const bytes of archive) {
      held = Buffer.concat([held, bytes]);
      while (held.length > 0) {
        if (!open) {
          const end = held.indexOf(NEWLINE);
          if (end < 0 && held.length > LONGEST_HEADING) throw damagedBackup();
          if (end < 0) break;
          const { segments, length } = parseHeading(held.toString("utf8", 0, end));
          const file = path.join(folder, ...segments);
          await fs.mkdir(path.dirname(file), { recursive: true });
          open = { handle: await fs.open(file, "wx"), left: length };
          held = held.subarray(end + 1);
        }
        const part = held.subarray(0, open.left);
        await open.handle.writeFile(part);
        held = held.subarray(part.length);
        open.left -= part.length;
        if (open.left > 0) break;
        await open.handle.close();
        open = undefined;
      }
    }
    if (open || held.length > 0) throw damagedBackup();
  } finally {
    await open?.handle.close();
  }
}
