import type { Draft } from "../draft.ts";
import { Evidence } from "../evidence.ts";
import { clarify, query } from "../tools/compute/run.ts";
import { countPages } from "./count-pages.ts";
import { describeFiles } from "./describe.ts";
import { eachFile } from "./each-file.ts";
import { listFiles } from "./list-files.ts";
import { read } from "./read.ts";
import { rework } from "./rework.ts";
import { search } from "./search.ts";
import type { ReplyStep, Step, StepContext, StepKind } from "./types.ts";

export type Surroundings = Pick<
  StepContext,
  "question" | "search" | "models" | "tables" | "cells" | "texts" | "audience"
>;

/** What is kept back for an extra step, beside the share of any other. It has no claim on what goes in whole. */
const EXTRA_SHARE = 0.4;

const reply: StepKind<ReplyStep> = {
  describe: () => undefined,
  run: async ({ text }) => ({ statement: { method: "reply", found: true, text } }),
};

const KINDS: { [Kind in Step["kind"]]: StepKind<Extract<Step, { kind: Kind }>> } = {
  search,
  read,
  list: listFiles,
  "each-file": eachFile,
  "count-pages": countPages,
  rework,
  reply,
  query,
  clarify,
};

/** Whether a step can use a chat model's budget. Where none can, the model is not woken. */
export function needsModel({ kind, when }: Step): boolean {
  return when === undefined && (kind === "search" || kind === "read" || kind === "rework" || kind === "each-file");
}

function isDue(step: Step, evidence: Evidence, forModel: boolean): boolean {
  if (step.when !== "extra") return step.when === undefined || evidence.isEmpty;
  const whole = new Set(evidence.all("wholeFiles").map(({ path }) => path));
  const isIn = step.kind === "search" && step.within?.every(({ path }) => whole.has(path));
  return forModel && !evidence.first("settled") && !isIn;
}

/** Runs a plan's steps in order. Each gets an equal share of the room that those before it left. */
export async function gather(steps: readonly Step[], surroundings: Surroundings, draft: Draft): Promise<Evidence> {
  const { question, audience } = surroundings;
  const evidence = new Evidence();
  for (const [at, step] of steps.entries()) {
    question.signal.throwIfAborted();
    if (!isDue(step, evidence, audience !== undefined)) continue;
    const coming = steps.slice(at + 1);
    const room: StepContext["room"] = (size) => {
      const extras = size === "passages" ? coming.filter(({ when }) => when === "extra").length : 0;
      const sharing = 1 + coming.filter(needsModel).length + extras * EXTRA_SHARE;
      return Math.max(0, Math.floor(((audience?.budget[size] ?? 0) - evidence.tokens) / sharing));
    };
    const kind = KINDS[step.kind] as StepKind<Step>;
    draft.beginStep(kind.describe(step));
    const { stopwatch } = draft;
    const progress: StepContext["progress"] = (...state) => draft.progress(...state);
    const finding = await kind.run(step, { ...surroundings, evidence, room, stopwatch, progress });
    if (finding.wholeFiles?.length && step.kind === "search")
      draft.beginStep(`Reading ${describeFiles(finding.wholeFiles)} whole`);
    if (finding.pieces) draft.beginStep(`Cutting it into ${finding.pieces.length} parts, to take notes on each`);
    evidence.add(finding);
    if (finding.notice) draft.notify(finding.notice);
    draft.makeshift ||= finding.makeshift ?? false;
  }
  return evidence;
}
