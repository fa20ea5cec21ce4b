import path from "node:path";
import { count } from "../../../src-shared/count.ts";
import type { IndexedFile } from "../library/types.ts";
import { distinctBy } from "../support/lists.ts";
import { isGrid } from "../tables/tables.ts";
import type { AnyTable } from "../tables/types.ts";

const MOST_NAMED = 3;

const LEAST_TITLE_WORDS = 5;

type Named = Pick<IndexedFile, "path"> & { title?: string };

/** A PDF that was saved under a code, as papers are, goes by its title. */
function nameOf({ path: file, title = "" }: Named, all: readonly Named[]): string {
  const { base, name, ext } = path.parse(file);
  const isCode = ext.toLowerCase() === ".pdf" && /\d/.test(name) && !/\p{L}{4}/u.test(name);
  const isTelling =
    title.split(" ").length >= LEAST_TITLE_WORDS && all.filter((each) => each.title === title).length === 1;
  return isCode && isTelling && title !== name ? `“${title}”` : base;
}

/** "a.pdf and b.pdf", or "12 files". */
export function describeFiles(files: readonly Named[]): string {
  if (files.length > MOST_NAMED) return count(files.length, "file");
  return new Intl.ListFormat("en-GB").format(files.map((file) => nameOf(file, files)));
}

/** "Budget.xlsx (March)", or "12 files". */
export function describeTables(tables: readonly AnyTable[]): string {
  const grid = tables.find(isGrid);
  if (grid) return `the grid “${grid.file.path}”`;
  const files = describeFiles(
    distinctBy(
      tables.map(({ file }) => file),
      (file) => file.path,
    ),
  );
  const [{ name, page, file } = {}, another] = tables;
  const place = page
    ? `p. ${page}`
    : name !== file?.title && !/^(?:sheet|tabelle|feuil|hoja) ?1$/i.test(name ?? "")
      ? name
      : undefined;
  return another || !place ? files : `${files} (${place})`;
}
