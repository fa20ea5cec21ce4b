import { sum } from "../../support/lists.ts";
import type { Draft } from "../draft.ts";
import { fewFilesInReach } from "../question.ts";
import { describeTables } from "../steps/describe.ts";
import type { Surroundings } from "../steps/gather.ts";
import type { Audience, Step } from "../steps/types.ts";
import { SMALL_LIBRARY } from "../steps/whole-files.ts";
import { planQueryByModel } from "../tools/compute/by-model.ts";
import { LIKELY_SCORE } from "../tools/compute/run.ts";
import { likelyTables } from "../tools/compute/table-choice.ts";
import type { TableDoubt } from "../tools/compute/types.ts";
import { planByModel } from "./by-model.ts";
import type { RulePlan } from "./by-rules.ts";
import { otherLanguages, planTranslated } from "./other-languages.ts";
import type { Subjects } from "./subjects.ts";

const USUAL_CHARACTERS_PER_TOKEN = 4;

/** Whether the model will have all that the question can be about, whatever the plan. */
async function hasItAll(
  { question, texts }: Surroundings,
  subjects: Subjects,
  { budget, knows }: Audience,
): Promise<boolean> {
  const reach = fewFilesInReach(question, SMALL_LIBRARY.files);
  const tokens = sum(await texts.lengths(reach), (length) => length) / USUAL_CHARACTERS_PER_TOKEN;
  if (reach.length > 0 && tokens <= Math.min(budget.whole, SMALL_LIBRARY.tokens)) return true;
  const inPlay = knows.length > 0 && question.effort !== "thorough" ? await subjects.inPlay() : [];
  return inPlay.length > 0 && inPlay.every(({ path }) => knows.some((file) => file.path === path));
}

/** If the model is out of order, writing will say so. */
function tryPlanning<Plan>(
  plan: () => Promise<Plan>,
  { question }: Surroundings,
  draft: Draft,
): Promise<Plan | undefined> {
  return draft.stopwatch.time("plan", plan).catch((error: unknown) => {
    if (question.signal.aborted) throw error;
    return undefined;
  });
}

async function planTableQuery(
  doubt: TableDoubt,
  surroundings: Surroundings,
  { model, budget }: Audience,
  draft: Draft,
): Promise<Step | undefined> {
  if (!budget.plansInDetail) return undefined;
  draft.beginStep(`Planning what to compute from ${describeTables(doubt.tables)}`);
  const plan = await tryPlanning(() => planQueryByModel(doubt, surroundings, model), surroundings, draft);
  return plan && { kind: "query", ...plan };
}

/** The rules' own search stays in the plan, so a poor plan costs time and no answer. */
async function planSteps(
  rules: RulePlan,
  surroundings: Surroundings,
  audience: Audience,
  subjects: Subjects,
  draft: Draft,
): Promise<Step[]> {
  const { question } = surroundings;
  if (rules.sure || (await hasItAll(surroundings, subjects, audience))) return rules.steps;
  draft.beginStep("Planning what to look for");
  const { steps: planned = [], computes } =
    (await tryPlanning(() => planByModel(question, subjects, audience), surroundings, draft)) ?? {};
  const [tables] =
    computes === undefined || rules.doubts?.length
      ? []
      : await likelyTables(question, `${question.text} ${computes}`, surroundings, true);
  const query = tables && (await planTableQuery({ tables, unknown: [], score: 0 }, surroundings, audience, draft));
  if (query) return [query];
  if (planned[0]?.kind === "each-file") return planned;
  const [own] = rules.steps;
  if (planned.length === 0 || !own) return rules.steps;
  return [...planned, planned.every(({ kind }) => kind === "search") ? own : { ...own, when: "extra" }];
}

async function planOtherLanguages(
  [first]: readonly Step[],
  surroundings: Surroundings,
  audience: Audience,
  subjects: Subjects,
  draft: Draft,
): Promise<Step[]> {
  const { question, search } = surroundings;
  if (first?.kind !== "search" || first.within || audience.budget.tiny || question.effort === "quick") return [];
  const languages = await otherLanguages(question, search);
  if (languages.length === 0 || (await hasItAll(surroundings, subjects, audience))) return [];
  draft.beginStep("Translating the question");
  return (await tryPlanning(() => planTranslated(question, languages, audience.model), surroundings, draft)) ?? [];
}

/** Lets the chat model plan where the rules are unsure. */
export async function refinePlan(
  rules: RulePlan,
  surroundings: Surroundings,
  subjects: Subjects,
  draft: Draft,
): Promise<Step[]> {
  const { audience } = surroundings;
  const { doubts = [] } = rules;
  const clarify: Step[] = doubts.length > 0 ? [{ kind: "clarify", doubts }] : [];
  if (!audience?.model.keepsToSchemas) return [...rules.steps, ...clarify];
  // Which column or which file is meant is for the user to say.
  const doubt = doubts.find(
    ({ score, carriesOn, unknown }) => (score >= LIKELY_SCORE || carriesOn) && unknown.length > 0,
  );
  const query = doubt && (await planTableQuery(doubt, surroundings, audience, draft));
  if (query) return [query];
  const steps = audience.budget.plans ? await planSteps(rules, surroundings, audience, subjects, draft) : rules.steps;
  return [...steps, ...(await planOtherLanguages(steps, surroundings, audience, subjects, draft)), ...clarify];
}
