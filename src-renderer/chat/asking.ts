import type { QueryClient } from "@tanstack/react-query";
import type { AskEvent, Effort, Exchange, Sentence } from "../../src-shared/contract/answer.ts";
import type { Progress } from "../../src-shared/contract/call.ts";
import type { Client } from "../../src-shared/contract/index.ts";
import type { Filter, SearchResult } from "../../src-shared/contract/search.ts";
import type { TableQuery } from "../../src-shared/contract/tables.ts";
import { hasCode, messageOf } from "../data/failure.ts";
import { recall, remember } from "../data/session.ts";
import { callKey } from "../data/use-call.ts";

export interface Question {
  question: string;
  filter?: Filter;
  /** The exchange that this is a new version of. */
  replace?: string;
  /** Of an unfinished answer that this takes the place of. */
  answerId?: string;
  fresh?: boolean;
  effort?: Effort;
  /** What to compute, where the user has set that out. */
  query?: TableQuery;
}

/** An answer that the engine has not saved: still coming, stopped or failed. */
export interface Draft extends Question {
  state: "running" | "stopped" | "failed";
  failure?: string;
  answerId: string;
  steps: string[];
  sources?: SearchResult[];
  text: string;
  sentences: Sentence[];
  progress?: Progress;
}

export function exchangesBefore(exchanges: Exchange[], replace: string | undefined): Exchange[] {
  const at = exchanges.findIndex(({ answer }) => answer.id === replace);
  return at < 0 ? exchanges : exchanges.slice(0, at);
}

const NOTHING_YET = { steps: [], text: "", sentences: [], progress: undefined };

function advance(draft: Draft, event: AskEvent): Draft {
  switch (event.type) {
    case "step":
      return { ...draft, steps: [...draft.steps, event.text], progress: undefined };
    case "sources":
      return { ...draft, sources: event.sources, progress: undefined };
    case "token":
      return { ...draft, text: draft.text + event.text, progress: undefined };
    case "sentence":
      return { ...draft, sentences: [...draft.sentences, event] };
    case "progress":
      return { ...draft, progress: event };
  }
}

/** The answers under way, one a chat. They go on while the user looks at something else. */
export class Asking {
  #typed = recall<string>("typed") ?? "";
  readonly #client: Client;
  readonly #queries: QueryClient;
  readonly #drafts = new Map<string, Draft>();
  readonly #running = new Map<string, AbortController>();
  readonly #listeners = new Set<() => void>();

  constructor(client: Client, queries: QueryClient) {
    this.#client = client;
    this.#queries = queries;
    for (const [chatId, asked] of recall<[string, Draft][]>("drafts") ?? [])
      this.#drafts.set(chatId, { ...asked, ...NOTHING_YET, state: asked.state === "failed" ? "failed" : "stopped" });
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  };

  /** What stands in the question box. */
  get typed(): string {
    return this.#typed;
  }

  type(text: string): void {
    this.#typed = text;
    remember("typed", text);
    for (const listener of this.#listeners) listener();
  }

  draftOf(chatId: string | undefined): Draft | undefined {
    return chatId === undefined ? undefined : this.#drafts.get(chatId);
  }

  async ask(library: string | undefined, chatId: string, asked: Question): Promise<void> {
    this.stop(chatId);
    const controller = new AbortController();
    const { signal } = controller;
    this.#running.set(chatId, controller);
    const key = callKey("chats.get", { library, id: chatId });
    const { answerId = crypto.randomUUID() } = asked;
    let draft: Draft = { ...asked, ...NOTHING_YET, answerId, state: "running" };
    this.#show(chatId, draft);

    const onEvent = (event: AskEvent): void => {
      if (signal.aborted) return;
      draft = advance(draft, event);
      this.#show(chatId, draft);
    };
    try {
      await this.#client.call("ask", { ...asked, answerId, library, chatId, stream: true }, { signal, onEvent });
      await this.#queries.invalidateQueries({ queryKey: key });
      if (!signal.aborted) this.#show(chatId, undefined);
    } catch (error) {
      // The answer that it was to take the place of had just been finished, so this is a new version of that.
      if (!signal.aborted && asked.answerId && hasCode(error, "conflict"))
        void this.ask(library, chatId, { ...asked, answerId: undefined, replace: answerId });
      else if (!signal.aborted) this.#show(chatId, { ...draft, state: "failed", failure: messageOf(error) });
    } finally {
      if (this.#running.get(chatId) === controller) this.#running.delete(chatId);
    }
  }

  /** Shows as stopped at once, without waiting for the engine. */
  stop(chatId: string): void {
    this.#running.get(chatId)?.abort();
    const draft = this.#drafts.get(chatId);
    // The answer that it was to replace is still there.
    if (draft?.state === "running") this.#show(chatId, draft.replace ? undefined : { ...draft, state: "stopped" });
  }

  #show(chatId: string, draft: Draft | undefined): void {
    const stateBefore = this.#drafts.get(chatId)?.state;
    if (draft) this.#drafts.set(chatId, draft);
    else this.#drafts.delete(chatId);
    // The question alone. One that the engine never heard would otherwise be lost in a reload.
    if (stateBefore !== draft?.state || draft?.text === "") {
      const unanswered = [...this.#drafts].filter(([, { state, replace }]) => state === "failed" || !replace);
      remember(
        "drafts",
        unanswered.map(([id, each]) => [id, { ...each, ...NOTHING_YET, sources: undefined }]),
      );
    }
    for (const listener of this.#listeners) listener();
  }
}
