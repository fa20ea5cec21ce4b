import type { Sql } from "../library/records/sql.ts";

const DEPARTED = `SELECT id FROM known_files INDEXED BY known_unerased
  WHERE library = ?1 AND NOT erased AND NOT is_folder AND (file IS NULL OR removed IS NOT NULL)`;

/** As SQL: the exchanges of library `?1` that hold the text of some files. */
export const holdingTextOf = (files: string): string =>
  `SELECT exchange FROM mentions WHERE known IN (${files}) AND holds_text`;

/** As SQL: the exchanges that came after some in their chats, and so may repeat them. */
export const laterInChats = (exchanges: string): string =>
  `SELECT later.position FROM exchanges AS first CROSS JOIN exchanges AS later ON later.chat = first.chat
   WHERE first.position IN (${exchanges}) AND later.position > first.position`;

/** As SQL: the answers outside chats that were given a history. Nothing tells which answers that history held. */
export const WITH_HISTORY = "SELECT position FROM exchanges WHERE library = ?1 AND chat IS NULL AND had_history";

/**
 * Takes the text of files that have left out of traces, and out of answers that no chat shows. A rated one keeps its
 * question and its rating. Returns whether there was any.
 */
export function eraseTracesOfDeparted(sql: Sql, library: number): boolean {
  if (sql.number(`${DEPARTED} LIMIT 1`, library) === 0) return false;
  const own = holdingTextOf(DEPARTED);
  const holding = `${own} UNION ${WITH_HISTORY} AND position > (SELECT min(exchange) FROM (${own}))`;
  const run = (text: string): number => sql.run(text, library);
  return sql.transaction(() => {
    const changes = [
      run(`DELETE FROM traces WHERE exchange IN (${holding} UNION ${laterInChats(own)})`),
      run(`UPDATE exchanges SET text = '', answer = json_remove(
        json_set(answer, '$.text', '', '$.sentences', json('[]'), '$.sources', json('[]')),
        '$.closest', '$.disagreement', '$.illustrations', '$.offers', '$.steps', '$.computation', '$.proposal')
        WHERE chat IS NULL AND rating IS NOT NULL AND position IN (${holding})`),
      run(`DELETE FROM exchanges WHERE chat IS NULL AND rating IS NULL AND position IN (${holding})`),
      run(`UPDATE confirmed_cells SET cell = json_set(cell, '$.citations', json('[]')) WHERE known IN (${DEPARTED})`),
      run(`DELETE FROM categories WHERE among IS NOT NULL AND known IN (${DEPARTED})`),
    ];
    run(`UPDATE known_files SET erased = 1 WHERE id IN (${DEPARTED})`);
    return changes.some((count) => count > 0);
  });
}
