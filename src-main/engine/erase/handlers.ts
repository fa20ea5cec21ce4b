import path from "node:path";
import type { Answer } from "../../../src-shared/contract/answer.ts";
import type { eraseCalls } from "../../../src-shared/contract/erase.ts";
import { CellStore } from "../answer/extract/cell-store.ts";
import type { Answers } from "../answer/types.ts";
import { EvaluationStore } from "../evaluate/store.ts";
import { GridStore } from "../grids/grid-store.ts";
import type { Handlers } from "../handlers.ts";
import { insideBounds, Sql } from "../library/records/sql.ts";
import { isWithin } from "../library/sync/paths.ts";
import type { Libraries } from "../library/types.ts";
import type { Services } from "../services.ts";
import { redact } from "./redact.ts";

/** Returns how many answers held something of the files. */
function redactChats(sql: Sql, library: number, paths: readonly string[]): number {
  const isForgotten = (file: { path: string }): boolean => paths.some((given) => isWithin(given, file.path));
  const exchanges = paths.flatMap((given) =>
    sql.column<number>(
      "DELETE FROM used_files WHERE library = ? AND (path = ? OR path > ? AND path < ?) RETURNING exchange",
      library,
      given,
      ...insideBounds(given),
    ),
  );
  for (const position of new Set(exchanges)) {
    const [stored = ""] = sql.column<string>("SELECT answer FROM exchanges WHERE position = ?", position);
    const answer = redact(JSON.parse(stored) as Answer, isForgotten);
    sql.run(
      "UPDATE exchanges SET text = ?, answer = ? WHERE position = ?",
      answer.text,
      JSON.stringify(answer),
      position,
    );
    sql.run(
      `DELETE FROM traces WHERE exchange = ?1 OR exchange IN
       (SELECT position FROM exchanges WHERE position > ?1 AND chat = (SELECT chat FROM exchanges WHERE position = ?1))`,
      position,
    );
  }
  return new Set(exchanges).size;
}

export function erasingHandlers(
  { database, changes, copies }: Services,
  libraries: Libraries,
  answers: Answers,
): Handlers<keyof typeof eraseCalls> {
  const sql = new Sql(database);

  function finish(): Promise<void> {
    answers.forgetUnsaved();
    changes.announce("chats");
    return copies.forgetErased();
  }

  return {
    "files.forget": async ({ library: name, paths: given }) => {
      const [library, paths] = [libraries.get(name), given.map((file) => path.resolve(file))];
      const files = [...paths, ...library.files({ paths }).map((file) => file.path)];
      // Before the files go: a copy of one would otherwise inherit its citations.
      const answersChanged = sql.transaction(() => redactChats(sql, library.id, paths));
      new EvaluationStore(database, changes, library.id).forget(files);
      for (const given of paths) new GridStore(database).forget(library.id, given);
      await libraries.purge(name, paths).finally(finish);
      return { answersChanged };
    },
    "history.clear": async ({ library, keepChats }) => {
      const { id } = libraries.get(library);
      sql.transaction(() => {
        if (!keepChats) sql.run("DELETE FROM chats WHERE library = ?", id);
        sql.run("DELETE FROM exchanges WHERE library = ? AND chat IS NULL", id);
        sql.run("DELETE FROM traces WHERE exchange IN (SELECT position FROM exchanges WHERE library = ?)", id);
        new CellStore(database).dropUnused(id);
      });
      await finish();
      return {};
    },
  };
}
