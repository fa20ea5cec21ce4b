import type { UseQueryResult } from "@tanstack/react-query";
import type { Overview } from "../../src-shared/contract/search.ts";
import { useCall } from "../data/use-call.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { useStatus } from "./use-library.ts";

/** It is costly, so it waits for indexing to rest. The engine keeps it until the library changes. */
export function useOverview(): UseQueryResult<Overview> {
  const { library } = useWorkspace();
  const status = useStatus();
  const hasText = status !== undefined && status.embedded > 0;
  return useCall(
    "overview",
    { library },
    { enabled: hasText && (status.idle || status.paused), version: hasText, forgetAfterMs: 0 },
  );
}
