import type { ReactNode } from "react";
import type { TrialRun } from "../../src-shared/contract/evaluate.ts";
import { describeSetup, describeVerdict, differences } from "../../src-shared/evaluation.ts";
import { useAction } from "../data/use-action.ts";
import { useLibraryInfo } from "../library/use-library.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button } from "../ui/Button.tsx";
import { count, formatMilliseconds, formatNumber } from "../ui/format.ts";
import { useToasts } from "../ui/Toasts.tsx";
import { BarChart } from "./Charts.tsx";

const MOST_BARS = 10;

export function TrialReport({ run }: { run: TrialRun }): ReactNode {
  const { id, candidates, setup, heldOut, better, questions, textBudget } = run;
  const { library } = useWorkspace();
  const info = useLibraryInfo();
  const act = useAction();
  const { say } = useToasts();
  const [own, winner] = [candidates[0], candidates[run.winner]];
  if (!own || !winner) return null;
  const inUse = info !== undefined && differences(info, winner).length === 0;
  const shown = candidates
    .toSorted((a, b) => b.score - a.score)
    .filter((candidate, at) => at < MOST_BARS || candidate === own || candidate === winner);

  async function apply(): Promise<void> {
    if (await act("evaluation.apply", { library, id })) say("The library has the new settings.");
  }

  async function undo(): Promise<void> {
    const { chunking, tuning } = setup;
    if (await act("libraries.update", { library, chunking, tuning }))
      say("The library has its earlier settings again.");
  }

  return (
    <>
      <div className="card row verdict" data-better={better}>
        <div className="grow">
          <p className="finding">
            {better ? `Better: ${differences(winner, setup).join(", ")}` : "Keep the settings as they are"}
          </p>
          <p className="muted">{describeVerdict(run)}</p>
        </div>
        {better && inUse && <span className="badge accent">In use</span>}
        {better && (
          <Button variant={inUse ? "plain" : "primary"} onClick={inUse ? undo : apply}>
            {inUse ? "Undo" : "Apply"}
          </Button>
        )}
      </div>
      {heldOut && (
        <BarChart
          title={`Tested on ${count(questions.heldOut, "held-out question")}`}
          digits={3}
          bars={[
            { label: describeSetup(winner, setup), value: heldOut.winner },
            { label: describeSetup(own, setup), value: heldOut.current, faint: true },
          ]}
        />
      )}
      <BarChart
        title={`Chosen on ${count(questions.choosing, "other question")}${shown.length < candidates.length ? `: the best of ${candidates.length} tried` : ""}`}
        digits={3}
        bars={shown.map((candidate) => ({
          label: describeSetup(candidate, setup),
          hint: `${formatMilliseconds(candidate.milliseconds)} a search${candidate === winner ? " · winner" : ""}`,
          value: candidate.score,
          faint: candidate !== winner,
        }))}
      />
      <p className="caption">
        The score says how early the evidence comes in the first {formatNumber(textBudget)} characters that a search
        finds, so larger passages gain nothing by their size.
      </p>
    </>
  );
}
