import type { Answer, AskRequest } from "../../../src-shared/contract/answer.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import type { CallContext } from "../handlers.ts";
import type { Library } from "../library/types.ts";
import type { Models } from "../models/types.ts";
import type { Search } from "../search/types.ts";
import type { Services } from "../services.ts";
import { AnswerCache, cacheKey } from "./cache.ts";
import type { ChatStore } from "./chats/chat-store.ts";
import { Draft, type Question } from "./draft.ts";
import { respond } from "./routes/respond.ts";
import { systemPrompt } from "./write/prompt.ts";

type Request = Omit<AskRequest, "library">;

/** Takes a question from its request to its place in a chat. */
export class Answerer {
  readonly #services: Services;
  readonly #models: Models;
  readonly #search: Search;
  readonly #chats: ChatStore;
  readonly #cache = new AnswerCache();

  constructor(services: Services, models: Models, search: Search, chats: ChatStore) {
    this.#services = services;
    this.#models = models;
    this.#search = search;
    this.#chats = chats;
  }

  /** A stopped answer is no failure: it resolves, and is kept, with what had been written. */
  async answer(library: Library, request: Request, { signal, emit }: CallContext<"ask">): Promise<Answer> {
    const asked = Date.now();
    const draft = new Draft(emit);
    const question = this.#question(library, request, signal);
    try {
      await this.#services.cores.foreground(() => this.#recallOrMake(question, draft, request.fresh));
    } catch (error) {
      if (!signal.aborted) throw error;
      draft.content.stopped = true;
    }
    const answer = draft.toAnswer();
    const { prompt } = draft;
    const trace = { passages: answer.sources, prompt, model: prompt && question.model?.name, timings: answer.timings };
    this.#chats.record(library.id, request, { question: question.text, filter: request.filter, answer, asked }, trace);
    return answer;
  }

  async rehearse(library: Library, request: Request, { signal, emit }: CallContext<"ask">): Promise<Answer> {
    const draft = new Draft(emit);
    const question = this.#question(library, request, signal);
    await this.#services.cores.foreground(() => respond(question, draft, this.#search, this.#models));
    return draft.toAnswer();
  }

  async prepare(library: Library): Promise<void> {
    const [embedder, reranker] = await Promise.all([library.embedder(), this.#models.reranker()]);
    await Promise.all([embedder.embed([""], "query"), reranker.score("", [""])]);
    await this.#models.chatModel()?.warm(systemPrompt(this.#services.settings.get()));
  }

  #question(library: Library, request: Request, signal: AbortSignal): Question {
    const { question: text, chatId, replace, filter } = request;
    if (replace !== undefined && chatId === undefined) {
      throw new FootnoteError("invalid", "`replace` names an exchange of a chat. Give its `chatId` too.");
    }
    const { history, lastCited } =
      chatId === undefined
        ? { history: request.history ?? [], lastCited: [] }
        : this.#chats.before(library.id, chatId, replace);
    const { style, instructions, thinking } = this.#services.settings.get();
    const { passages, embedded, waiting } = library.counts();
    const model = this.#models.chatModel();
    return {
      text,
      library,
      history,
      lastCited,
      filter,
      style: request.style ?? style,
      instructions,
      thinking,
      model,
      indexing: waiting > 0 || embedded < passages,
      signal,
    };
  }

  async #recallOrMake(question: Question, draft: Draft, fresh = false): Promise<void> {
    const key = cacheKey(question, (await this.#models.reranker()).spec.id);
    const known = fresh ? undefined : this.#cache.get(key);
    if (known) {
      draft.prompt = known.prompt;
      return draft.replay({ ...known.content, cached: true });
    }
    await respond(question, draft, this.#search, this.#models);
    if (!draft.makeshift) this.#cache.set(key, { content: draft.content, prompt: draft.prompt });
  }
}
