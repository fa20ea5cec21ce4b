import { randomUUID } from "node:crypto";
import fs from "node:fs/promises";
import path from "node:path";

/** Lends a file of these bytes in `scratch`. Unless it has been moved away, it is deleted afterwards. */
export async function withDraft<Result>(
  scratch: string,
  bytes: Buffer,
  work: (draft: string) => Promise<Result>,
  extension: string = "",
): Promise<Result> {
  await fs.mkdir(scratch, { recursive: true });
  const draft = path.join(scratch, randomUUID() + extension);
  try {
    await fs.writeFile(draft, bytes, { flush: true });
    return await work(draft);
  } finally {
    await fs.rm(draft, { force: true });
  }
}
