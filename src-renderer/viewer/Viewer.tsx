import "./viewer.css";
import { ChevronLeft, ChevronRight, Eraser, FileQuestion, X } from "lucide-react";
import { type ReactNode, useEffect, useRef } from "react";
import { describePlace } from "../../src-shared/describe-place.ts";
import { hasCode } from "../data/failure.ts";
import { useCall } from "../data/use-call.ts";
import { useFileActions } from "../library/use-file-actions.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button, IconButton } from "../ui/Button.tsx";
import { FileIcon } from "../ui/FileIcon.tsx";
import { fileName } from "../ui/format.ts";
import { Empty } from "../ui/Notice.tsx";
import { useEscape } from "../ui/use-escape.ts";
import { DocumentPane } from "./DocumentPane.tsx";
import { Splitter } from "./Splitter.tsx";
import { stopOf, type Viewing } from "./viewing.ts";

function Stepper({ viewing }: { viewing: Extract<Viewing, { stops: unknown }> }): ReactNode {
  const { go } = useWorkspace();
  const { kind, stops, index } = viewing;
  const step = (by: number): void => go({ viewing: { ...viewing, index: (index + by + stops.length) % stops.length } });
  if (stops.length < 2) return null;
  return (
    <div className="stepper">
      <IconButton small icon={ChevronLeft} label={`Previous ${kind.toLowerCase()}`} onClick={() => step(-1)} />
      <span role="status">
        <span className="stepper-kind">{kind} </span>
        {index + 1} of {stops.length}
      </span>
      <IconButton small icon={ChevronRight} label={`Next ${kind.toLowerCase()}`} onClick={() => step(1)} />
    </div>
  );
}

/** The source, beside whatever led to it. It takes the focus. */
export default function Viewer({ viewing }: { viewing: Viewing }): ReactNode {
  const { library, go } = useWorkspace();
  const stop = stopOf(viewing);
  const path = "path" in viewing ? viewing.path : (stop?.path ?? "");
  const { data: opened, error } = useCall("documents.open", { library, path }, { forgetAfterMs: 0 });
  const actions = useFileActions();
  const pane = useRef<HTMLElement>(null);
  const close = (): void => go({ viewing: undefined });
  useEscape(close);
  useEffect(() => {
    if (!pane.current?.contains(document.activeElement)) pane.current?.focus();
  }, []);

  return (
    <aside ref={pane} className="viewer" aria-label="Source" tabIndex={-1}>
      <Splitter pane={pane} />
      <header className="viewer-header">
        <FileIcon path={path} />
        <div className="grow source-name" title={path}>
          <h2 className="truncate" dir="auto">
            {fileName(path)}
          </h2>
          {stop && stop.version === opened?.version && <bdi className="truncate muted">{describePlace(stop)}</bdi>}
        </div>
        {"stops" in viewing && <Stepper viewing={viewing} />}
        {opened &&
          actions
            .toRead(path)
            .map(({ label, icon, run }) => <IconButton key={label} small icon={icon} label={label} onClick={run} />)}
        <IconButton small icon={X} label="Close the source" onClick={close} />
      </header>
      {error ? (
        <Empty
          icon={FileQuestion}
          title={hasCode(error, "not-found") ? "This file is gone" : "This file can't be shown"}
        >
          {hasCode(error, "not-found") ? "It has been deleted, or is no longer in the library." : error.message}
          {stop && (
            <q className="lost-quote" dir="auto">
              {stop.quote}
            </q>
          )}
          {stop && hasCode(error, "not-found") && (
            <Button small icon={Eraser} onClick={() => actions.forget([path])}>
              Forget its quotes…
            </Button>
          )}
        </Empty>
      ) : (
        opened && (
          <DocumentPane key={`${opened.version} ${path}`} file={{ ...opened, library, path }} viewing={viewing} />
        )
      )}
    </aside>
  );
}
