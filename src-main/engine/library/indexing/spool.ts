import fs from "node:fs";
import path from "node:path";
import v8 from "node:v8";
import type { PassageRow } from "../store/rows.ts";

const LENGTH_BYTES = 4;

/** Adds to a file of rows that are too many to hand over in memory. Blocks, for a worker. */
export function addToSpool(file: string, rows: readonly PassageRow[]): void {
  const batch = v8.serialize(rows);
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32BE(batch.length);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.appendFileSync(file, Buffer.concat([length, batch]));
}

export async function* readSpool(file: string, signal: AbortSignal): AsyncGenerator<PassageRow[]> {
  const handle = await fs.promises.open(file);
  const next = async (bytes: number): Promise<Buffer> => {
    const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafe(bytes), 0, bytes);
    return buffer.subarray(0, bytesRead);
  };
  try {
    for (let length = await next(LENGTH_BYTES); length.length > 0; length = await next(LENGTH_BYTES)) {
      signal.throwIfAborted();
      yield v8.deserialize(await next(length.readUInt32BE())) as PassageRow[];
    }
  } finally {
    await handle.close();
  }
}

export async function removeSpool(file: string): Promise<void> {
  // Nearly no file has one, and looking costs less than a turn on another thread.
  if (fs.existsSync(file)) await fs.promises.rm(file, { force: true, maxRetries: 3 });
}
