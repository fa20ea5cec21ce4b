import { randomUUID } from "node:crypto";
import { FootnoteError } from "../../../src-shared/errors.ts";
import type { Keychain } from "../models/endpoint/keychain.ts";
import type { KnownFiles } from "./records/known-files.ts";
import { insideBounds, type Sql } from "./records/sql.ts";

/** The passwords of a library's PDFs: in memory, and in the system's keychain where the user asks for that. */
export class Passwords {
  readonly #sql: Sql;
  readonly #library: number;
  readonly #keychain: Keychain;
  readonly #known: KnownFiles;
  readonly #byId = new Map<number | undefined, string>();

  constructor(sql: Sql, library: number, known: KnownFiles, keychain: Keychain) {
    [this.#sql, this.#library, this.#known, this.#keychain] = [sql, library, known, keychain];
  }

  async get(path: string): Promise<string | undefined> {
    const id = this.#known.find(path);
    if (id === undefined) return undefined;
    const entry = this.#byId.has(id) ? undefined : this.#entryOf(id);
    // A keychain that is locked leaves the file locked, and its password is asked for.
    const kept = entry && (await this.#keychain.get(entry).catch(() => undefined));
    if (kept) this.#byId.set(id, kept);
    return this.#byId.get(id);
  }

  hold(path: string, password: string): void {
    this.#byId.set(this.#known.ofFile(path), password);
  }

  async remember(path: string, password: string): Promise<void> {
    const id = this.#known.ofFile(path) ?? 0;
    const entry = this.#entryOf(id) ?? `PDF ${randomUUID()}`;
    await this.#keychain.set(entry, password).catch((cause: unknown) => {
      const message =
        "The file is unlocked, but its password was not kept: the system's keychain is locked or missing.";
      throw new FootnoteError("unsupported", message, { cause });
    });
    this.#sql.run("UPDATE known_files SET password_entry = ? WHERE id = ?", entry, id);
  }

  /** Of the files that are or were at or under a path, or without one of all. */
  async forget(path?: string): Promise<void> {
    const where = "WHERE library = ?1 AND (?2 IS NULL OR path = ?2 OR path > ?3 AND path < ?4)";
    const values = [this.#library, path ?? null, ...insideBounds(path ?? "")];
    const files = this.#sql.all<{ id: number; entry: string | null }>(
      `SELECT id, password_entry AS entry FROM known_files ${where}`,
      ...values,
    );
    for (const { id } of files) this.#byId.delete(id);
    const entries = files.map(({ entry }) => entry).filter(isOwnEntry);
    await Promise.allSettled(entries.map((entry) => this.#keychain.delete(entry)));
    this.#sql.run(`UPDATE known_files SET password_entry = NULL ${where} AND password_entry IS NOT NULL`, ...values);
  }

  #entryOf(id: number): string | undefined {
    return this.#sql.column<string | null>("SELECT password_entry FROM known_files WHERE id = ?", id).find(isOwnEntry);
  }
}

/** A restored database could name any entry, such as a server's key. */
function isOwnEntry(entry: string | null): entry is string {
  return entry?.startsWith("PDF ") === true;
}
