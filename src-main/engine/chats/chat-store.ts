import { randomUUID } from "node:crypto";
import { clip } from "../../../src-shared/clip.ts";
import type { Answer, Chat, Exchange, Rating, Trace } from "../../../src-shared/contract/answer.ts";
import type { Turn } from "../../../src-shared/contract/search.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { keepMentions, movesOf, parseMoved } from "../library/records/mentions.ts";
import { Sql } from "../library/records/sql.ts";
import { type Database, transaction } from "../storage/database.ts";
import type { Changes } from "../support/changes.ts";
import { asItMayBeKept } from "./keepable.ts";

export const TRACES_KEPT = 1000;
/** Answers outside any chat are kept only so that they can be traced and rated. Rated ones stay. */
export const LOOSE_ANSWERS_KEPT = 200;
/** How many of a chat's last answers a new question can point back to. */
export const ANSWERS_RECALLED = 4;
export const TITLE_LENGTH = 80;

const MOVES = movesOf("exchange", "exchanges.position");
const LAST_SHOWN = "FROM exchanges WHERE chat = chats.id AND shown ORDER BY position DESC LIMIT 1";
const CHAT_COLUMNS = `id, coalesce(title, 'New chat') AS title, updated,
  (SELECT filter ${LAST_SHOWN}) AS filter, (SELECT iif(filter IS NULL, NULL, ${MOVES}) ${LAST_SHOWN}) AS moves`;
/** All that a chat can be found by: its title, its words and the names of the files that it cites. */
const CHAT_WORDS = `fold(concat_ws(' ', title, (SELECT group_concat(concat_ws(' ', question, text,
  (SELECT group_concat(file_name((SELECT known_files.path FROM mentions CROSS JOIN known_files ON known_files.id = known
     WHERE exchange = position AND written = citation.value ->> 'path')), ' ')
     FROM json_each(answer, '$.sentences') AS sentence, json_each(sentence.value, '$.citations') AS citation)), ' ')
  FROM exchanges WHERE chat = chats.id)))`;
const EXCHANGE_COLUMNS = `question, filter, answer, rating, asked, ${MOVES} AS moves`;

interface ExchangeRow {
  question: string;
  filter: string | null;
  answer: string;
  rating: Rating | null;
  asked: number;
  moves: string;
  versions?: string;
}

/** Where a new exchange goes: in a chat or not, and in place of which one. */
export interface Slot {
  chatId?: string;
  replace?: string;
  /** What a caller that keeps its own chat has sent of it. */
  history?: readonly Turn[];
}

export function turnsOf(question: string, answer: string): Turn[] {
  return [
    { role: "user", text: question },
    { role: "assistant", text: answer },
  ];
}

function toExchange({
  question,
  filter,
  answer,
  rating,
  asked,
  moves,
  versions: listed = "[]",
}: ExchangeRow): Exchange {
  const versions: string[] = JSON.parse(listed);
  return {
    question,
    answer: parseMoved(answer, moves),
    asked,
    ...(filter && { filter: parseMoved(filter, moves) }),
    ...(rating && { rating }),
    ...(versions.length > 1 && { versions }),
  };
}

function toChat({ filter, moves, ...chat }: Record<string, unknown>): Chat {
  return { ...chat, ...(typeof filter === "string" && { filter: parseMoved(filter, String(moves)) }) } as Chat;
}

function fold(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase();
}

function notFound(what: "chat" | "answer"): FootnoteError {
  return new FootnoteError("not-found", `This library has no such ${what}. It may have been deleted.`);
}

/** Chats, their exchanges and traces. Every method takes the library's id, and sees nothing of other libraries. */
export class ChatStore {
  readonly #database: Database;
  readonly #sql: Sql;
  readonly #changes: Changes;

  constructor(database: Database, changes: Changes) {
    this.#database = database;
    this.#sql = new Sql(database);
    this.#changes = changes;
    // SQLite's own LIKE ignores case for ASCII alone.
    database.function("fold", { deterministic: true }, (text: unknown) => fold(String(text ?? "")));
    database.function("has_words", { deterministic: true }, (text: unknown, words: unknown) =>
      Number(
        String(words)
          .split(" ")
          .every((word) => String(text).includes(word)),
      ),
    );
  }

  create(library: number, title?: string): Chat {
    const id = randomUUID();
    this.#database.prepare("INSERT INTO chats VALUES (?, ?, ?, ?)").run(id, library, title?.trim() || null, Date.now());
    this.#changes.announce("chats");
    return this.chat(library, id);
  }

  chat(library: number, id: string): Chat {
    const row = this.#database
      .prepare(`SELECT ${CHAT_COLUMNS} FROM chats WHERE library = ? AND id = ?`)
      .get(library, id);
    if (!row) throw notFound("chat");
    return toChat(row);
  }

  list(library: number, match = ""): Chat[] {
    const rows = this.#database
      .prepare(`
        SELECT ${CHAT_COLUMNS} FROM chats
        WHERE library = :library AND (:match = '' OR has_words(${CHAT_WORDS}, :match))
        ORDER BY updated DESC, rowid DESC`)
      .all({
        library,
        match:
          fold(match)
            .match(/[\p{L}\p{M}\p{N}]+/gu)
            ?.join(" ") ?? match.trim(),
      });
    return rows.map(toChat);
  }

  read(library: number, id: string): Chat & { exchanges: Exchange[] } {
    const chat = this.chat(library, id);
    const rows = this.#database
      .prepare(`
        SELECT ${EXCHANGE_COLUMNS}, (SELECT json_group_array(id ORDER BY position) FROM exchanges AS other
          WHERE other.chat = exchanges.chat AND other.parent = exchanges.parent) AS versions
        FROM exchanges WHERE chat = ? AND shown ORDER BY position`)
      .all(id);
    return { ...chat, exchanges: (rows as ExchangeRow[]).map(toExchange) };
  }

  /** What a new exchange follows: the chat's turns up to its slot, and the last few answers in full. */
  before(library: number, chatId: string, replace?: string): { history: Turn[]; earlier: Answer[] } {
    this.chat(library, chatId);
    const end = replace === undefined ? Number.MAX_SAFE_INTEGER : this.#position(chatId, replace);
    if (end === undefined) throw notFound("answer");
    const before = "FROM exchanges WHERE chat = ? AND shown AND position < ? ORDER BY position";
    const rows = this.#database.prepare(`SELECT question, text ${before}`).all(chatId, end) as {
      question: string;
      text: string;
    }[];
    const last = this.#database
      .prepare(`SELECT answer, ${MOVES} AS moves ${before} DESC LIMIT ${ANSWERS_RECALLED}`)
      .all(chatId, end);
    return {
      history: rows.flatMap(({ question, text }) => turnsOf(question, text)),
      earlier: last.reverse().map((row): Answer => parseMoved(String(row.answer), String(row.moves))),
    };
  }

  /** Shows the branch that an exchange is on, and after it the latest version of each that followed. */
  show(library: number, chatId: string, id: string): void {
    this.chat(library, chatId);
    const own = this.#database.prepare("SELECT position FROM exchanges WHERE chat = ? AND id = ?").get(chatId, id);
    if (!own) throw notFound("answer");
    this.#database
      .prepare(`
        WITH RECURSIVE
          earlier(at) AS (VALUES (:own) UNION SELECT parent FROM exchanges JOIN earlier ON position = at),
          later(at) AS (VALUES (:own) UNION
            SELECT (SELECT max(position) FROM exchanges WHERE chat = :chatId AND parent = at) FROM later WHERE at IS NOT NULL)
        UPDATE exchanges SET shown = position IN (SELECT at FROM earlier UNION SELECT at FROM later WHERE at IS NOT NULL)
        WHERE chat = :chatId`)
      .run({ own: Number(own.position), chatId });
    this.#changes.announce("chats");
  }

  /** Takes away the stopped answer that has this id, with the title that it gave its chat. */
  discard(library: number, { chatId = "", replace }: Slot, id: string): void {
    const database = this.#database;
    const old = database
      .prepare(`SELECT question, library = ? AND chat IS ? AND answer ->> 'stopped'
          AND NOT EXISTS (SELECT 1 FROM exchanges AS next WHERE next.chat = exchanges.chat AND next.parent = exchanges.position) AS isUnfinished
        FROM exchanges WHERE id = ?`)
      .get(library, chatId, id);
    if (!old) return;
    if (!old.isUnfinished) throw new FootnoteError("conflict", "Another answer has that `answerId`. Give a new one.");
    database.prepare("DELETE FROM exchanges WHERE id = ?").run(id);
    database
      .prepare(
        "UPDATE chats SET title = NULL WHERE id = ?1 AND title = ?2 AND NOT EXISTS (SELECT 1 FROM exchanges WHERE chat = ?1)",
      )
      .run(chatId, clip(String(old.question), TITLE_LENGTH));
    if (replace !== undefined) this.show(library, chatId, replace);
    this.#changes.announce("chats");
  }

  rename(library: number, id: string, title: string): Chat {
    this.#database.prepare("UPDATE chats SET title = ? WHERE library = ? AND id = ?").run(title, library, id);
    this.#changes.announce("chats");
    return this.chat(library, id);
  }

  remove(library: number, id: string): void {
    this.chat(library, id);
    this.#database.prepare("DELETE FROM chats WHERE id = ?").run(id);
    this.#changes.announce("chats");
  }

  /** Keeps nothing if the chat or the library was deleted while the answer was being made. */
  record(
    library: number,
    { chatId, replace, history = [] }: Slot,
    made: Exchange,
    madeTrace: Trace,
    alsoUsed: readonly string[],
  ): void {
    const database = this.#database;
    const home = chatId === undefined ? "libraries" : "chats";
    if (!database.prepare(`SELECT 1 FROM ${home} WHERE id = ?`).get(chatId ?? library)) return;
    transaction(database, () => {
      const { exchange, trace, mentions } = asItMayBeKept(this.#sql, library, made, madeTrace, alsoUsed);
      if (!trace && chatId === undefined) return;
      const { question, filter, answer, asked } = exchange;
      const place =
        chatId === undefined ? { parent: 0, shown: true } : this.#makeRoom(chatId, { question, answer }, replace);
      if (!place) return;
      const { lastInsertRowid } = database
        .prepare(
          "INSERT INTO exchanges (id, library, chat, asked, question, text, filter, answer, parent, shown, had_history) VALUES (?,?,?,?,?,?,?,?,?,?,?)",
        )
        .run(
          answer.id,
          library,
          chatId ?? null,
          asked,
          question,
          answer.text,
          filter ? JSON.stringify(filter) : null,
          JSON.stringify(answer),
          place.parent,
          Number(place.shown),
          Number(chatId === undefined && history.length > 0),
        );
      if (trace) database.prepare("INSERT INTO traces VALUES (?, ?)").run(lastInsertRowid, JSON.stringify(trace));
      keepMentions(this.#sql, "exchange", Number(lastInsertRowid), mentions);
      this.#forgetOldest(library);
    });
    if (chatId !== undefined) this.#changes.announce("chats");
  }

  trace(library: number, id: string): Trace {
    const row = this.#database
      .prepare(
        `SELECT trace, ${MOVES} AS moves FROM exchanges LEFT JOIN traces ON exchange = position WHERE library = ? AND id = ?`,
      )
      .get(library, id);
    if (!row) throw notFound("answer");
    if (row.trace) return parseMoved(String(row.trace), String(row.moves));
    throw new FootnoteError(
      "not-found",
      `Only the last ${TRACES_KEPT} answers keep a trace, and only while their files are in the library. Ask again for a new one.`,
    );
  }

  rate(library: number, id: string, rating: Rating | null): void {
    const { changes } = this.#database
      .prepare("UPDATE exchanges SET rating = ? WHERE library = ? AND id = ?")
      .run(rating, library, id);
    if (changes === 0) throw notFound("answer");
    this.#changes.announce("chats");
  }

  rated(library: number): Exchange[] {
    const rows = this.#database
      .prepare(`SELECT ${EXCHANGE_COLUMNS} FROM exchanges WHERE library = ? AND rating IS NOT NULL ORDER BY position`)
      .all(library);
    return (rows as ExchangeRow[]).map(toExchange);
  }

  #position(chatId: string, id: string): number | undefined {
    const row = this.#database
      .prepare("SELECT position FROM exchanges WHERE chat = ? AND id = ? AND shown")
      .get(chatId, id);
    return row?.position as number | undefined;
  }

  /** A stopped answer never takes the place of a finished one. If it has nothing new, it gets no place at all. */
  #makeRoom(
    chatId: string,
    { question, answer }: Pick<Exchange, "question" | "answer">,
    replace?: string,
  ): { parent: number; shown: boolean } | undefined {
    const database = this.#database;
    const old = database
      .prepare(
        "SELECT position, parent, question, answer ->> 'stopped' AS stopped FROM exchanges WHERE chat = ? AND id = ? AND shown",
      )
      .get(chatId, replace ?? "");
    const shown = !old || !answer.stopped || Boolean(old.stopped);
    if (old?.question === question && answer.stopped && answer.text === "") return undefined;
    if (old && shown)
      database.prepare("UPDATE exchanges SET shown = 0 WHERE chat = ? AND position >= ?").run(chatId, old.position);
    const last = database
      .prepare("SELECT max(position) AS position FROM exchanges WHERE chat = ? AND shown")
      .get(chatId);
    // A title that was the first question follows an edit of it.
    const outdated = old?.parent === 0 && shown ? clip(String(old.question), TITLE_LENGTH) : null;
    this.#database
      .prepare("UPDATE chats SET title = coalesce(nullif(title, ?), ?), updated = ? WHERE id = ?")
      .run(outdated, clip(question, TITLE_LENGTH), Date.now(), chatId);
    return { parent: Number(old?.parent ?? last?.position ?? 0), shown };
  }

  #forgetOldest(library: number): void {
    this.#database
      .prepare(`
        DELETE FROM exchanges WHERE position IN (
          SELECT position FROM exchanges WHERE library = ? AND chat IS NULL AND rating IS NULL
          ORDER BY position DESC LIMIT -1 OFFSET ${LOOSE_ANSWERS_KEPT})`)
      .run(library);
    this.#database.exec(`
      DELETE FROM traces WHERE exchange <= (SELECT exchange FROM traces ORDER BY exchange DESC LIMIT 1 OFFSET ${TRACES_KEPT})`);
  }
}
