import "./evaluation.css";
import { Gauge, Globe } from "lucide-react";
import type { ReactNode } from "react";
import { useCall } from "../data/use-call.ts";
import { NoFiles } from "../library/NoFiles.tsx";
import { isEmpty, useStatus } from "../library/use-library.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button } from "../ui/Button.tsx";
import { Empty, Failed, Notice } from "../ui/Notice.tsx";
import { Page, Section } from "../ui/Page.tsx";
import { NewSetButtons } from "./NewSetButtons.tsx";
import { Results } from "./Results.tsx";
import { SetPanel } from "./SetPanel.tsx";
import { useJob } from "./use-job.ts";

function Running(): ReactNode {
  const { job, failure, stop } = useJob();
  if (!job) return failure && <Notice tone="error">{failure}</Notice>;
  return (
    <div className="card row running">
      <div className="grow stack">
        <p role="status">{job.label}…</p>
        <progress aria-label={job.label} value={job.done} max={job.total} />
      </div>
      <Button onClick={stop}>Stop</Button>
    </div>
  );
}

export default function EvaluationView(): ReactNode {
  const { library } = useWorkspace();
  const status = useStatus();
  const { data, error } = useCall("evaluation.sets.list", { library });
  const runs = useCall("evaluation.runs.list", { library }).data?.runs ?? [];
  const endpoint = useCall("models.runtime", {}).data?.endpoint;
  const [latestSet, latestRun] = [data?.sets[0], runs[0]];
  const start =
    status && isEmpty(status) ? (
      <NoFiles />
    ) : (
      <Empty icon={Gauge} title="Start with some questions" actions={<NewSetButtons />}>
        Have the chat model write them from your files, import a list of your own, or use the answers that you gave a
        thumbs up or down.
      </Empty>
    );
  // The keys bring a new set or result to the front.
  return (
    <Page title="Evaluate" lead="Measure search and answers on your own files, and find the settings that suit them.">
      <Failed error={error} />
      {endpoint?.leavesMachine && !endpoint.awaitsConsent && (
        <Notice tone="warning" icon={Globe}>
          Writing questions and scoring answers send passages off this computer, to your model server.
        </Notice>
      )}
      {data && !latestSet && start}
      {data && latestSet && (
        <Section
          title="Questions"
          actions={
            <div className="row">
              <NewSetButtons small />
            </div>
          }
        >
          <SetPanel key={`${latestSet.name} ${latestSet.updated}`} sets={data.sets} latest={latestSet} />
        </Section>
      )}
      <Running />
      {latestRun && <Results key={latestRun.id} runs={runs} latest={latestRun} />}
    </Page>
  );
}
