import type { UseQueryResult } from "@tanstack/react-query";
import type { Overview } from "../../src-shared/contract/search.ts";
import { useCall } from "../data/use-call.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { useStatus } from "./use-library.ts";

/** It is costly, so it waits for indexing to rest, and is made again only when the library has changed. */
export function useOverview(): UseQueryResult<Overview> {
  const { library } = useWorkspace();
  const status = useStatus();
  return useCall(
    "overview",
    { library },
    {
      enabled: status !== undefined && (status.idle || status.paused) && status.embedded > 0,
      version: [status?.documents, status?.embedded],
      keepPrevious: true,
    },
  );
}
