import type { evaluateCalls } from "../../../src-shared/contract/evaluate.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import type { Answers } from "../answer/types.ts";
import type { Handlers } from "../handlers.ts";
import type { Libraries } from "../library/types.ts";
import type { Models } from "../models/types.ts";
import type { Search } from "../search/types.ts";
import type { Services } from "../services.ts";
import type { Evaluation } from "./evaluation.ts";
import { exportRun, fileNameFor } from "./export.ts";
import type { Job } from "./job.ts";
import { writeQuestionFile } from "./sets/question-file.ts";
import { EvaluationStore } from "./store.ts";

export function evaluationHandlers(
  { database, changes, settings }: Services,
  models: Models,
  libraries: Libraries,
  search: Search,
  answers: Answers,
): Handlers<keyof typeof evaluateCalls> {
  const storeOf = (name?: string): EvaluationStore => new EvaluationStore(database, changes, libraries.get(name).id);
  const busy = new Set<number>();

  async function open(
    name: string | undefined,
    { signal, emit = () => {} }: Pick<Job, "signal"> & Partial<Job>,
  ): Promise<Evaluation> {
    const parts = { models, libraries, search, answers, settings, library: libraries.get(name), store: storeOf(name) };
    const { Evaluation } = await import("./evaluation.ts");
    return new Evaluation(parts, { signal, emit });
  }

  /** Two at once would spoil each other's timings. */
  async function alone<Result>(
    name: string | undefined,
    job: Job,
    work: (evaluation: Evaluation) => Promise<Result>,
  ): Promise<Result> {
    const { id } = libraries.get(name);
    if (busy.has(id))
      throw new FootnoteError("busy", "This library is being evaluated already. Wait for that, or stop it.");
    busy.add(id);
    try {
      return await work(await open(name, job));
    } finally {
      busy.delete(id);
    }
  }

  return {
    "evaluation.sets.list": ({ library }) => ({ sets: storeOf(library).sets() }),
    "evaluation.sets.get": ({ library, set }) => ({ questions: storeOf(library).questions(set).questions }),
    "evaluation.sets.import": async ({ library, name, jsonl }, { signal }) =>
      (await open(library, { signal })).import(name, jsonl),
    "evaluation.sets.generate": ({ library, count, name }, job) =>
      alone(library, job, (each) => each.generate(count, name)),
    "evaluation.sets.grow": async ({ library }, { signal }) => (await open(library, { signal })).grow(),
    "evaluation.sets.export": ({ library, set }) => {
      const { name, questions } = storeOf(library).questions(set);
      return { fileName: fileNameFor(name, "jsonl"), text: writeQuestionFile(questions) };
    },
    "evaluation.sets.remove": ({ library, set }) => {
      storeOf(library).removeSet(set);
      return {};
    },
    "evaluation.score": (request, job) => alone(request.library, job, (each) => each.score(request)),
    "evaluation.trial": (request, job) => alone(request.library, job, (each) => each.trial(request)),
    "evaluation.apply": async ({ library, id }, { signal }) => (await open(library, { signal })).apply(id),
    "evaluation.runs.list": ({ library }) => ({ runs: storeOf(library).runs() }),
    "evaluation.runs.get": ({ library, id }) => ({ run: storeOf(library).run(id) }),
    "evaluation.runs.export": ({ library, id, format }) => exportRun(storeOf(library).run(id), format),
    "evaluation.runs.remove": ({ library, id }) => {
      storeOf(library).removeRun(id);
      return {};
    },
  };
}
