import type { ReactNode } from "react";
import { useAction } from "../data/use-action.ts";
import { useCall } from "../data/use-call.ts";
import { useHost } from "../host/host.ts";
import { RemoteWarning } from "../models/Runtime.tsx";
import { Button } from "../ui/Button.tsx";
import { Setting } from "../ui/Fields.tsx";
import { Section } from "../ui/Page.tsx";
import { usePrompt } from "../ui/Prompts.tsx";

export function ModelServer(): ReactNode {
  const { client } = useHost();
  const { endpoint, savedEndpoint } = useCall("models.runtime", {}).data ?? {};
  const known = endpoint ?? savedEndpoint;
  const prompt = usePrompt();
  const act = useAction();

  function connect(): void {
    void prompt({
      title: "Use your own model server",
      message:
        "Each question is sent to it, with passages from your files. Unless it runs on this computer, they leave this computer.",
      fields: [
        { name: "url", label: "Address", hint: "For Ollama: http://localhost:11434/v1", initial: known?.url },
        { name: "model", label: "Model", hint: "Its name on that server.", initial: known?.model, maxLength: 200 },
        {
          name: "key",
          label: "Key",
          hint:
            endpoint?.hasKey || savedEndpoint
              ? "Leave it empty to keep the present one."
              : "If it needs one. The system's keychain keeps it.",
          secret: true,
          optional: true,
        },
        {
          name: "context",
          label: "Context length",
          hint: "In tokens, if the server gives the model more than 4,096.",
          initial: known?.contextTokens?.toString(),
          optional: true,
        },
      ],
      action: "Connect",
      async submit({ url = "", model = "", key, context }) {
        if (!/^https?:\/\/./i.test(url.trim())) throw new Error("The address must start with http:// or https://.");
        const contextTokens = context ? Number(context.replace(/[\s,]/g, "")) : undefined;
        await client.call("models.connect", { endpoint: { url: url.trim(), model: model.trim(), key, contextTokens } });
      },
    });
  }

  return (
    <Section
      title="Your own model server"
      lead="Ollama, LM Studio, llama-server, vLLM or a hosted service can write the answers."
    >
      <RemoteWarning />
      <div className="card rows">
        {endpoint ? (
          <Setting label={endpoint.model} hint={`${endpoint.url}${endpoint.hasKey ? " · with a key" : ""}`}>
            <Button onClick={connect}>Change…</Button>
            <Button onClick={() => act("models.connect", { endpoint: null })}>Disconnect</Button>
          </Setting>
        ) : savedEndpoint ? (
          <Setting label={`${savedEndpoint.model} (not in use)`} hint={savedEndpoint.url}>
            <Button onClick={connect}>Use again…</Button>
            <Button onClick={() => act("models.connect", { endpoint: null })}>Remove</Button>
          </Setting>
        ) : (
          <Setting label="Not connected" hint="Answers are made by Footnote itself, on this computer.">
            <Button onClick={connect}>Connect…</Button>
          </Setting>
        )}
      </div>
    </Section>
  );
}
