import path from "node:path";
import type { Source } from "../../../../src-shared/contract/library.ts";
import type { IndexedFile } from "../../library/types.ts";
import { pacedMap } from "../../support/paced.ts";

/** The same on every system, and however its accents are composed. */
function portable(name: string): string {
  return path.posix.normalize(name.normalize("NFC").replaceAll("\\", "/"));
}

/** How a question file names a file: by its path inside its source folder, or else by its own name. */
export function nameInSource(file: string, sources: readonly Source[]): string {
  const inside = sources
    .filter(({ kind }) => kind === "folder")
    .map((source) => path.relative(source.path, file))
    .find((relative) => relative.split(path.sep)[0] !== ".." && !path.isAbsolute(relative));
  return portable(inside ?? path.basename(file));
}

/** Looks names up among a library's records, never on the disk. Failing an exact name, the end of a path serves. */
export async function fileFinder(
  files: readonly IndexedFile[],
  sources: readonly Source[],
): Promise<(name: string) => IndexedFile[]> {
  const byBaseName = new Map<string, IndexedFile[]>();
  await pacedMap(files, (file) => {
    const key = path.posix.basename(portable(file.path));
    const namesakes = byBaseName.get(key) ?? [];
    namesakes.push(file);
    byBaseName.set(key, namesakes);
  });
  return (given) => {
    const name = portable(given);
    const ending = (byBaseName.get(path.posix.basename(name)) ?? []).filter((file) =>
      `/${portable(file.path)}`.endsWith(`/${name}`),
    );
    const exact = ending.filter((file) => nameInSource(file.path, sources) === name);
    return exact.length > 0 ? exact : ending;
  };
}
