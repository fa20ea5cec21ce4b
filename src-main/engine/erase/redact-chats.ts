import type { Answer, Trace } from "../../../src-shared/contract/answer.ts";
import type { Sql } from "../library/records/sql.ts";
import { terms } from "../text/terms.ts";
import { redact } from "./redact.ts";
import { holdingTextOf, laterInChats, WITH_HISTORY } from "./traces.ts";

const FILES = "SELECT value FROM json_each(?2)";

/** Takes some files' text out of every answer and trace that holds it or may repeat it. Returns how many answers changed. */
export function redactChats(sql: Sql, library: number, files: readonly number[]): number {
  const values = [library, JSON.stringify(files)];
  const own = holdingTextOf(FILES);
  const exchanges = sql.all<{ position: number; written: string; hadHistory: number }>(
    `SELECT position, had_history AS hadHistory, (SELECT json_group_array(written) FROM mentions
       WHERE exchange = position AND holds_text AND +known IN (${FILES})) AS written
     FROM exchanges WHERE position IN (${own} UNION ${laterInChats(own)} UNION ${WITH_HISTORY}) ORDER BY position`,
    ...values,
  );
  /** The terms of all that has been taken out so far. */
  const erased = new Set<string>();
  const changed = exchanges.filter(({ position, written, hadHistory }) => {
    const paths = new Set(JSON.parse(written) as string[]);
    const isForgotten = ({ path }: { path: string }): boolean => paths.has(path);
    const [trace] = sql.column<string>("DELETE FROM traces WHERE exchange = ? RETURNING trace", position);
    const [stored = ""] = sql.column<string>("SELECT answer FROM exchanges WHERE position = ?", position);
    const before = JSON.parse(stored) as Answer;
    const read = [...before.sources, ...(trace ? (JSON.parse(trace) as Trace).passages : [])].filter(isForgotten);
    for (const term of read.flatMap(({ text }) => terms(text))) erased.add(term);
    // Only a model repeats the chat. Any other answer has all its words from its own files.
    const answer =
      paths.size > 0 || before.method === "model"
        ? redact(before, isForgotten, (term) => hadHistory === 1 || erased.has(term))
        : { ...before, steps: undefined, offers: undefined };
    const left = new Set(terms(answer.text));
    for (const term of terms(before.text)) if (!left.has(term)) erased.add(term);
    sql.run(
      "UPDATE exchanges SET text = ?, answer = ? WHERE position = ?",
      answer.text,
      JSON.stringify(answer),
      position,
    );
    return paths.size > 0 || answer.text !== before.text;
  });
  sql.run("UPDATE mentions SET holds_text = 0 WHERE known IN (SELECT value FROM json_each(?))", JSON.stringify(files));
  return changed.length;
}
