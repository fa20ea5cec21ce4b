import { skipToken, useQuery, useQueryClient } from "@tanstack/react-query";
import type { Progress } from "../../src-shared/contract/call.ts";
import { useWorkspace } from "../shell/workspace.tsx";

export interface Job extends Omit<Progress, "type"> {
  stop(): void;
}

interface JobOptions {
  signal: AbortSignal;
  onEvent(progress: Progress): void;
}

export interface Jobs {
  job?: Job | null;
  start<Result>(work: (options: JobOptions) => Promise<Result>): Promise<Result>;
}

/** The library's long call. It is kept with the queries, so that it goes on while another view is open. */
export function useJob(): Jobs {
  const queryKey = ["evaluation-job", useWorkspace().library];
  const queries = useQueryClient();
  const { data: job } = useQuery<Job | null>({ queryKey, queryFn: skipToken, gcTime: Number.POSITIVE_INFINITY });
  return {
    job,
    async start(work) {
      const controller = new AbortController();
      const onEvent = (progress: Omit<Job, "stop">): void =>
        void queries.setQueryData(queryKey, { ...progress, stop: () => controller.abort() });
      onEvent({ label: "Starting", done: 0, total: 1 });
      try {
        return await work({ signal: controller.signal, onEvent });
      } finally {
        queries.setQueryData(queryKey, null);
      }
    },
  };
}
