import fs from "node:fs";
import path from "node:path";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { COPIES_FOLDER, type Copy, removeDatabase } from "./copies.ts";
import { DATABASE_FILE, type Database, openDatabase } from "./database.ts";
import { isDamaged, LIBRARIES_FOLDER, lastGoodCopy } from "./start-up.ts";

export interface Recovery {
  /** The copy that is the database now. */
  copy?: Copy;
  /** The folder that has the damaged database, and all that the new one knows nothing of. */
  aside: string;
}

/** For a database that was made at another time than the indexes on the disk. They are built again. */
export function forgetIndexes(database: Database): void {
  database.exec(
    "DELETE FROM ledger; DELETE FROM indexes; DELETE FROM remnants; UPDATE libraries SET untidy = 1; UPDATE folders SET digest = ''",
  );
}

/** Returns the folders of its libraries. */
function prepareCopy(copy: Copy, draft: string): string[] {
  removeDatabase(draft);
  fs.copyFileSync(copy.file, draft);
  const database = openDatabase(draft);
  try {
    forgetIndexes(database);
    return database
      .prepare("SELECT folder FROM libraries")
      .all()
      .map(({ folder }) => String(folder));
  } finally {
    database.close();
  }
}

/** Puts the last good copy in the place of a damaged database, or with `empty` nothing. The caller owns the folder. */
export async function recoverDatabase(home: string, { empty }: { empty: boolean }): Promise<Recovery> {
  if (!(await isDamaged(home)))
    throw new FootnoteError("conflict", "The database is sound, so there is nothing to recover.");
  const copy = empty ? undefined : await lastGoodCopy(home);
  if (!copy && !empty)
    throw new FootnoteError(
      "not-found",
      "There is no good copy of the database. Start afresh with --empty, then restore a backup.",
    );
  const [draft, libraries] = [path.join(home, "recovering.sqlite"), path.join(home, LIBRARIES_FOLDER)];
  const known = copy ? prepareCopy(copy, draft) : [];
  const aside = fs.mkdtempSync(path.join(home, "damaged-"));
  const moveAside = (...name: string[]): void => {
    if (!fs.existsSync(path.join(home, ...name))) return;
    fs.mkdirSync(path.dirname(path.join(aside, ...name)), { recursive: true });
    fs.renameSync(path.join(home, ...name), path.join(aside, ...name));
  };
  for (const folder of fs.existsSync(libraries) ? fs.readdirSync(libraries) : []) {
    if (!known.includes(folder)) moveAside(LIBRARIES_FOLDER, folder);
    const indexes = known.includes(folder)
      ? fs.readdirSync(path.join(libraries, folder)).filter((name) => name.startsWith("index-"))
      : [];
    for (const index of indexes) fs.rmSync(path.join(libraries, folder, index), { recursive: true, force: true });
  }
  for (const ending of ["-wal", "-shm", ""]) moveAside(DATABASE_FILE + ending);
  if (copy) fs.renameSync(draft, path.join(home, DATABASE_FILE));
  else moveAside(COPIES_FOLDER);
  return { copy, aside };
}
