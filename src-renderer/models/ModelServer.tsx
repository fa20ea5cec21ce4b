import { type ReactNode, useState } from "react";
import type { ChatRuntime, ServerInfo } from "../../src-shared/contract/models.ts";
import { useAction } from "../data/use-action.ts";
import { useCall } from "../data/use-call.ts";
import { Button } from "../ui/Button.tsx";
import { Setting } from "../ui/Fields.tsx";
import { count, formatNumber } from "../ui/format.ts";
import { Notice } from "../ui/Notice.tsx";
import { Section } from "../ui/Page.tsx";
import { RemoteWarning } from "./Runtime.tsx";
import { ServerDialog } from "./ServerDialog.tsx";

function describeEndpoint({
  url,
  hasKey,
  contextTokens,
  reportedContextTokens,
}: NonNullable<ChatRuntime["endpoint"]>): string {
  const known = [contextTokens, reportedContextTokens].flatMap((tokens) => tokens ?? []);
  const context = known.length > 0 && `a context of ${formatNumber(Math.min(...known))} tokens`;
  return [url, hasKey && "with a key", context].filter(Boolean).join(" · ");
}

function NearbyServers({ onChoose }: { onChoose(server: ServerInfo): void }): ReactNode {
  const act = useAction();
  const [servers, setServers] = useState<ServerInfo[]>();
  const hint =
    servers?.length === 0 ? "Neither answers at its usual port. Start its server, and look again." : undefined;
  return (
    <>
      <Setting label="Ollama or LM Studio on this computer" hint={hint}>
        <Button onClick={async () => setServers((await act("models.findServers", {}))?.servers)}>Look for them</Button>
      </Setting>
      {servers?.map((server) => (
        <Setting
          key={server.url}
          label={server.app ?? "A model server"}
          hint={`${server.url} · ${count(server.models.length, "model")}`}
        >
          <Button onClick={() => onChoose(server)}>Choose a model…</Button>
        </Setting>
      ))}
    </>
  );
}

/** `bare` leaves out the notices, for a view that shows them already. */
export function ModelServer({ bare }: { bare?: boolean }): ReactNode {
  const { endpoint, savedEndpoint, notice } = useCall("models.runtime", {}).data ?? {};
  const act = useAction();
  const [dialog, setDialog] = useState<{ found?: ServerInfo }>();
  const forget = (): unknown => act("models.connect", { endpoint: null });
  return (
    <Section
      title="Your own model server"
      lead="Ollama, LM Studio, llama-server, vLLM or a hosted service can write the answers."
    >
      {!bare && <RemoteWarning />}
      {!bare && endpoint && notice && <Notice tone="error">{notice}</Notice>}
      <div className="card rows">
        {endpoint ? (
          <Setting label={endpoint.model} hint={describeEndpoint(endpoint)}>
            <Button onClick={() => setDialog({})}>Change…</Button>
            {!bare && <Button onClick={forget}>Disconnect</Button>}
          </Setting>
        ) : savedEndpoint ? (
          <Setting label={`${savedEndpoint.model} (not in use)`} hint={savedEndpoint.url}>
            <Button onClick={() => setDialog({})}>Use again…</Button>
            <Button onClick={forget}>Remove</Button>
          </Setting>
        ) : (
          <Setting label="Not connected" hint="Answers are made by Footnote itself, on this computer.">
            <Button onClick={() => setDialog({})}>Connect…</Button>
          </Setting>
        )}
        {!endpoint && <NearbyServers onChoose={(found) => setDialog({ found })} />}
      </div>
      {dialog && (
        <ServerDialog
          known={dialog.found ? undefined : (endpoint ?? savedEndpoint)}
          found={dialog.found}
          hasKey={!dialog.found && (endpoint?.hasKey || !!savedEndpoint)}
          onClose={() => setDialog(undefined)}
        />
      )}
    </Section>
  );
}
