import path from "node:path";
import type { eraseCalls } from "../../../src-shared/contract/erase.ts";
import { CellStore } from "../answer/extract/cell-store.ts";
import type { Answers } from "../answer/types.ts";
import { EvaluationStore } from "../evaluate/store.ts";
import type { Handlers } from "../handlers.ts";
import { Sql } from "../library/records/sql.ts";
import type { Libraries } from "../library/types.ts";
import type { Services } from "../services.ts";
import { errorFields } from "../support/log.ts";
import { redactChats } from "./redact-chats.ts";

export interface Erasing {
  handlers: Handlers<keyof typeof eraseCalls>;
  close(): Promise<void>;
}

/** A row of `forgettings`. */
interface Unfinished {
  id: number;
  name: string;
  paths: string;
}

export function openErasing(
  { database, changes, copies, log }: Services,
  libraries: Libraries,
  answers: Answers,
): Erasing {
  const sql = new Sql(database);

  function finish(): Promise<string | undefined> {
    answers.forgetUnsaved();
    for (const topic of ["chats", "grids", "categories"] as const) changes.announce(topic);
    return copies.forgetErased();
  }

  /** All that is in the database goes in one transaction, with a note of what is owed outside it. */
  function begin(name: string | undefined, paths: readonly string[]): { id: number; answersChanged: number } {
    const library = libraries.get(name).id;
    return sql.transaction(() => {
      const files = libraries.forgetting(name).mark(paths);
      const answersChanged = redactChats(sql, library, files);
      new EvaluationStore(database, changes, library).forget(new Set(files));
      for (const table of ["confirmed_cells", "categories"])
        sql.run(`DELETE FROM ${table} WHERE known IN (SELECT value FROM json_each(?))`, JSON.stringify(files));
      const note = "INSERT INTO forgettings (library, paths) VALUES (?, ?) RETURNING id";
      return { id: sql.number(note, library, JSON.stringify(paths)), answersChanged };
    });
  }

  async function complete(id: number, name: string | undefined, paths: readonly string[]): Promise<string | undefined> {
    let unfinished: string | undefined;
    try {
      await libraries.forgetting(name).purge(paths);
    } finally {
      unfinished = await finish();
    }
    // The copies keep their own note of what they owe.
    sql.run("DELETE FROM forgettings WHERE id = ?", id);
    return unfinished;
  }

  async function completeUnfinished(): Promise<void> {
    const owed = "SELECT forgettings.id, name, paths FROM forgettings JOIN libraries ON libraries.id = library";
    for (const { id, name, paths } of sql.all<Unfinished>(owed))
      await complete(id, name, JSON.parse(paths) as string[]).catch((error: unknown) =>
        log.warn("forgetting-failed", errorFields(error)),
      );
  }
  const completed = completeUnfinished();

  return {
    close: () => completed,
    handlers: {
      "files.forget": async ({ library: name, paths: given, copies: withCopies }, { signal }) => {
        const forgetting = libraries.forgetting(name);
        const named = await forgetting.resolve(given, signal);
        const others = forgetting.copiesOf(named);
        const paths = withCopies ? [...named, ...others] : named;
        const { id, answersChanged } = begin(name, paths);
        const [copies, forgottenCopies] = withCopies ? [[], others] : [others, []];
        return { answersChanged, copies, forgottenCopies, unfinished: await complete(id, name, paths) };
      },
      "files.duplicates": ({ library, paths }) => ({
        paths: libraries.forgetting(library).copiesOf(paths.map((each) => path.resolve(each))),
      }),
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
    },
  };
}
