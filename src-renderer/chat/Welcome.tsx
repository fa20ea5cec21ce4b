import type { ReactNode } from "react";
import type { Status } from "../../src-shared/contract/library.ts";
import { useCall } from "../data/use-call.ts";
import { useHost } from "../host/host.ts";
import { AddButtons, SampleButton } from "../library/AddButtons.tsx";
import { TranscribeOffer } from "../library/TranscribeOffer.tsx";
import { isEmpty } from "../library/use-library.ts";
import { useOverview } from "../library/use-overview.ts";
import { ModelOffer } from "../models/ModelOffer.tsx";
import { useWorkspace } from "../shell/workspace.tsx";
import { count } from "../ui/format.ts";
import { Failed } from "../ui/Notice.tsx";
import { Suggestions } from "./Suggestions.tsx";

function FirstSteps(): ReactNode {
  const { desktop } = useHost();
  const leavesMachine = useCall("models.runtime", {}).data?.endpoint?.leavesMachine;
  return (
    <>
      <header>
        <h1>
          Ask your files, and <mark>see the page</mark>
          <sup aria-hidden>1</sup>
        </h1>
        <p>
          Each sentence of an answer leads to the place that it came from.
          {!leavesMachine && " It all happens on this computer."}
        </p>
      </header>
      <div className="drop-hint">
        <h2>Drop files or folders here</h2>
        <p className="muted">
          PDFs, scans, Word, spreadsheets, slides, mail, notes and recordings.{" "}
          {desktop
            ? "They stay where they are."
            : "A browser hands Footnote copies. To leave them where they are, use Add a folder."}
        </p>
        <div className="row">
          <AddButtons />
        </div>
        <p className="muted">
          Nothing at hand? Then <SampleButton />.
        </p>
      </div>
    </>
  );
}

function describe({ idle, documents, paused }: Status): string {
  const files = count(documents, "file");
  if (idle) return `Answers come from the ${files} in this library, with a source for each sentence.`;
  if (paused) return `Reading is paused, with ${files} ready to be asked about.`;
  return documents === 0 ? "Reading your files…" : `${files} read so far. You can ask already.`;
}

function Ready({ status }: { status: Status }): ReactNode {
  const { sampleQuestions } = useWorkspace();
  const suggested = useOverview().data?.questions ?? [];
  const questions = sampleQuestions && status.idle ? sampleQuestions : suggested;
  return (
    <>
      <header>
        <h1>What would you like to know?</h1>
        <p>{describe(status)}</p>
      </header>
      <Suggestions questions={questions.slice(0, 4)} />
    </>
  );
}

export function Welcome(): ReactNode {
  const { library } = useWorkspace();
  const { data: status, error } = useCall("status", { library });
  if (!status) return <Failed error={error} />;
  return (
    <div className="chat-scroll">
      <div className="welcome chat-column">
        {isEmpty(status) ? <FirstSteps /> : <Ready status={status} />}
        <TranscribeOffer />
        <ModelOffer />
      </div>
    </div>
  );
}
