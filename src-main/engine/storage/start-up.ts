import fs from "node:fs";
import path from "node:path";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { isSound, SMALL_DATABASE_BYTES } from "./check.ts";
import { COPIES_FOLDER, type Copy, listCopies, writeCopy } from "./copies.ts";
import { connect, DATABASE_FILE, FORMAT_VERSION, formatOf } from "./database.ts";

export const LIBRARIES_FOLDER = "libraries";
/** Holds the database's size and time as it was last closed in good order. */
const CLOSED = "closed";

function stampOf(file: string): string {
  const { size, mtimeMs } = fs.statSync(file);
  return `${size} ${mtimeMs}`;
}

export async function lastGoodCopy(home: string): Promise<Copy | undefined> {
  for (const copy of listCopies(home)) if (await isSound(copy.file)) return copy;
  return undefined;
}

export function describeCopy({ made }: Copy): string {
  return `the copy from ${made.toLocaleString("en-GB", { dateStyle: "long", timeStyle: "short" })}`;
}

export async function damagedDatabase(home: string): Promise<FootnoteError> {
  const copy = await lastGoodCopy(home);
  const afresh = "`footnote recover --empty` starts afresh, so that you can restore a backup";
  const remedy = copy
    ? `\`footnote recover\` goes back to ${describeCopy(copy)}, and ${afresh}`
    : `There is no good copy of it. ${afresh}`;
  return new FootnoteError("damaged", `${path.join(home, DATABASE_FILE)} is damaged. ${remedy}.`);
}

function isFirstStart(home: string): boolean {
  const libraries = path.join(home, LIBRARIES_FOLDER);
  if (listCopies(home).length > 0 || (fs.existsSync(libraries) && fs.readdirSync(libraries).length > 0)) return false;
  const file = path.join(home, DATABASE_FILE);
  if (!fs.statSync(file, { throwIfNoEntry: false })?.size) return true;
  try {
    const database = connect(file);
    // A start that was killed before its first migration leaves an empty database.
    const isEmpty = formatOf(database) === 0;
    database.close();
    return isEmpty;
  } catch {
    return false;
  }
}

/** A large database is checked only if something has touched it since it was closed. Each copy of it is checked too. */
export async function isDamaged(home: string): Promise<boolean> {
  if (isFirstStart(home)) return false;
  const [file, closed] = [path.join(home, DATABASE_FILE), path.join(home, COPIES_FOLDER, CLOSED)];
  const isLarge = (fs.statSync(file, { throwIfNoEntry: false })?.size ?? 0) > SMALL_DATABASE_BYTES;
  const isUntouched = isLarge && fs.existsSync(closed) && fs.readFileSync(closed, "utf8") === stampOf(file);
  fs.rmSync(closed, { force: true });
  return !isUntouched && !(await isSound(file));
}

export function noteClosed(home: string): void {
  try {
    fs.writeFileSync(path.join(home, COPIES_FOLDER, CLOSED), stampOf(path.join(home, DATABASE_FILE)));
  } catch {
    // Then the next start checks it.
  }
}

/** Refuses a damaged database, and copies one aside that is about to be migrated. */
export async function prepareDatabase(home: string): Promise<void> {
  if (await isDamaged(home)) throw await damagedDatabase(home);
  if (!fs.existsSync(path.join(home, DATABASE_FILE))) return;
  const database = connect(path.join(home, DATABASE_FILE));
  try {
    const format = formatOf(database);
    if (format > 0 && format < FORMAT_VERSION)
      await writeCopy(database, path.join(home, COPIES_FOLDER, `format-${format}.sqlite`));
  } finally {
    database.close();
  }
}
