import type { Link } from "../../../../src-shared/contract/library.ts";
import type { FoundLink } from "../sync/walk.ts";
import { OWN_FOLDERS } from "./known-files.ts";
import type { Sql } from "./sql.ts";

const OWN_LINKS = `${OWN_FOLDERS} CROSS JOIN links ON folder = folders.id`;

/** The links that lead out of a library's sources. */
export class LinkRecords {
  readonly #sql: Sql;
  readonly #library: number;

  constructor(sql: Sql, library: number) {
    this.#sql = sql;
    this.#library = library;
  }

  /** Brings a folder's rows into line with its listing. */
  match(folder: number, links: readonly FoundLink[]): void {
    this.#sql.run("DELETE FROM links WHERE folder = ?", folder);
    for (const { path, target, isFollowed } of links)
      this.#sql.run("INSERT INTO links VALUES (?, ?, ?, ?)", folder, path, target, Number(isFollowed));
  }

  /** Without those that the user has added, which are sources now. */
  unfollowed(): Link[] {
    return this.#sql.json(
      `SELECT json_group_array(json_object('path', links.path, 'target', target) ORDER BY links.path) FROM ${OWN_LINKS}
       WHERE NOT followed AND links.path NOT IN (SELECT path FROM sources WHERE library = ?1)`,
      this.#library,
    );
  }

  followed(): Link[] {
    return this.#sql.all(`SELECT links.path, target FROM ${OWN_LINKS} WHERE followed`, this.#library);
  }

  /** The targets that a source's scan follows links to. Nothing means all. */
  followedBy(source: number): string[] | undefined {
    if (this.#sql.number("SELECT adopts_links FROM sources WHERE id = ?", source)) return undefined;
    return this.#sql.column(
      `SELECT DISTINCT target FROM ${OWN_LINKS} WHERE source = ?2 AND followed`,
      this.#library,
      source,
    );
  }

  /** After a whole scan. A source that could not be reached has not shown its links yet. */
  stopAdopting(source: number): void {
    this.#sql.run(
      `UPDATE sources SET adopts_links = 0 WHERE id = ? AND adopts_links
       AND NOT EXISTS (SELECT 1 FROM folders WHERE source = sources.id AND folders.path = sources.path AND offline)`,
      source,
    );
  }
}
