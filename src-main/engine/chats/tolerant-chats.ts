import { randomUUID } from "node:crypto";
import { clip } from "../../../src-shared/clip.ts";
import type { Answer, Chat, Exchange, Trace } from "../../../src-shared/contract/answer.ts";
import type { Turn } from "../../../src-shared/contract/search.ts";
import { isDiskFull } from "../../../src-shared/errors.ts";
import { ANSWERS_RECALLED, ChatStore, type Slot, TITLE_LENGTH, turnsOf } from "./chat-store.ts";

const NOT_SAVED = "The disk is full, so this answer was not saved.";

/** Chats that go on when the disk is full. What could not be saved is kept in memory, and says so. */
export class TolerantChats extends ChatStore {
  readonly #chats = new Map<string, Chat & { library: number }>();
  readonly #exchanges = new Map<string, Exchange[]>();

  override create(library: number, title?: string): Chat {
    try {
      return super.create(library, title);
    } catch (error) {
      if (!isDiskFull(error)) throw error;
      const id = randomUUID();
      this.#chats.set(id, { id, library, title: title ?? "", updated: Date.now() });
      return this.chat(library, id);
    }
  }

  override chat(library: number, id: string): Chat {
    const own = this.#chats.get(id);
    if (own?.library !== library) return super.chat(library, id);
    const asked = this.#exchanges.get(id)?.[0]?.question ?? "New chat";
    return { id, title: own.title || clip(asked, TITLE_LENGTH), updated: own.updated };
  }

  override read(library: number, id: string): Chat & { exchanges: Exchange[] } {
    const saved = super.read(library, id);
    const all = [...saved.exchanges, ...(this.#exchanges.get(id) ?? [])];
    return this.#exchanges.has(id) ? { ...saved, exchanges: all.sort((a, b) => a.asked - b.asked) } : saved;
  }

  override before(library: number, chatId: string, replace?: string): { history: Turn[]; earlier: Answer[] } {
    if (!this.#exchanges.has(chatId)) return super.before(library, chatId, replace);
    const { exchanges } = this.read(library, chatId);
    const end = exchanges.findIndex(({ answer }) => answer.id === replace);
    const earlier = end < 0 ? exchanges : exchanges.slice(0, end);
    return {
      history: earlier.flatMap(({ question, answer }) => turnsOf(question, answer.text)),
      earlier: earlier.slice(-ANSWERS_RECALLED).map(({ answer }) => answer),
    };
  }

  /** Marks the answer itself, if it can't be saved. */
  override record(library: number, slot: Slot, exchange: Exchange, trace: Trace, files: readonly string[]): void {
    const { chatId = "", replace } = slot;
    const others = this.#exchanges
      .get(chatId)
      ?.filter(({ answer }) => ![replace, exchange.answer.id].includes(answer.id));
    if (others) this.#exchanges.set(chatId, others);
    try {
      if (!this.#chats.has(chatId)) return void super.record(library, slot, exchange, trace, files);
    } catch (error) {
      if (!isDiskFull(error)) throw error;
    }
    const { answer } = exchange;
    Object.assign(answer, { unsaved: true, notice: [answer.notice, NOT_SAVED].filter(Boolean).join(" ") });
    if (chatId) this.#exchanges.set(chatId, [...(others ?? []), exchange]);
  }

  override remove(library: number, id: string): void {
    super.remove(library, id);
    this.#chats.delete(id);
    this.#exchanges.delete(id);
  }

  forgetUnsaved(): void {
    this.#exchanges.clear();
  }
}
