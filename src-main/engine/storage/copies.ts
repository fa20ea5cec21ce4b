import fs from "node:fs";
import path from "node:path";
import { errorFields, type Log } from "../support/log.ts";
import { isSound, SMALL_DATABASE_BYTES } from "./check.ts";
import { copyDatabase, DATABASE_FILE, type Database, emptyLog } from "./database.ts";

export const COPIES_FOLDER = "copies";
const COPIES_KEPT = 3;
const COPY_EVERY_MS = 3_600_000;
const RETRY_ERASING_MS = 15_000;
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
  #isLogOutdated = false;
  #retry?: NodeJS.Timeout;
  #isClosed = false;
  /** Set once a copy has shown the database itself to be damaged. */
  sawDamage = false;

  constructor(home: string, database: Database, log: Log) {
    [this.#home, this.#database, this.#log] = [home, database, log];
    this.#isOutdated = fs.existsSync(this.#inFolder(OUTDATED));
    if (this.#isOutdated) this.#retry = setTimeout(() => void this.forgetErased(), 0).unref();
  }

  /**
   * After an erasure: empties SQLite's log, and replaces every copy, since each still holds the text. Where it can't
   * yet, it resolves with the reason, and goes on trying.
   */
  async forgetErased(): Promise<string | undefined> {
    this.#markOutdated();
    // A copy that is being made holds the log, and what was erased.
    await this.#work;
    this.#markOutdated();
    if (this.#isClosed) return undefined;
    await this.#keep({ onlyErasing: true });
    if (!this.#isOutdated && !this.#isLogOutdated) return undefined;
    clearTimeout(this.#retry);
    if (!this.sawDamage) this.#retry = setTimeout(() => void this.forgetErased(), RETRY_ERASING_MS).unref();
    return this.#isOutdated
      ? "The database's recovery copies still hold the text, since no new one could be written. They are replaced as soon as one can be: check that the disk has room."
      : "The database's log still holds the text, since a backup or another program is reading it. It is emptied as soon as that ends.";
  }

  /** A small database is copied at every close. A large one, at most once an hour. */
  close(): Promise<void> {
    this.#isClosed = true;
    clearInterval(this.#timer);
    clearTimeout(this.#retry);
    const isSmall = fs.statSync(path.join(this.#home, DATABASE_FILE)).size <= SMALL_DATABASE_BYTES;
    const isDue = Date.now() - Number(listCopies(this.#home)[0]?.made ?? 0) >= COPY_EVERY_MS;
    return isSmall || isDue || this.#isOutdated ? this.#keep() : this.#work;
  }

  #inFolder(name: string): string {
    return path.join(this.#home, COPIES_FOLDER, name);
  }

  #markOutdated(): void {
    this.#isLogOutdated = true;
    if (listCopies(this.#home).length === 0) return;
    this.#isOutdated = true;
    try {
      fs.writeFileSync(this.#inFolder(OUTDATED), "");
    } catch (error) {
      this.#log.warn("copy-failed", errorFields(error));
    }
  }

  #keep({ onlyErasing = false } = {}): Promise<void> {
    this.#work = this.#work
      .then(() => {
        if (this.#isLogOutdated) this.#isLogOutdated = !emptyLog(this.#database);
        return onlyErasing && !this.#isOutdated ? undefined : this.#copy();
      })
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
    let isWritten = false;
    try {
      isWritten = await writeCopy(this.#database, file);
      this.sawDamage = !isWritten;
      this.#changesCopied = changes;
    } finally {
      // Until there is a new copy, the old ones are all that the user has to fall back on.
      this.#isOutdated ||= erases && !isWritten;
    }
    if (!isWritten) return;
    const automatic = older.filter((copy) => AUTOMATIC.test(path.basename(copy.file)));
    for (const copy of erases ? older : automatic.slice(COPIES_KEPT - 1)) removeDatabase(copy.file);
    if (!this.#isOutdated) fs.rmSync(this.#inFolder(OUTDATED), { force: true });
  }
}
