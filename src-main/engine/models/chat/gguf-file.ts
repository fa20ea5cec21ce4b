import fs from "node:fs/promises";
import { FootnoteError } from "../../../../src-shared/errors.ts";

const MAGIC = "GGUF";

export function missingModel(file: string, cause?: unknown): FootnoteError {
  return new FootnoteError("not-found", `There is no file at ${file}. Plug in its drive, or choose another model.`, {
    cause,
  });
}

/** Returns the file's size, if it starts as a GGUF file does. */
export async function requireGguf(file: string): Promise<number> {
  const stats = await fs.stat(file).catch((cause: unknown) => Promise.reject(missingModel(file, cause)));
  if (stats.isFile()) {
    const handle = await fs.open(file).catch((cause: unknown) => {
      throw new FootnoteError("unreadable", `${file} cannot be opened. Check its permissions.`, { cause });
    });
    const { buffer } = await handle.read(Buffer.alloc(MAGIC.length)).finally(() => handle.close());
    if (buffer.toString("latin1") === MAGIC) return stats.size;
  }
  throw new FootnoteError("unsupported", `${file} is not a model in GGUF format. Choose a .gguf file.`);
}
