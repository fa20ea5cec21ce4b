import fs from "node:fs/promises";
import path from "node:path";

const STATS_AT_ONCE = 200;

function ifStillThere(error: NodeJS.ErrnoException): undefined {
  if (error.code !== "ENOENT") throw error;
  return undefined;
}

/** The files under one of Footnote's own folders, which may be changing meanwhile. */
export async function* filesUnder(folder: string): AsyncGenerator<{ path: string; bytes: number }> {
  const entries = (await fs.readdir(folder, { withFileTypes: true }).catch(ifStillThere)) ?? [];
  const files = entries.filter((entry) => entry.isFile()).map(({ name }) => path.join(folder, name));
  while (files.length > 0) {
    const some = files.splice(0, STATS_AT_ONCE);
    const stats = await Promise.all(some.map((file) => fs.stat(file).catch(ifStillThere)));
    yield* some.flatMap((file, at) => (stats[at] ? { path: file, bytes: stats[at].size } : []));
  }
  for (const entry of entries) if (entry.isDirectory()) yield* filesUnder(path.join(folder, entry.name));
}
