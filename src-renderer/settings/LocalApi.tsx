import { type ReactNode, useState } from "react";
import type { TokenInfo } from "../../src-shared/contract/access.ts";
import { useCall } from "../data/use-call.ts";
import type { SettingsProps } from "../data/use-settings.ts";
import { useHost } from "../host/host.ts";
import { unwrap } from "../host/ipc-client.ts";
import { Button } from "../ui/Button.tsx";
import { Field, Setting, Switch } from "../ui/Fields.tsx";
import { formatDate } from "../ui/format.ts";
import { Notice } from "../ui/Notice.tsx";
import { Section } from "../ui/Page.tsx";
import { usePrompt } from "../ui/Prompts.tsx";
import { useToasts } from "../ui/Toasts.tsx";
import { ApiHosts } from "./ApiHosts.tsx";
import { NewToken } from "./NewToken.tsx";

function TokenRow({ token: { id, name, readOnly, library, created } }: { token: TokenInfo }): ReactNode {
  const { client } = useHost();
  const prompt = usePrompt();
  const facts = [readOnly ? "Read only" : "Read and write", library ?? "All libraries", `made ${formatDate(created)}`];

  function revoke(): void {
    void prompt({
      title: `Revoke ${name}?`,
      message: "Whatever uses this token is shut out at once.",
      action: "Revoke",
      danger: true,
      submit: () => client.call("tokens.revoke", { id }),
    });
  }
  return (
    <Setting label={name} hint={facts.join(" · ")}>
      <Button small onClick={revoke}>
        Revoke<span className="unseen"> {name}</span>
      </Button>
    </Setting>
  );
}

function Serving({ settings, change, url }: SettingsProps & { url?: string }): ReactNode {
  return (
    <>
      <Switch
        label="Serve the API"
        hint={settings.apiEnabled && url ? `Listening at ${url}` : undefined}
        checked={settings.apiEnabled}
        onChange={(apiEnabled) => change({ apiEnabled })}
      />
      <Field inline label="Port" hint="With 0, any free one is taken.">
        {(control) => (
          <input
            {...control}
            key={settings.apiPort}
            type="number"
            required
            min={0}
            max={65_535}
            defaultValue={settings.apiPort}
            onKeyDown={(event) => event.key === "Enter" && event.currentTarget.blur()}
            onBlur={({ target }) => {
              if (!target.validity.valid) target.value = String(settings.apiPort);
              else if (target.valueAsNumber !== settings.apiPort) void change({ apiPort: target.valueAsNumber });
            }}
          />
        )}
      </Field>
    </>
  );
}

export function LocalApi({ settings, change }: SettingsProps): ReactNode {
  const { desktop } = useHost();
  const { attempt } = useToasts();
  const { url, obstacle } = useCall("connections", {}).data ?? {};
  const tokens = useCall("tokens.list", {}).data?.tokens ?? [];
  const [making, setMaking] = useState(false);

  async function openReference(): Promise<void> {
    if (desktop) unwrap(await desktop.openApiReference());
    else window.open("/docs", "_blank", "noopener");
  }

  return (
    <Section
      title="Local API"
      lead="For your own scripts and apps. Only this computer can reach it, and only with a token."
    >
      {obstacle && <Notice tone="error">{obstacle}</Notice>}
      <div className="card rows">
        {desktop ? (
          <Serving settings={settings} change={change} url={url} />
        ) : (
          <Setting
            label="The API is being served"
            hint={`Listening at ${url ?? location.origin}, as long as this page is served.`}
          />
        )}
        <ApiHosts settings={settings} change={change} />
        {(!desktop || (settings.apiEnabled && url)) && (
          <Setting label="Reference" hint="Every route, with what it takes and gives. It works offline.">
            <Button onClick={() => attempt(openReference)}>Open the reference</Button>
          </Setting>
        )}
        <Setting label="Tokens" hint="Give each app its own, so that you can revoke one alone.">
          <Button onClick={() => setMaking(true)}>New token…</Button>
        </Setting>
        {tokens.map((token) => (
          <TokenRow key={token.id} token={token} />
        ))}
      </div>
      {making && (
        <NewToken
          url={desktop && !settings.apiEnabled ? undefined : url}
          port={settings.apiPort}
          onClose={() => setMaking(false)}
        />
      )}
    </Section>
  );
}
