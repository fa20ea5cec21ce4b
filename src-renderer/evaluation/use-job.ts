import { useQueryClient } from "@tanstack/react-query";
import type { JobState } from "../../src-shared/contract/evaluate.ts";
import { useAction } from "../data/use-action.ts";
import { callKey, useCall } from "../data/use-call.ts";
import { useWorkspace } from "../shell/workspace.tsx";

export interface Jobs {
  job?: JobState["progress"];
  /** Of one that ended after a reload. */
  failure?: string;
  stop(): void;
  /** `work` must make its call with `detach`. */
  start<Result>(work: () => Promise<Result>): Promise<Result>;
}

/** The library's long call. The engine keeps it, so it goes on through a change of view and a reload. */
export function useJob(): Jobs {
  const { library } = useWorkspace();
  const [queries, act] = [useQueryClient(), useAction()];
  const { data } = useCall("evaluation.job", { library });
  const queryKey = callKey("evaluation.job", { library });
  return {
    job: data?.progress,
    failure: data?.failure,
    stop: () => void act("evaluation.stop", { library }),
    start(work) {
      queries.setQueryData<JobState>(queryKey, { progress: { label: "Starting", done: 0, total: 1 } });
      return work().finally(() => queries.invalidateQueries({ queryKey }));
    },
  };
}
