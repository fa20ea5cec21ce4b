import { setMaxListeners } from "node:events";
import type { Answer, AskRequest } from "../../../src-shared/contract/answer.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import type { ChatStore } from "../chats/chat-store.ts";
import type { CallContext } from "../handlers.ts";
import type { Library } from "../library/types.ts";
import type { Services } from "../services.ts";
import { AnswerCache, cacheKey } from "./cache.ts";
import type { Resources } from "./context.ts";
import { Draft } from "./draft.ts";
import type { Question } from "./question.ts";
import { respond } from "./respond.ts";
import type { Rehearsal } from "./types.ts";
import { usedSources } from "./used-sources.ts";
import type { Opening } from "./write/opening.ts";
import { systemPrompt } from "./write/prompt.ts";

type Request = Omit<AskRequest, "library">;

/** The prompt holds the rest. */
const TRACED_PASSAGES = 30;

function today(): string {
  return new Date().toLocaleDateString("en-GB", { dateStyle: "full" }).replace(",", "");
}

/** Takes a question from its request to its place in a chat. */
export class Answerer {
  readonly #services: Services;
  readonly #resources: Resources;
  readonly #chats: ChatStore;
  readonly #cache = new AnswerCache();
  readonly #underWay = new Map<string, { answer: Promise<Answer>; stop: AbortController }>();
  #lastOpening?: Opening;

  constructor(services: Services, resources: Resources, chats: ChatStore) {
    this.#services = services;
    this.#resources = resources;
    this.#chats = chats;
  }

  /** A stopped answer is no failure: it resolves, and is kept, with what had been written. */
  answer(library: Library, request: Request, context: CallContext<"ask">): Promise<Answer> {
    const { answerId } = request;
    if (answerId === undefined) return this.#answer(library, request, context);
    const key = `${library.id} ${answerId}`;
    const [earlier, stop] = [this.#underWay.get(key), new AbortController()];
    earlier?.stop.abort();
    const answer = Promise.allSettled([earlier?.answer]).then(() => {
      this.#chats.discard(library.id, request, answerId);
      const signal = AbortSignal.any([context.signal, stop.signal]);
      setMaxListeners(0, signal);
      return this.#answer(library, request, { ...context, signal });
    });
    this.#underWay.set(key, { answer, stop });
    return answer.finally(() => this.#underWay.get(key)?.stop === stop && this.#underWay.delete(key));
  }

  async #answer(library: Library, request: Request, { signal, emit }: CallContext<"ask">): Promise<Answer> {
    const asked = Date.now();
    const draft = new Draft(emit);
    const question = this.#question(library, request, signal);
    try {
      await this.#services.cores.foreground(() => this.#recallOrMake(question, draft, request.fresh));
    } catch (error) {
      if (!signal.aborted) throw error;
      draft.content.stopped = true;
    }
    for (const gone of library.missingFrom(request.filter) ?? [])
      draft.notify(`The filter names ${gone}, where this library has nothing. It may have been moved or deleted.`);
    const { prompt, content } = draft;
    const answer = {
      ...draft.toAnswer(),
      ...(request.answerId && { id: request.answerId }),
      sources: usedSources(content),
    };
    const passages = content.sources.slice(0, TRACED_PASSAGES);
    const trace = { passages, prompt, model: prompt && question.model?.name, timings: answer.timings };
    const files = [...new Set([...content.sources.map(({ path }) => path), ...draft.alsoUsed])];
    this.#chats.record(
      library.id,
      request,
      { question: question.text, filter: request.filter, answer, asked },
      trace,
      files,
    );
    return answer;
  }

  async rehearse(library: Library, request: Request, { signal, emit }: CallContext<"ask">): Promise<Rehearsal> {
    const draft = new Draft(emit);
    const question = { ...this.#question(library, request, signal), isMeasured: true };
    await this.#services.cores.foreground(() => this.#respond(question, draft));
    return { ...draft.toAnswer(), failure: draft.modelFailure };
  }

  /** Drops what is held of earlier answers and prompts. */
  forgetCached(): void {
    this.#cache.clear();
    this.#lastOpening = undefined;
  }

  async prepare(library: Library): Promise<void> {
    const [embedder, reranker] = await Promise.all([library.embedder(), this.#resources.models.reranker()]);
    await Promise.all([embedder.embed([""], "query"), reranker.score("", [""])]);
    const { models } = this.#resources;
    const model = models.chatModel();
    if (!model) return;
    await model.warm(systemPrompt({ ...this.#services.settings.get(), today: today() }));
    await models.checkers().english.load();
  }

  #question(library: Library, request: Request, signal: AbortSignal): Question {
    const { question: text, chatId, replace, filter, query } = request;
    if (replace !== undefined && chatId === undefined) {
      throw new FootnoteError("invalid", "`replace` names an exchange of a chat. Give its `chatId` too.");
    }
    const { history, earlier } =
      chatId === undefined
        ? { history: request.history ?? [], earlier: [] }
        : this.#chats.before(library.id, chatId, replace);
    const { style, effort, instructions, thinking } = this.#services.settings.get();
    const { passages, embedded, waiting } = library.counts();
    const model = this.#resources.models.chatModel();
    return {
      text,
      library,
      history,
      earlier,
      filter,
      query,
      style: request.style ?? style,
      effort: request.effort ?? effort,
      instructions,
      thinking,
      today: today(),
      model,
      indexing: waiting > 0 || embedded < passages,
      signal,
    };
  }

  async #respond(question: Question, draft: Draft): Promise<void> {
    await respond(question, draft, this.#resources, this.#lastOpening);
    this.#lastOpening = draft.opening ?? this.#lastOpening;
  }

  async #recallOrMake(question: Question, draft: Draft, fresh = false): Promise<void> {
    const reranker = (await this.#resources.models.reranker()).spec.id;
    const key = cacheKey(question, {
      reranker,
      checker: this.#resources.models.checkers().multilingual?.id,
      gridsRevision: this.#services.changes.count("grids"),
      categoriesRevision: this.#services.changes.count("categories"),
    });
    const known = fresh ? undefined : this.#cache.get(key);
    if (known) {
      draft.prompt = known.prompt;
      draft.alsoUsed = known.alsoUsed;
      return draft.replay({ ...known.content, cached: true });
    }
    await this.#respond(question, draft);
    const { content, prompt, alsoUsed, uncacheable } = draft;
    if (!uncacheable) this.#cache.set(key, { content, prompt, alsoUsed });
  }
}
