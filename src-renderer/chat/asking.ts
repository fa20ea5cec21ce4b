import type { QueryClient } from "@tanstack/react-query";
import type { AskEvent, Effort, Exchange, Sentence } from "../../src-shared/contract/answer.ts";
import type { Progress } from "../../src-shared/contract/call.ts";
import type { Client, OutputOf } from "../../src-shared/contract/index.ts";
import type { Filter, SearchResult } from "../../src-shared/contract/search.ts";
import type { TableQuery } from "../../src-shared/contract/tables.ts";
import { messageOf } from "../data/failure.ts";
import { callKey } from "../data/use-call.ts";

export interface Question {
  question: string;
  filter?: Filter;
  /** The exchange that this is a new version of. */
  replace?: string;
  fresh?: boolean;
  effort?: Effort;
  /** What to compute, where the user has set that out. */
  query?: TableQuery;
}

/** An answer that the engine has not saved: still coming, stopped or failed. */
export interface Draft extends Question {
  state: "running" | "stopped" | "failed";
  failure?: string;
  /** The exchanges that the chat held when it was asked. */
  earlier: string[];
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

/** Whether this is the draft, saved. An answer that was stopped just before it was asked may be saved late. */
export function becomes(draft: Draft, { question, answer }: Exchange): boolean {
  const stoppedEarlier = draft.state === "running" && answer.stopped === true;
  return question === draft.question && !draft.earlier.includes(answer.id) && !stoppedEarlier;
}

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
  /** What stands in the question box, kept while another view is shown. */
  unsent: string = "";
  readonly #client: Client;
  readonly #queries: QueryClient;
  readonly #drafts = new Map<string, Draft>();
  readonly #running = new Map<string, AbortController>();
  readonly #listeners = new Set<() => void>();

  constructor(client: Client, queries: QueryClient) {
    this.#client = client;
    this.#queries = queries;
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  };

  draftOf(chatId: string | undefined): Draft | undefined {
    return chatId === undefined ? undefined : this.#drafts.get(chatId);
  }

  async ask(library: string | undefined, chatId: string, asked: Question): Promise<void> {
    this.stop(chatId);
    const controller = new AbortController();
    const { signal } = controller;
    this.#running.set(chatId, controller);
    const key = callKey("chats.get", { library, id: chatId });
    const saved = this.#queries.getQueryData<OutputOf<"chats.get">>(key)?.exchanges ?? [];
    const earlier = saved.flatMap(({ answer, versions }) => versions ?? answer.id);
    let draft: Draft = { ...asked, state: "running", earlier, steps: [], text: "", sentences: [] };
    this.#show(chatId, draft);

    const onEvent = (event: AskEvent): void => {
      if (signal.aborted) return;
      draft = advance(draft, event);
      this.#show(chatId, draft);
    };
    try {
      await this.#client.call("ask", { ...asked, library, chatId, stream: true }, { signal, onEvent });
      await this.#queries.invalidateQueries({ queryKey: key });
      if (!signal.aborted) this.#show(chatId, undefined);
    } catch (error) {
      if (!signal.aborted) this.#show(chatId, { ...draft, state: "failed", failure: messageOf(error) });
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
    if (draft) this.#drafts.set(chatId, draft);
    else this.#drafts.delete(chatId);
    for (const listener of this.#listeners) listener();
  }
}
