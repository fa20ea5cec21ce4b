import type { Draft } from "../draft.ts";
import type { Evidence } from "../evidence.ts";
import type { StepContext } from "../steps/types.ts";

/** An answer whose evidence is in. */
export interface Writing extends Pick<StepContext, "question" | "texts" | "models" | "search" | "audience"> {
  evidence: Evidence;
  draft: Draft;
}
