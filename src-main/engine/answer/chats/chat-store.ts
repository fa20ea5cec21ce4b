import { randomUUID } from "node:crypto";
import type { Answer, Chat, Exchange, Rating, Trace } from "../../../../src-shared/contract/answer.ts";
import type { Turn } from "../../../../src-shared/contract/search.ts";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import { type Database, transaction } from "../../storage/database.ts";
import type { Changes } from "../../support/changes.ts";
import { clip } from "../clip.ts";

export const TRACES_KEPT = 1000;
/** Answers outside any chat are kept only so that they can be traced and rated. Rated ones stay. */
export const LOOSE_ANSWERS_KEPT = 200;
/** How many of a chat's last answers a new question can point back to. */
const ANSWERS_RECALLED = 4;
const TITLE_LENGTH = 80;

const CHAT_COLUMNS = "id, coalesce(title, 'New chat') AS title, updated";
const EXCHANGE_COLUMNS = "question, filter, answer, rating, asked";

interface ExchangeRow {
  question: string;
  filter: string | null;
  answer: string;
  rating: Rating | null;
  asked: number;
}

/** Where a new exchange goes: in a chat or not, and in place of which one. */
export interface Slot {
  chatId?: string;
  replace?: string;
}

function toExchange({ question, filter, answer, rating, asked }: ExchangeRow): Exchange {
  return {
    question,
    answer: JSON.parse(answer),
    asked,
    ...(filter && { filter: JSON.parse(filter) }),
    ...(rating && { rating }),
  };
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
  readonly #changes: Changes;

  constructor(database: Database, changes: Changes) {
    this.#database = database;
    this.#changes = changes;
    // SQLite's own LIKE ignores case for ASCII alone.
    database.function("fold", { deterministic: true }, (text: unknown) => fold(String(text ?? "")));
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
    return { ...row } as Chat;
  }

  list(library: number, match = ""): Chat[] {
    const rows = this.#database
      .prepare(`
        SELECT ${CHAT_COLUMNS} FROM chats
        WHERE library = :library AND (:match = '' OR instr(fold(title), :match) OR EXISTS (
          SELECT 1 FROM exchanges WHERE chat = chats.id AND instr(fold(question || char(10) || text), :match)))
        ORDER BY updated DESC, rowid DESC`)
      .all({ library, match: fold(match.trim()) });
    return rows.map((row) => ({ ...row }) as Chat);
  }

  read(library: number, id: string): Chat & { exchanges: Exchange[] } {
    const chat = this.chat(library, id);
    const rows = this.#database
      .prepare(`SELECT ${EXCHANGE_COLUMNS} FROM exchanges WHERE chat = ? ORDER BY position`)
      .all(id);
    return { ...chat, exchanges: (rows as ExchangeRow[]).map(toExchange) };
  }

  /** What a new exchange follows: the chat's turns up to its slot, and the last few answers in full. */
  before(library: number, chatId: string, replace?: string): { history: Turn[]; earlier: Answer[] } {
    this.chat(library, chatId);
    const end = replace === undefined ? Number.MAX_SAFE_INTEGER : this.#position(chatId, replace);
    if (end === undefined) throw notFound("answer");
    const before = "FROM exchanges WHERE chat = ? AND position < ? ORDER BY position";
    const rows = this.#database.prepare(`SELECT question, text ${before}`).all(chatId, end) as {
      question: string;
      text: string;
    }[];
    const last = this.#database.prepare(`SELECT answer ${before} DESC LIMIT ${ANSWERS_RECALLED}`).all(chatId, end);
    return {
      history: rows.flatMap(({ question, text }): Turn[] => [
        { role: "user", text: question },
        { role: "assistant", text },
      ]),
      earlier: last.reverse().map((row): Answer => JSON.parse(row.answer as string)),
    };
  }

  rename(library: number, id: string, title: string): Chat {
    this.#database.prepare("UPDATE chats SET title = ? WHERE library = ? AND id = ?").run(title, library, id);
    this.#changes.announce("chats");
    return this.chat(library, id);
  }

  remove(library: number, id: string): void {
    this.chat(library, id);
    this.#database.prepare("DELETE FROM chats WHERE id = ?").run(id);
    // Until a checkpoint, the write-ahead log still holds the chat's text.
    this.#database.exec("PRAGMA wal_checkpoint(TRUNCATE)");
    this.#changes.announce("chats");
  }

  /** Keeps nothing if the chat or the library was deleted while the answer was being made. */
  record(
    library: number,
    { chatId, replace }: Slot,
    { question, filter, answer, asked }: Exchange,
    trace: Trace,
  ): void {
    const database = this.#database;
    const home = chatId === undefined ? "libraries" : "chats";
    if (!database.prepare(`SELECT 1 FROM ${home} WHERE id = ?`).get(chatId ?? library)) return;
    transaction(database, () => {
      if (chatId !== undefined) this.#makeRoom(chatId, question, replace);
      const { lastInsertRowid } = database
        .prepare(
          "INSERT INTO exchanges (id, library, chat, asked, question, text, filter, answer) VALUES (?,?,?,?,?,?,?,?)",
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
        );
      database.prepare("INSERT INTO traces VALUES (?, ?)").run(lastInsertRowid, JSON.stringify(trace));
      this.#forgetOldest(library);
    });
    if (chatId !== undefined) this.#changes.announce("chats");
  }

  trace(library: number, id: string): Trace {
    const row = this.#database
      .prepare("SELECT trace FROM exchanges LEFT JOIN traces ON exchange = position WHERE library = ? AND id = ?")
      .get(library, id);
    if (!row) throw notFound("answer");
    if (row.trace) return JSON.parse(row.trace as string);
    throw new FootnoteError("not-found", `Only the last ${TRACES_KEPT} answers keep a trace. Ask again for a new one.`);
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
    const row = this.#database.prepare("SELECT position FROM exchanges WHERE chat = ? AND id = ?").get(chatId, id);
    return row?.position as number | undefined;
  }

  #makeRoom(chatId: string, question: string, replace?: string): void {
    const from = replace === undefined ? undefined : this.#position(chatId, replace);
    if (from !== undefined)
      this.#database.prepare("DELETE FROM exchanges WHERE chat = ? AND position >= ?").run(chatId, from);
    this.#database
      .prepare("UPDATE chats SET title = coalesce(title, ?), updated = ? WHERE id = ?")
      .run(clip(question, TITLE_LENGTH), Date.now(), chatId);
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
