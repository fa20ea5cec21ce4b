import "./models.css";
import { type ReactNode, useState } from "react";
import type { OutputOf } from "../../src-shared/contract/index.ts";
import type { ChatRuntime, ModelInfo } from "../../src-shared/contract/models.ts";
import { useAction } from "../data/use-action.ts";
import { useCall } from "../data/use-call.ts";
import { Button } from "../ui/Button.tsx";
import { Setting } from "../ui/Fields.tsx";
import { formatBytes } from "../ui/format.ts";
import { Failed, Notice, Working } from "../ui/Notice.tsx";
import { Page, Section } from "../ui/Page.tsx";
import { ImportButton } from "./ImportButton.tsx";
import { ModelRow } from "./ModelRow.tsx";
import { ModelServer } from "./ModelServer.tsx";
import { describeSpeed, RemoteWarning } from "./Runtime.tsx";

const STATES: Record<ChatRuntime["state"], string> = {
  none: "Answers are the best sentences of your files, word for word.",
  asleep: "Resting, to leave its memory free. A question wakes it",
  loading: "Loading",
  ready: "Ready",
  failed: "It could not start",
};

function describeMachine({ memoryBytes, gpu, gpuBytes }: OutputOf<"models.list">["machine"]): string {
  const memory = (bytes: number): string => `${Math.round(bytes / 2 ** 30)} GB`;
  const graphics = gpu
    ? `${gpu}${gpuBytes ? ` with ${memory(gpuBytes)}` : ""}`
    : "no graphics card that models can use";
  return `This computer has ${memory(memoryBytes)} of memory, and ${graphics}.`;
}

function InUse(): ReactNode {
  const runtime = useCall("models.runtime", {}).data;
  const act = useAction();
  if (!runtime) return null;
  const { state, model, endpoint, notice } = runtime;
  return (
    <section className="card stack in-use" aria-label="Chat model in use" data-state={state}>
      <div className="row">
        <div className="grow">
          <p className="eyebrow">Answers are written by</p>
          <h2 dir="auto">{endpoint?.model ?? model ?? "No chat model"}</h2>
          <p className="muted">
            {[
              endpoint ? `${endpoint.remoteHost ? "Through your" : "Your"} own server` : STATES[state],
              ...describeSpeed(runtime),
            ].join(" · ")}
          </p>
        </div>
        {endpoint ? (
          <Button onClick={() => act("models.connect", { endpoint: null })}>Disconnect</Button>
        ) : (
          state !== "none" && <Button onClick={() => act("models.use", { id: null })}>Use quotes only</Button>
        )}
      </div>
      {notice && <Notice tone={state === "failed" ? "error" : "warning"}>{notice}</Notice>}
      <RemoteWarning />
    </section>
  );
}

function Models({ label, models }: { label: string; models: ModelInfo[] }): ReactNode {
  return (
    <ul className="card rows" aria-label={label}>
      {models.map((model) => (
        <ModelRow key={model.id} model={model} />
      ))}
    </ul>
  );
}

function ChatModels({ models }: { models: ModelInfo[] }): ReactNode {
  const [all, setAll] = useState(false);
  const first = models.filter(
    ({ installed, own, recommended, downloaded }) => installed || own || recommended || downloaded,
  );
  const others = models.filter((model) => !first.includes(model));
  return (
    <Section title="Chat models" lead="A chat model words the answers. A larger one writes better, and more slowly.">
      <Models label="Chat models" models={all || first.length === 0 ? [...first, ...others] : first} />
      {first.length > 0 && others.length > 0 && (
        <div className="row">
          <Button small variant="quiet" aria-expanded={all} onClick={() => setAll(!all)}>
            {all ? "Show fewer" : `Show ${others.length} other models`}
          </Button>
        </div>
      )}
    </Section>
  );
}

function OwnModels(): ReactNode {
  const { data, error } = useCall("models.discover", {}, { forgetAfterMs: 0 });
  const act = useAction();
  const none = data?.found.length === 0 ? " None was found in LM Studio, Ollama or GPT4All." : "";
  return (
    <Section title="Models that you already have" lead={`They are used where they lie, with no download.${none}`}>
      <Failed error={error} />
      <div className="card rows">
        {data?.found.map(({ path, name, bytes, app }) => (
          <Setting key={path} label={name} hint={`From ${app} · ${formatBytes(bytes)}`}>
            <Button onClick={() => act("models.import", { path })}>
              Use<span className="unseen"> {name}</span>
            </Button>
          </Setting>
        ))}
        <Setting label="A model file" hint="Any chat model in the GGUF format.">
          <ImportButton />
        </Setting>
      </div>
    </Section>
  );
}

export default function ModelsView(): ReactNode {
  const { data, error } = useCall("models.list", {});
  const ofRole = (wanted: ModelInfo["role"]): ModelInfo[] => data?.models.filter(({ role }) => role === wanted) ?? [];
  return (
    <Page title="Models" lead={data && describeMachine(data.machine)}>
      <InUse />
      <Failed error={error} />
      {!data && !error && <Working>Looking at this computer…</Working>}
      {data && (
        <>
          <ChatModels models={ofRole("chat")} />
          <OwnModels />
          <ModelServer bare />
          <Section
            title="Search models"
            lead="They find passages by meaning, whatever the words. Each library has one."
          >
            <Models label="Search models" models={ofRole("embedder")} />
          </Section>
          <Section
            title="Models for scans"
            lead="They read the print in scans and photos. Without one, Tesseract does, with more mistakes."
          >
            <Models label="Models for scans" models={ofRole("ocr")} />
          </Section>
          <Section title="Speech models" lead="They transcribe recordings on this computer.">
            <Models label="Speech models" models={ofRole("speech")} />
          </Section>
          <Section
            title="Ranking models"
            lead="They put first what best answers the question, of all that a search found."
          >
            <Models label="Ranking models" models={ofRole("reranker")} />
          </Section>
          <Section title="Checking models" lead="They judge each sentence of an answer against its sources.">
            <Models label="Checking models" models={ofRole("checker")} />
          </Section>
        </>
      )}
    </Page>
  );
}
