import path from "node:path";
import ignore from "ignore";
import { checkDepth, withMembers } from "../../read/base/members.ts";
import type { Member } from "../../read/base/types.ts";
import { extensionOf } from "../../support/extension.ts";
import { insideBounds, type Sql, type SqlValue } from "./sql.ts";

export type ListedMember = Omit<Member, "load">;

/** The formats whose members are files of the library, as a list in SQL. */
export const CONTAINER_FORMATS = "('zip', 'portfolio')";

/**
 * Of a row of `files`, with the values of `membersOf`. A member's path goes on from its container's. So do those of
 * the files in a folder that has since taken the container's name, but their folder lies at or under that path.
 */
export const IS_MEMBER = `library = ?1 AND path > ?3 AND path < ?4 AND (SELECT folders.path < ?2
  OR folders.path = ?2 AND kind = 'file' FROM folders CROSS JOIN sources ON sources.id = source WHERE folders.id = folder)`;

export const membersOf = (library: number, file: string): SqlValue[] => [library, file, ...insideBounds(file)];

/** The paths that a path lies under, the nearest first. */
export function pathsAbove(file: string): string[] {
  const above = path.dirname(file);
  return above === file ? [] : [above, ...pathsAbove(above)];
}

export const containersAmong = (files: ReadonlySet<string>, file: string): string[] =>
  pathsAbove(file).filter((above) => files.has(above));

/**
 * The files in archives and portfolios. Each is a row in its container's folder, with its container's stamp.
 * Its inode is the container's with its name, so that it follows a container that is renamed.
 */
export class MemberRecords {
  readonly #sql: Sql;
  readonly #library: number;

  constructor(sql: Sql, library: number) {
    this.#sql = sql;
    this.#library = library;
  }

  /** The files that one lies in, the nearest first. */
  containersOf(file: string): string[] {
    return this.#sql.column(
      "SELECT path FROM files WHERE library = ? AND path IN (SELECT value FROM json_each(?)) ORDER BY path DESC",
      this.#library,
      JSON.stringify(pathsAbove(file)),
    );
  }

  hasAny(container: string): boolean {
    return (
      this.#sql.number(`SELECT 1 FROM files WHERE ${IS_MEMBER} LIMIT 1`, ...membersOf(this.#library, container)) > 0
    );
  }

  /** Brings the rows inside a file into line with what it holds. Throws where that is past a limit. */
  match(container: string, listed: readonly ListedMember[], ignored: readonly string[]): Generator<void> {
    if (listed.length === 0) return this.#match(container, new Map());
    this.#checkLimits(container, listed);
    const rules = ignore({ allowRelativePaths: true }).add(ignored);
    const kept = listed.filter(({ name }) => !rules.ignores(name));
    return this.#match(container, new Map(kept.map((member) => [path.join(container, member.name), member])));
  }

  /** Has containers listed again: the one at a path, or all. */
  relist(container?: string): void {
    this.#sql.run(
      `UPDATE files SET pending = coalesce(pending, 'read') WHERE library = ?1 AND (?2 IS NULL OR path = ?2)
         AND content IN (SELECT id FROM contents WHERE library = ?1 AND format IN ${CONTAINER_FORMATS})`,
      this.#library,
      container ?? null,
    );
  }

  /** All that lies in one file on the disk shares its limits. */
  #checkLimits(container: string, listed: readonly ListedMember[]): void {
    const around = this.containersOf(container);
    checkDepth(around.length + 1);
    const others = this.#sql.get<{ members: number; bytes: number }>(
      `SELECT count(*) AS members, total(bytes) AS bytes FROM files WHERE ${IS_MEMBER} AND NOT (path > ?5 AND path < ?6)`,
      ...[...membersOf(this.#library, around.at(-1) ?? container), ...insideBounds(container)],
    );
    withMembers({ members: 0, bytes: 0, ...others }, listed);
  }

  *#match(container: string, members: ReadonlyMap<string, ListedMember>): Generator<void> {
    const present = new Set(members.keys());
    const known = new Set(
      this.#sql.column<string>(`SELECT path FROM files WHERE ${IS_MEMBER}`, ...membersOf(this.#library, container)),
    );
    for (const file of known) {
      if (present.has(file) || containersAmong(present, file).length > 0) continue;
      yield void this.#sql.run("DELETE FROM files WHERE library = ? AND path = ?", this.#library, file);
    }
    for (const [file, { name, bytes, modified = null }] of members) {
      const isNew = !known.has(file);
      this.#sql.run(
        `INSERT INTO files (library, folder, path, type, bytes, modified, stamp, inode, pending)
           SELECT library, folder, ?3, ?4, ?5, coalesce(?6, modified), stamp, inode || '/' || ?7, 'read' FROM files
           WHERE library = ?1 AND path = ?2 AND kept_out IS NULL
         ON CONFLICT DO UPDATE SET folder = excluded.folder, bytes = ?5, modified = excluded.modified,
           stamp = excluded.stamp, inode = excluded.inode,
           pending = iif(kept_out IS NOT NULL OR pending = 'reread', pending, 'read')
         WHERE stamp != excluded.stamp OR inode IS NOT excluded.inode`,
        ...[this.#library, container, file, extensionOf(file), bytes, modified, name],
      );
      if (isNew) this.#inherit(container, file);
      yield;
    }
  }

  /** A new member gets its container's tags and metadata. */
  #inherit(container: string, member: string): void {
    this.#sql.run(
      `INSERT INTO known_files (library, file, path, inode, tags, metadata)
         SELECT ?1, member.id, member.path, member.inode, tags, metadata
         FROM files AS container CROSS JOIN known_files ON file = container.id
         CROSS JOIN files AS member ON member.library = ?1 AND member.path = ?3
         WHERE container.library = ?1 AND container.path = ?2 AND coalesce(tags, metadata) IS NOT NULL
           AND NOT EXISTS (SELECT 1 FROM known_files WHERE library = ?1 AND path = ?3)
       ON CONFLICT DO NOTHING`,
      ...[this.#library, container, member],
    );
  }
}
