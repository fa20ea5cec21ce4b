import type { evaluateCalls } from "../../../src-shared/contract/evaluate.ts";
import type { Answers } from "../answer/types.ts";
import type { Handlers } from "../handlers.ts";
import type { Libraries } from "../library/types.ts";
import type { Models } from "../models/types.ts";
import type { Search } from "../search/types.ts";
import type { Services } from "../services.ts";
import { fileNameFor } from "../support/file-name.ts";
import type { Evaluation } from "./evaluation.ts";
import { exportRun } from "./export.ts";
import type { Reporter } from "./reporter.ts";
import { RunningJobs } from "./running-jobs.ts";
import { writeQuestionFile } from "./sets/question-file.ts";
import { EvaluationStore } from "./store.ts";

export function openEvaluations(
  { database, changes, settings }: Services,
  models: Models,
  libraries: Libraries,
  search: Search,
  answers: Answers,
): { handlers: Handlers<keyof typeof evaluateCalls>; close(): Promise<void> } {
  const storeOf = (name?: string): EvaluationStore => new EvaluationStore(database, changes, libraries.get(name).id);
  const jobs = new RunningJobs(changes);

  async function open(
    name: string | undefined,
    { signal, emit = () => {} }: Pick<Reporter, "signal"> & Partial<Reporter>,
  ): Promise<Evaluation> {
    const parts = { models, libraries, search, answers, settings, library: libraries.get(name), store: storeOf(name) };
    const { Evaluation } = await import("./evaluation.ts");
    return new Evaluation(parts, { signal, emit });
  }

  function alone<Result>(
    { library, detach }: { library?: string; detach?: boolean },
    caller: Reporter,
    work: (evaluation: Evaluation) => Promise<Result>,
  ): Promise<Result> {
    return jobs.run(libraries.get(library).id, caller, detach, async (reporter) => work(await open(library, reporter)));
  }

  const handlers: Handlers<keyof typeof evaluateCalls> = {
    "evaluation.job": ({ library }) => jobs.state(libraries.get(library).id),
    "evaluation.stop": async ({ library }) => {
      await jobs.stop(libraries.get(library).id);
      return {};
    },
    "evaluation.sets.list": ({ library }) => ({ sets: storeOf(library).sets() }),
    "evaluation.sets.get": ({ library, set }) => ({ questions: storeOf(library).questions(set).questions }),
    "evaluation.sets.import": async ({ library, name, jsonl }, { signal }) =>
      (await open(library, { signal })).import(name, jsonl),
    "evaluation.sets.generate": (request, reporter) =>
      alone(request, reporter, (each) => each.generate(request.count, request.name)),
    "evaluation.sets.grow": async ({ library }, { signal }) => (await open(library, { signal })).grow(),
    "evaluation.sets.export": ({ library, set }) => {
      const { name, questions } = storeOf(library).questions(set);
      return { fileName: fileNameFor(name, "jsonl", "Questions"), text: writeQuestionFile(questions) };
    },
    "evaluation.sets.remove": ({ library, set }) => {
      storeOf(library).removeSet(set);
      return {};
    },
    "evaluation.score": (request, reporter) => alone(request, reporter, (each) => each.score(request)),
    "evaluation.trial": (request, reporter) => alone(request, reporter, (each) => each.trial(request)),
    "evaluation.apply": async ({ library, id }, { signal }) => (await open(library, { signal })).apply(id),
    "evaluation.runs.list": ({ library }) => ({ runs: storeOf(library).runs() }),
    "evaluation.runs.get": ({ library, id }) => ({ run: storeOf(library).run(id) }),
    "evaluation.runs.export": ({ library, id, format }) => exportRun(storeOf(library).run(id), format),
    "evaluation.runs.remove": ({ library, id }) => {
      storeOf(library).removeRun(id);
      return {};
    },
  };
  return { handlers, close: () => jobs.close() };
}
