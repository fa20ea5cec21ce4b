import path from "node:path";
import type { Source } from "../../../../src-shared/contract/library.ts";
import type { IndexedFile } from "../../library/types.ts";
import { addTo } from "../../support/lists.ts";
import { pacedMap } from "../../support/paced.ts";

/** The same on every system, and however its accents are composed. */
function portable(name: string): string {
  return path.posix.normalize(name.normalize("NFC").replaceAll("\\", "/"));
}

/** How a question file names a file: by its path inside its source folder, or else by its own name. */
export function nameInSource(file: string, sources: readonly Pick<Source, "path" | "kind">[]): string {
  const inside = sources
    .filter(({ kind }) => kind === "folder")
    .map((source) => path.relative(source.path, file))
    .find((relative) => relative.split(path.sep)[0] !== ".." && !path.isAbsolute(relative));
  return portable(inside ?? path.basename(file));
}

/** The last part of a name or path, which any file that it names must have. */
export const baseNameOf = (name: string): string => path.posix.basename(portable(name));

/** Those that a name means. Failing an exact name, the end of a path serves. */
export function namedAmong<File extends { path: string }>(
  files: readonly File[],
  given: string,
  sources: readonly Pick<Source, "path" | "kind">[],
): File[] {
  const name = portable(given);
  const ending = files.filter((file) => `/${portable(file.path)}`.endsWith(`/${name}`));
  const exact = ending.filter((file) => nameInSource(file.path, sources) === name);
  return exact.length > 0 ? exact : ending;
}

/** Looks names up among a library's records, never on the disk. */
export async function fileFinder(
  files: readonly IndexedFile[],
  sources: readonly Source[],
): Promise<(name: string) => IndexedFile[]> {
  const byBaseName = new Map<string, IndexedFile[]>();
  await pacedMap(files, (file) => addTo(byBaseName, baseNameOf(file.path), file));
  return (name) => namedAmong(byBaseName.get(baseNameOf(name)) ?? [], name, sources);
}
