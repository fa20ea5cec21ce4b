import "./settings.css";
import { type ReactNode, useState } from "react";
import type { Settings } from "../../src-shared/contract/settings.ts";
import { ANSWER_STYLES, EFFORTS } from "../chat/styles.ts";
import { type SettingsProps, useSettings } from "../data/use-settings.ts";
import { ModelServer } from "../models/ModelServer.tsx";
import { Choice, Field, Setting, Switch } from "../ui/Fields.tsx";
import { count } from "../ui/format.ts";
import { Page, Section } from "../ui/Page.tsx";
import { Assistants } from "./Assistants.tsx";
import { Backup } from "./Backup.tsx";
import { History } from "./History.tsx";
import { Instructions } from "./Instructions.tsx";
import { LocalApi } from "./LocalApi.tsx";
import { ScanLanguages } from "./ScanLanguages.tsx";

const THEMES: Record<Settings["theme"], string> = { system: "System", light: "Light", dark: "Dark" };
const IDLE_MINUTES = [2, 10, 30, 120];
const TABS = { general: "General", connections: "Connections", data: "Scans and data" };

function General({ settings, change }: SettingsProps): ReactNode {
  const minutes = [...new Set([...IDLE_MINUTES, settings.idleMinutes])].sort((a, b) => a - b);
  return (
    <>
      <Section title="Appearance">
        <div className="card rows">
          <Setting label="Theme">
            <Choice label="Theme" options={THEMES} value={settings.theme} onChange={(theme) => change({ theme })} />
          </Setting>
        </div>
      </Section>
      <Section title="Answers">
        <div className="card rows">
          <Setting
            label="Effort"
            hint="How much the chat model reads. Thorough can take many minutes without a graphics card."
          >
            <Choice
              label="Effort"
              options={EFFORTS}
              value={settings.effort}
              onChange={(effort) => change({ effort })}
            />
          </Setting>
          <Setting label="Style" hint="How much the chat model says.">
            <Choice
              label="Style"
              options={ANSWER_STYLES}
              value={settings.style}
              onChange={(style) => change({ style })}
            />
          </Setting>
          <Instructions settings={settings} />
          <Switch
            label="Think before answering"
            hint="Slower, and may help with hard questions. Only some models can. Their thoughts are never shown."
            checked={settings.thinking}
            onChange={(thinking) => change({ thinking })}
          />
        </div>
      </Section>
      <Section title="Speed and memory">
        <div className="card rows">
          <Switch
            label="Use the graphics card"
            hint="Much quicker where there is one. If it fails, Footnote goes on without it."
            checked={settings.useGpu}
            onChange={(useGpu) => change({ useGpu })}
          />
          <Field
            inline
            label="Rest the chat model after"
            hint="It gives its memory back, and wakes at the next question."
          >
            {(control) => (
              <select
                {...control}
                value={settings.idleMinutes}
                onChange={(event) => change({ idleMinutes: Number(event.target.value) })}
              >
                {minutes.map((value) => (
                  <option key={value} value={value}>
                    {count(value, "minute")}
                  </option>
                ))}
              </select>
            )}
          </Field>
        </div>
      </Section>
    </>
  );
}

export default function SettingsView(): ReactNode {
  const [tab, setTab] = useState<keyof typeof TABS>("general");
  const [settings, change] = useSettings();
  return (
    <Page title="Settings">
      <Choice look="tabs" label="Show" options={TABS} value={tab} onChange={setTab} />
      {settings && tab === "general" && <General settings={settings} change={change} />}
      {settings && tab === "connections" && (
        <>
          <ModelServer />
          <Assistants settings={settings} change={change} />
          <LocalApi settings={settings} change={change} />
        </>
      )}
      {tab === "data" && (
        <>
          <ScanLanguages />
          <Backup />
          <History />
        </>
      )}
    </Page>
  );
}
