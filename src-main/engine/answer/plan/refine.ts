import { sum } from "../../support/lists.ts";
import type { Draft } from "../draft.ts";
import { fewFilesInReach } from "../question.ts";
import type { Surroundings } from "../steps/gather.ts";
import type { Audience, Step } from "../steps/types.ts";
import { SMALL_LIBRARY } from "../steps/whole-files.ts";
import { planByModel } from "./by-model.ts";
import type { RulePlan } from "./by-rules.ts";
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

/**
 * Lets the chat model plan where the rules are unsure. The rules' own search stays in the plan, so a poor plan costs
 * time and no answer.
 */
export async function refinePlan(
  rules: RulePlan,
  surroundings: Surroundings,
  subjects: Subjects,
  draft: Draft,
): Promise<Step[]> {
  const { question, audience } = surroundings;
  if (rules.sure || !audience?.budget.plans || !audience.model.keepsToSchemas) return rules.steps;
  if (await hasItAll(surroundings, subjects, audience)) return rules.steps;
  draft.beginStep("Planning what to look for");
  const planned = await draft.stopwatch
    .time("plan", () => planByModel(question, subjects, audience.model))
    .catch((error: unknown): Step[] => {
      // If the model is out of order, writing will say so.
      if (question.signal.aborted) throw error;
      return [];
    });
  const [own] = rules.steps;
  if (planned.length === 0 || !own) return rules.steps;
  return [...planned, planned.every(({ kind }) => kind === "search") ? own : { ...own, when: "extra" }];
}
