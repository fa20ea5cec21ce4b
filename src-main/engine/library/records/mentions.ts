import path from "node:path";
import type { Sql } from "./sql.ts";

/** A kind of record that has paths written in its JSON, by its column in `mentions`. */
export type Mentioner = "exchange" | "grid" | "question_set";

export interface Mention {
  written: string;
  known: number;
  holdsText?: boolean;
}

/** The keys under which the contract has a path. `paths` has a list of them. */
const PATH_KEYS = new Set(["path", "newer"]);

/** As SQL, for `parseMoved`: where the files are now that a record names under other paths. */
export function movesOf(kind: Mentioner, id: string): string {
  return `(SELECT json_group_object(written, known_files.path) FROM mentions CROSS JOIN known_files ON known_files.id = known
    WHERE mentions.${kind} = ${id} AND written != known_files.path)`;
}

/** A stored record, with each of its paths as it is now. */
export function parseMoved<Value>(json: string, moves: string): Value {
  if (moves === "{}") return JSON.parse(json) as Value;
  const now = new Map(Object.entries(JSON.parse(moves) as Record<string, string>));
  return JSON.parse(json, (key, value) => {
    if (key === "paths" && Array.isArray(value)) return value.map((each) => now.get(each) ?? each);
    return PATH_KEYS.has(key) ? (now.get(value) ?? value) : value;
  }) as Value;
}

/** The files that a record has something of, each with its version where that is given, and the paths that it only names. */
export function pathsIn(record: unknown): { quoted: Map<string, string | undefined>; named: Set<string> } {
  const [quoted, named] = [new Map<string, string | undefined>(), new Set<string>()];
  JSON.stringify(record, function (this: { version?: string }, key, value) {
    // A grid that is computed on has its name for a path.
    if (key === "path" && typeof value === "string" && path.isAbsolute(value))
      quoted.set(value, this.version ?? quoted.get(value));
    else if (key === "newer" || key === "paths")
      for (const each of [value].flat()) if (typeof each === "string") named.add(each);
    return value;
  });
  return { quoted, named };
}

/** In place of those that the record had. */
export function keepMentions(sql: Sql, kind: Mentioner, id: number, mentions: readonly Mention[]): void {
  sql.run(`DELETE FROM mentions WHERE ${kind} = ?`, id);
  for (const { written, known, holdsText = false } of mentions)
    sql.run(
      `INSERT INTO mentions (known, written, ${kind}, holds_text) VALUES (?, ?, ?, ?)`,
      ...[known, written, id, Number(holdsText)],
    );
}
