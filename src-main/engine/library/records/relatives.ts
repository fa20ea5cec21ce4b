import { extensionOf } from "../../support/extension.ts";
import { HAS_NOTHING_ON_IT, OWN_INODE } from "./known-files.ts";
import type { MemberRecords } from "./member-records.ts";
import { HAS_ID, IdPlacer, IS_ONLINE, type Match, WAS_ASKED_FOR } from "./place-ids.ts";
import type { Sql } from "./sql.ts";

/** A scan may fall between the two steps of a save. */
const SAVE_MS = 60_000;
/** For so long, a successor that may be an edit inherits from a file that is deleted. */
const INHERITANCE_MS = 86_400_000;

const PAIRS = `relatives INDEXED BY relatives_by_kind CROSS JOIN known_files AS own ON own.id = known AND own.library = ?1
  CROSS JOIN known_files AS its ON its.id = other AND its.id != own.id AND its.settled`;

/** Two files whose texts are to be compared. */
export interface Pair {
  id: number;
  path: string;
  other: number;
  otherPath: string;
  kind: "successor" | "namesake";
}

/**
 * Tells a save that keeps a backup from a file that gives its name away. Either moves the inode and puts a new file,
 * the successor, at the old path. A save shows two signs: the text is alike, and the moved file has lost its extension.
 * With both the id goes back to the path. With one it stays, but the successor is kept out with it, and inherits from it.
 *
 * A backup that was made by copying has no such history. It is a namesake: its name goes on from a forgotten file's.
 */
export class Relatives {
  readonly #sql: Sql;
  readonly #library: number;
  readonly #members: MemberRecords;
  readonly #placer: IdPlacer;

  constructor(sql: Sql, library: number, members: MemberRecords) {
    this.#sql = sql;
    this.#library = library;
    this.#members = members;
    this.#placer = new IdPlacer(sql, library);
  }

  /** For an id whose folder has moved: it would be at this row, had it kept its name. */
  noteLeft(id: number, row: number): void {
    this.#sql.run("REPLACE INTO former_paths SELECT library, path, ?, ? FROM files WHERE id = ?", id, Date.now(), row);
  }

  /** Notes the new pairs, and returns how many. The relative of a removed file is out until it is known to be another. */
  find(): number {
    const successors = this.#sql.all<Match>(
      `SELECT known.id, files.id AS row FROM former_paths AS former INDEXED BY former_paths_by_time
       CROSS JOIN files ON files.library = ?1 AND files.path = former.path CROSS JOIN known_files AS known ON known.id = former.known
       WHERE former.library = ?1 AND left_at > ?2 AND known.file IS NOT NULL AND known.settled
         AND kept_out IS NOT 'folder' AND NOT ${HAS_ID} AND ${IS_ONLINE} AND NOT ${WAS_ASKED_FOR}`,
      ...[this.#library, Date.now() - SAVE_MS],
    );
    for (const match of successors) {
      this.#relate(match, "successor");
      const seen =
        "UPDATE former_paths SET left_at = NULL WHERE (library, path) = (SELECT library, path FROM files WHERE id = ?)";
      this.#sql.run(seen, match.row);
    }
    const namesakes = this.#sql.all<Match>(
      `SELECT max(known.id) AS id, files.id AS row FROM files INDEXED BY files_unsure CROSS JOIN folders AS around ON around.id = folder
       CROSS JOIN known_files AS known INDEXED BY removed_by_folder
       WHERE files.library = ?1 AND kept_out = 'unsure' AND NOT ${HAS_ID} AND NOT ${WAS_ASKED_FOR}
         AND known.library = ?1 AND removed = 'file' AND folder_inode = around.inode AND forgotten IS NOT NULL AND settled
         AND known.path = substr(files.path, 1, length(known.path)) GROUP BY files.id`,
      this.#library,
    );
    for (const match of namesakes) this.#relate(match, "namesake");
    return successors.length + namesakes.length;
  }

  /** An empty file may be one that is still being written. */
  uncompared(): Pair[] {
    return this.#sql.all(
      `SELECT own.id, own.path, other, its.path AS otherPath, kind FROM ${PAIRS} CROSS JOIN files ON files.id = its.file
       WHERE kind IN ('successor', 'namesake') AND own.settled AND files.bytes > 0`,
      this.#library,
    );
  }

  /** `areAlike` is undefined where the text of either could not be had. */
  decide(pair: Pair, areAlike: boolean | undefined): void {
    const { id, other, kind } = pair;
    const typeOnDisk = (file: string): string => extensionOf(this.#members.containersOf(file).at(-1) ?? file);
    const lostType = kind === "successor" && typeOnDisk(pair.path) !== typeOnDisk(pair.otherPath);
    const mayBeAlike = areAlike !== false;
    this.#sql.transaction(() => {
      if (this.#sql.run("DELETE FROM relatives WHERE known = ? AND other = ?", id, other) === 0) return;
      if (mayBeAlike && lostType) this.#takePathBack(pair);
      else if (mayBeAlike || lostType) this.#note(id, other, kind === "namesake" ? "backup" : "unclear");
      else this.#release(pair);
    });
  }

  /** Where the moved file has gone and its successor stays, all that is left is a save by replacing. Returns how many. */
  inherit(): number {
    const matches = this.#sql.all<Match>(
      `SELECT own.id, max(its.file) AS row FROM ${PAIRS}
       WHERE kind IN ('successor', 'unclear') AND found > ?2 AND own.file IS NULL AND its.file IS NOT NULL
         AND own.removed IS its.removed AND coalesce(own.forgotten, its.forgotten) IS NULL GROUP BY own.id`,
      ...[this.#library, Date.now() - INHERITANCE_MS],
    );
    for (const match of matches) this.#placer.place(match, { isSure: false });
    return matches.length;
  }

  #relate({ id, row }: Match, kind: Pair["kind"] | "backup"): void {
    const other = this.#sql.number(
      `INSERT INTO known_files (library, file, path, inode, removed, forgotten, since, erased, unhashed)
       SELECT files.library, files.id, files.path, ${OWN_INODE}, removed, forgotten, files.id, removed IS NOT NULL, removed IS NOT NULL
       FROM files CROSS JOIN known_files ON known_files.id = ? WHERE files.id = ? RETURNING id`,
      ...[id, row],
    );
    this.#placer.place({ id: other, row }, { isSure: true });
    this.#note(id, other, kind);
  }

  #note(id: number, other: number, kind: Pair["kind"] | "backup" | "unclear"): void {
    this.#sql.run("INSERT INTO relatives VALUES (?, ?, ?, ?)", id, other, kind, Date.now());
  }

  #takePathBack({ id, other }: Pair): void {
    const [backup = 0, row = 0] = [id, other].map((each) =>
      this.#sql.number("SELECT file FROM known_files WHERE id = ?", each),
    );
    if (backup === 0 || row === 0) return;
    this.#placer.place({ id, row }, { isSure: true });
    this.#sql.run(
      "DELETE FROM former_paths WHERE (library, path) = (SELECT library, path FROM files WHERE id = ?)",
      backup,
    );
    this.#relate({ id, row: backup }, "backup");
  }

  #release({ id, other }: Pair): void {
    const row = this.#sql.number(
      `UPDATE known_files SET removed = NULL, forgotten = NULL, erased = 0
       WHERE id = ? AND forgotten IS (SELECT forgotten FROM known_files WHERE id = ?)
         AND removed IS (SELECT removed FROM known_files WHERE id = ?2) RETURNING file`,
      ...[other, id],
    );
    this.#sql.run("UPDATE files SET kept_out = NULL, pending = 'read' WHERE id = ? AND kept_out = 'removed'", row);
    this.#sql.run(`DELETE FROM known_files WHERE id = ? AND removed IS NULL AND ${HAS_NOTHING_ON_IT}`, other);
  }
}
