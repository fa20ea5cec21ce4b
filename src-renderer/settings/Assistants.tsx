import { type ReactNode, useState } from "react";
import { useCall } from "../data/use-call.ts";
import type { SettingsProps } from "../data/use-settings.ts";
import { Choice, Switch } from "../ui/Fields.tsx";
import { Failed } from "../ui/Notice.tsx";
import { Section } from "../ui/Page.tsx";
import { Snippet } from "./Snippet.tsx";
import { ASSISTANTS, type Assistant, snippetFor, WHERE_TO_PASTE } from "./snippets.ts";

export function Assistants({ settings, change }: SettingsProps): ReactNode {
  const { data, error } = useCall("connections", {});
  const [assistant, setAssistant] = useState<Assistant>("desktop");
  return (
    <Section
      title="Assistants (MCP)"
      lead="Let another assistant search and read your libraries. What it reads goes wherever that assistant runs."
    >
      <div className="card rows">
        <div className="stack">
          <div>
            <Choice label="Assistant" options={ASSISTANTS} value={assistant} onChange={setAssistant} />
          </div>
          <p className="caption">{WHERE_TO_PASTE[assistant]}</p>
          {data && <Snippet label="Copy the snippet" text={snippetFor(assistant, data.mcp)} />}
          <Failed error={error} />
        </div>
        <Switch
          label="Let assistants add text"
          hint="They can then save notes into a library."
          checked={settings.mcpCanAdd}
          onChange={(mcpCanAdd) => change({ mcpCanAdd })}
        />
      </div>
    </Section>
  );
}
