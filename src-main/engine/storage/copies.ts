import fs from "node:fs";
import path from "node:path";
import { errorFields, type Log } from "../support/log.ts";
import { isSound, SMALL_DATABASE_BYTES } from "./check.ts";
import { copyDatabase, DATABASE_FILE, type Database, emptyLog } from "./database.ts";

export const COPIES_FOLDER = "copies";
const COPIES_KEPT = 3;
const COPY_EVERY_MS = 3_600_000;
const AUTOMATIC = /^\d+\.sqlite$/;
/** While it is there, the copies hold something that the user has erased. */
const OUTDATED = "outdated";

export interface Copy {
  file: string;
  made: Date;
}

/** The newest first. The one from before an upgrade is among them. */
export function listCopies(home: string): Copy[] {
  const folder = path.join(home, COPIES_FOLDER);
  const files = fs.existsSync(folder) ? fs.readdirSync(folder).filter((name) => name.endsWith(".sqlite")) : [];
  const copies = files.map((name) => ({
    file: path.join(folder, name),
    made: fs.statSync(path.join(folder, name)).mtime,
  }));
  return copies.sort((a, b) => Number(b.made) - Number(a.made));
}

export function removeDatabase(file: string): void {
  for (const ending of ["", "-wal", "-shm", "-journal"]) fs.rmSync(file + ending, { force: true });
}

/** Checked before it takes its name, so that a copy is never half made or damaged. Returns whether it was sound. */
export async function writeCopy(database: Database, file: string): Promise<boolean> {
  const draft = path.join(path.dirname(file), "draft");
  fs.mkdirSync(path.dirname(file), { recursive: true });
  try {
    removeDatabase(draft);
    await copyDatabase(database, draft);
    const sound = await isSound(draft);
    if (sound) fs.renameSync(draft, file);
    return sound;
  } finally {
    removeDatabase(draft);
  }
}

/** A few recent copies of the database, to fall back on if it is damaged. */
export class Copies {
  readonly #home: string;
  readonly #database: Database;
  readonly #log: Log;
  readonly #timer = setInterval(() => void this.#keep(), COPY_EVERY_MS).unref();
  #changesCopied = 0;
  #work: Promise<void> = Promise.resolve();
  #isOutdated: boolean;
  /** Set once a copy has shown the database itself to be damaged. */
  sawDamage = false;

  constructor(home: string, database: Database, log: Log) {
    [this.#home, this.#database, this.#log] = [home, database, log];
    this.#isOutdated = fs.existsSync(this.#inFolder(OUTDATED));
  }

  /** After an erasure: empties SQLite's log, and replaces every copy, since each still holds the text. */
  forgetErased(): Promise<void> {
    emptyLog(this.#database);
    if (listCopies(this.#home).length === 0) return this.#work;
    this.#isOutdated = true;
    fs.writeFileSync(this.#inFolder(OUTDATED), "");
    return this.#keep();
  }

  /** A small database is copied at every close. A large one, at most once an hour. */
  close(): Promise<void> {
    clearInterval(this.#timer);
    const isSmall = fs.statSync(path.join(this.#home, DATABASE_FILE)).size <= SMALL_DATABASE_BYTES;
    const isDue = Date.now() - Number(listCopies(this.#home)[0]?.made ?? 0) >= COPY_EVERY_MS;
    return isSmall || isDue || this.#isOutdated ? this.#keep() : this.#work;
  }

  #inFolder(name: string): string {
    return path.join(this.#home, COPIES_FOLDER, name);
  }

  #keep(): Promise<void> {
    this.#work = this.#work
      .then(() => this.#copy())
      .catch((error: unknown) => this.#log.warn("copy-failed", errorFields(error)));
    return this.#work;
  }

  async #copy(): Promise<void> {
    const changes = Number(this.#database.prepare("SELECT total_changes() AS changes").get()?.changes);
    const [older, erases] = [listCopies(this.#home), this.#isOutdated];
    if (changes === this.#changesCopied && older.length > 0 && !erases) return;
    this.#isOutdated = false;
    const file = this.#inFolder(
      `${Math.max(Date.now(), ...older.map((copy) => Number.parseInt(path.basename(copy.file), 10) + 1 || 0))}.sqlite`,
    );
    try {
      this.sawDamage = !(await writeCopy(this.#database, file));
      this.#changesCopied = changes;
    } finally {
      // Erasing goes ahead on a full disk too. Beside a damaged database, the copies are all that the user has.
      const surplus = erases
        ? older
        : fs.existsSync(file)
          ? older.filter((copy) => AUTOMATIC.test(path.basename(copy.file))).slice(COPIES_KEPT - 1)
          : [];
      if (!this.sawDamage) for (const copy of surplus) removeDatabase(copy.file);
      if (erases && !this.sawDamage && !this.#isOutdated) fs.rmSync(this.#inFolder(OUTDATED), { force: true });
    }
  }
}
