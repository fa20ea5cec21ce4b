import { Check, RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import { useCall } from "../data/use-call.ts";
import { Button } from "../ui/Button.tsx";
import { Notice, Working } from "../ui/Notice.tsx";
import type { Draft } from "./asking.ts";

export function StepsDone({ steps }: { steps: readonly string[] }): ReactNode {
  if (steps.length === 0) return null;
  return (
    <ol className="steps" aria-label="Steps">
      {[...new Set(steps)].map((step) => (
        <li key={step}>
          <Check aria-hidden />
          <bdi>{step}</bdi>
        </li>
      ))}
    </ol>
  );
}

/** What is being done for an answer that is not finished, or why nothing is. */
export function DraftState({ draft, onRetry }: { draft: Draft; onRetry(): void }): ReactNode {
  const loading = useCall("models.runtime", {}).data?.state === "loading";
  const { state, failure, progress, steps, sources, text } = draft;
  if (state !== "running") {
    const retry = (
      <Button small icon={RefreshCw} onClick={onRetry}>
        Try again
      </Button>
    );
    return (
      <Notice tone={state === "failed" ? "error" : "info"} action={retry}>
        {failure ?? "Stopped."}
      </Notice>
    );
  }
  if (text) return <Working>Writing and checking…</Working>;
  // Once the sources are in, every step is over.
  const current = progress?.label ?? (sources ? "Reading the sources" : (steps.at(-1) ?? "Starting"));
  return (
    <div>
      <StepsDone steps={sources ? steps : steps.slice(0, -1)} />
      <Working>{loading ? "Waking the chat model" : current}…</Working>
      {progress && <progress aria-label={progress.label} value={progress.done} max={progress.total} />}
    </div>
  );
}
