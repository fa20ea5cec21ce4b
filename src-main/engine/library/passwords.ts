import { randomUUID } from "node:crypto";
import { FootnoteError } from "../../../src-shared/errors.ts";
import type { Keychain } from "../models/endpoint/keychain.ts";
import { insideBounds, type Sql } from "./records/sql.ts";

/** The passwords of a library's PDFs: in memory, and in the system's keychain where the user asks for that. */
export class Passwords {
  readonly #sql: Sql;
  readonly #library: number;
  readonly #keychain: Keychain;
  readonly #byPath = new Map<string, string>();

  constructor(sql: Sql, library: number, keychain: Keychain) {
    [this.#sql, this.#library, this.#keychain] = [sql, library, keychain];
  }

  async get(path: string): Promise<string | undefined> {
    const entry = this.#byPath.has(path) ? undefined : this.#entryOf(path);
    // A keychain that is locked leaves the file locked, and its password is asked for.
    const kept = entry && (await this.#keychain.get(entry).catch(() => undefined));
    if (kept) this.#byPath.set(path, kept);
    return this.#byPath.get(path);
  }

  hold(path: string, password: string): void {
    this.#byPath.set(path, password);
  }

  async remember(path: string, password: string): Promise<void> {
    const entry = this.#entryOf(path) ?? `PDF ${randomUUID()}`;
    await this.#keychain.set(entry, password).catch((cause: unknown) => {
      const message =
        "The file is unlocked, but its password was not kept: the system's keychain is locked or missing.";
      throw new FootnoteError("unsupported", message, { cause });
    });
    this.#sql.run("UPDATE files SET password_entry = ? WHERE library = ? AND path = ?", entry, this.#library, path);
  }

  /** Of the files that have left from a path or from under it, or without one of all that have left. */
  async forget(path?: string): Promise<void> {
    const entries = this.#sql.column<string>(
      `SELECT password_entry FROM departures WHERE library = ?1 AND password_entry IS NOT NULL
       AND (?2 IS NULL OR path = ?2 OR path > ?3 AND path < ?4)`,
      ...[this.#library, path ?? null, ...insideBounds(path ?? "")],
    );
    await Promise.allSettled(entries.filter(isOwnEntry).map((entry) => this.#keychain.delete(entry)));
  }

  #entryOf(path: string): string | undefined {
    const sql = "SELECT password_entry FROM files WHERE library = ? AND path = ?";
    return this.#sql.column<string | null>(sql, this.#library, path).find(isOwnEntry);
  }
}

/** A restored database could name any entry, such as a server's key. */
function isOwnEntry(entry: string | null): entry is string {
  return entry?.startsWith("PDF ") === true;
}
