import { Globe, Lock, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import type { ChatRuntime } from "../../src-shared/contract/models.ts";
import { useCall } from "../data/use-call.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Notice } from "../ui/Notice.tsx";

export function describeSpeed({ device, tokensPerSecond }: ChatRuntime): string[] {
  const speed = tokensPerSecond && `${tokensPerSecond.toFixed(tokensPerSecond < 10 ? 1 : 0)} tokens a second`;
  return [device, speed].flatMap((part) => part || []);
}

/** It can't be dismissed: it stands for as long as it is true. */
export function RemoteWarning(): ReactNode {
  const endpoint = useCall("models.runtime", {}).data?.endpoint;
  if (!endpoint?.leavesMachine || endpoint.awaitsConsent) return null;
  return <PassagesLeave host={endpoint.remoteHost ?? new URL(endpoint.url).host} />;
}

export function PassagesLeave({ host }: { host: string }): ReactNode {
  return (
    <Notice tone="warning" icon={Globe}>
      <strong>Passages leave this computer.</strong> Your questions, and the passages and figures of your files that
      bear on them, are sent to {host}.
    </Notice>
  );
}

/** One line on who writes the answers, which leads to Models. */
export function RuntimeSummary(): ReactNode {
  const { go } = useWorkspace();
  const runtime = useCall("models.runtime", {}).data;
  if (!runtime) return <span className="runtime-summary" />;
  const { state, model, endpoint, notice } = runtime;
  const Icon = notice ? TriangleAlert : endpoint?.leavesMachine ? Globe : Lock;
  const parts =
    state === "none"
      ? ["On this computer", "answers are quotes from your files"]
      : [endpoint?.model ?? model, ...(notice ? [notice] : describeSpeed(runtime))];
  return (
    <button type="button" className="runtime-summary" title={notice} onClick={() => go({ view: "models" })}>
      <Icon aria-hidden />
      <span className="truncate">{parts.join(" · ")}</span>
    </button>
  );
}
