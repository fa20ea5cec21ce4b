import { Globe, Pause, Play } from "lucide-react";
import type { ReactNode } from "react";
import type { Grid } from "../../src-shared/contract/grids.ts";
import { useAction } from "../data/use-action.ts";
import { useCall } from "../data/use-call.ts";
import { useStatus } from "../library/use-library.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button } from "../ui/Button.tsx";
import { count, formatNumber } from "../ui/format.ts";
import { Notice } from "../ui/Notice.tsx";

/** How far the filling is, and whatever stands in its way. */
export function GridProgress({ grid }: { grid: Grid }): ReactNode {
  const { id, rows, columns, due, paused, failure, outdated, leftOut } = grid;
  const { library } = useWorkspace();
  const [act, status] = [useAction(), useStatus()];
  const runtime = useCall("models.runtime", {}).data;
  const total = rows.length * columns.length;
  const update = (change: { paused: boolean; readAgain?: boolean }): void =>
    void act("grids.update", { library, id, ...change });
  const state = paused ? "Paused" : failure ? "Stopped" : "Filling";
  const waits =
    !paused &&
    status &&
    !status.idle &&
    (status.paused ? " Indexing is paused, and some files wait for it." : " Some files may wait for indexing.");

  return (
    <>
      {(due > 0 || paused) && (
        <div className="row grid-progress">
          <p role="status" className="muted">
            {state}: {formatNumber(total - due)} of {count(total, "cell")}.{waits}
          </p>
          <progress className="grow" aria-label="Cells read" value={total - due} max={total} />
          <Button
            small
            icon={state === "Filling" ? Pause : Play}
            onClick={() => update({ paused: state === "Filling" })}
          >
            {state === "Filling" ? "Pause" : "Resume"}
          </Button>
        </div>
      )}
      {failure && due > 0 && <Notice tone="error">{failure}</Notice>}
      {runtime?.endpoint?.leavesMachine && !runtime.endpoint.awaitsConsent && (
        <Notice tone="warning" icon={Globe}>
          Filling a grid sends sentences of its files off this computer, to your model server.
        </Notice>
      )}
      {outdated > 0 && (
        <Notice
          action={
            <Button small onClick={() => update({ paused: false, readAgain: true })}>
              Read again
            </Button>
          }
        >
          The chat model in use has not read {count(outdated, "cell")}.
        </Notice>
      )}
      {leftOut > 0 && (
        <Notice tone="warning">
          The grid is full, and leaves out {count(leftOut, "file")}. Narrow its rows with a filter.
        </Notice>
      )}
    </>
  );
}
