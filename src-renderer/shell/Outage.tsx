import { skipToken, useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { OUTAGE_KEY } from "../data/changes.ts";
import { hasCode } from "../data/failure.ts";
import { Notice } from "../ui/Notice.tsx";

/** Says so while the engine can't be reached. */
export function Outage(): ReactNode {
  const error = useQuery<Error | null>({ queryKey: OUTAGE_KEY, queryFn: skipToken }).data;
  if (!error) return null;
  return (
    <Notice tone="error">
      {hasCode(error, "unauthorized")
        ? "This page's key is no longer good. Open the link that Footnote printed when it last started."
        : `${error.message} Trying again…`}
    </Notice>
  );
}
