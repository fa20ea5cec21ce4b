import { randomUUID } from "node:crypto";
import type { LabelProblem, QuestionSet, Run, ScoreRun, TrialRun } from "../../../src-shared/contract/evaluate.ts";
import type { RequestOf } from "../../../src-shared/contract/index.ts";
import type { LibraryInfo, Source } from "../../../src-shared/contract/library.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { JUDGED_PASSAGES } from "../answer/select/judge.ts";
import type { Answers } from "../answer/types.ts";
import type { Libraries, Library } from "../library/types.ts";
import type { Models } from "../models/types.ts";
import type { Search } from "../search/types.ts";
import type { SettingsStore } from "../settings/settings-store.ts";
import type { Reporter } from "./reporter.ts";
import { scoreQuestions } from "./scores/score.ts";
import { generateQuestions } from "./sets/generate.ts";
import { type Located, locate } from "./sets/locate.ts";
import { parseQuestionFile } from "./sets/question-file.ts";
import { ratedQuestions } from "./sets/rated.ts";
import type { EvaluationStore, Questions } from "./store.ts";
import { runTrial } from "./trial/trial.ts";
import { provenWinner } from "./trial/winner.ts";

export interface EvaluationParts {
  models: Models;
  libraries: Libraries;
  search: Search;
  answers: Answers;
  library: Library;
  store: EvaluationStore;
  settings: SettingsStore;
}

interface Prepared {
  setId?: number;
  located: Located[];
  run: Pick<Run, "id" | "set" | "created" | "modelLabelled" | "setup" | "problems">;
}

/** The work of one call on one library. */
export class Evaluation {
  readonly #parts: EvaluationParts;
  readonly #reporter: Reporter;
  /** For the library's own handlers. */
  readonly #context: { signal: AbortSignal; emit(): void };

  constructor(parts: EvaluationParts, reporter: Reporter) {
    this.#parts = parts;
    this.#reporter = reporter;
    this.#context = { signal: reporter.signal, emit: () => {} };
  }

  async import(name: string, jsonl: string): Promise<QuestionSet & { problems: LabelProblem[] }> {
    const { library, store } = this.#parts;
    const questions = await parseQuestionFile(jsonl);
    const { problems } = await locate(library, await this.#sources(), questions, this.#reporter.signal);
    return { ...store.saveSet(name, "imported", questions), problems };
  }

  async generate(count: number, name?: string): Promise<QuestionSet & { dropped: number; cutShort?: string }> {
    const { library, models, store } = this.#parts;
    const model = models.chatModel();
    if (!model) throw new FootnoteError("model", "Writing questions takes a chat model. Choose one, or import a set.");
    const { questions, ...outcome } = await generateQuestions(
      { library, model, sources: await this.#sources() },
      count,
      this.#reporter,
    );
    return { ...store.saveSet(name ?? "Written by the model", "generated", questions), ...outcome };
  }

  async grow(): Promise<QuestionSet> {
    const questions = await ratedQuestions({ ...this.#parts, sources: await this.#sources() }, this.#reporter.signal);
    return this.#parts.store.saveSet("Rated answers", "rated", questions);
  }

  async score(request: RequestOf<"evaluation.score">): Promise<ScoreRun> {
    const { models, store } = this.#parts;
    const { limit, mode, rerank, answers } = request;
    const { setId, located, run } = await this.#prepare(request);
    if (!answers && located.every(({ targets }) => targets.length === 0)) {
      const example =
        run.problems[0]?.message.replace(" This evidence is left out.", "") ?? "All are marked unanswerable.";
      throw new FootnoteError(
        "invalid",
        `No question has evidence in this library. ${example} Check the library, and that each "file" is relative to a source folder.`,
      );
    }
    const incomplete = !(await this.#isIdle()) || undefined;
    const scores = await scoreQuestions(
      { ...this.#parts, model: models.chatModel()?.name },
      located,
      request,
      this.#reporter,
    );
    if (rerank !== undefined) run.setup.tuning = { ...run.setup.tuning, rerank };
    const scored: ScoreRun = { kind: "score", ...run, limit, mode, incomplete, ...scores };
    store.saveRun(scored, setId);
    return scored;
  }

  async trial(request: RequestOf<"evaluation.trial">): Promise<TrialRun> {
    if (!(await this.#isIdle())) {
      throw new FootnoteError("conflict", "A trial needs the whole library. Let indexing finish, then start it again.");
    }
    const { setId, located, run } = await this.#prepare(request);
    const parts = { ...this.#parts, usualPassages: JUDGED_PASSAGES[this.#parts.settings.get().style] };
    const trial: TrialRun = { kind: "trial", ...run, ...(await runTrial(parts, located, request, this.#reporter)) };
    this.#parts.store.saveRun(trial, setId);
    return trial;
  }

  async apply(id: string): Promise<LibraryInfo> {
    const { library, libraries, store } = this.#parts;
    const winner = provenWinner(store.run(id), library.info());
    return libraries.handlers["libraries.update"]({ ...this.#named, ...winner }, this.#context);
  }

  get #named(): { library: string } {
    return { library: this.#parts.library.info().name };
  }

  async #sources(): Promise<Source[]> {
    return (await this.#parts.libraries.handlers["sources.list"](this.#named, this.#context)).sources;
  }

  async #isIdle(): Promise<boolean> {
    return (await this.#parts.libraries.handlers.status(this.#named, this.#context)).idle;
  }

  async #prepare({ set, jsonl }: { set: string; jsonl?: string }): Promise<Prepared> {
    const { library, store } = this.#parts;
    const { setId, name, questions }: Questions =
      jsonl === undefined ? store.questions(set) : { name: set, questions: await parseQuestionFile(jsonl) };
    const { located, problems } = await locate(library, await this.#sources(), questions, this.#reporter.signal);
    const { embedder, chunking, tuning } = library.info();
    const modelLabelled = questions.some((question) => question.modelLabelled);
    const setup = { embedder, chunking, tuning };
    return {
      setId,
      located,
      run: { id: randomUUID(), set: name, created: Date.now(), modelLabelled, setup, problems },
    };
  }
}
