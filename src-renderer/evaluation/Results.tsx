import { Download, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { RunInfo } from "../../src-shared/contract/evaluate.ts";
import { useAction } from "../data/use-action.ts";
import { useCall } from "../data/use-call.ts";
import { useHost } from "../host/host.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { count } from "../ui/format.ts";
import { Menu } from "../ui/Menu.tsx";
import { Failed, Notice } from "../ui/Notice.tsx";
import { Section } from "../ui/Page.tsx";
import { usePrompt } from "../ui/Prompts.tsx";
import { ScoreReport } from "./ScoreReport.tsx";
import { ShortList } from "./ShortList.tsx";
import { TrialReport } from "./TrialReport.tsx";
import { useSave } from "./use-sets.ts";

function describe({ kind, set, created }: RunInfo): string {
  const when = new Date(created).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  return `${kind === "score" ? "Score" : "Trial"} · ${set} · ${when}`;
}

export function Results({ runs, latest }: { runs: RunInfo[]; latest: RunInfo }): ReactNode {
  const { library } = useWorkspace();
  const act = useAction();
  const save = useSave();
  const prompt = usePrompt();
  const { client } = useHost();
  const [chosen, choose] = useState<string>();
  const { id } = runs.find((each) => each.id === chosen) ?? latest;
  const { data, error } = useCall("evaluation.runs.get", { library, id });
  const run = data?.run;
  const exporting = (["csv", "json"] as const).map((format) => ({
    label: `Export as ${format.toUpperCase()}`,
    icon: Download,
    run: () => save(act("evaluation.runs.export", { library, id, format })),
  }));
  const removing = {
    label: "Delete…",
    icon: Trash2,
    danger: true,
    apart: true,
    run: () =>
      prompt({
        title: "Delete this result?",
        message: "It can't be brought back. Export it first to keep a copy.",
        action: "Delete",
        danger: true,
        submit: () => client.call("evaluation.runs.remove", { library, id }),
      }),
  };
  return (
    <Section
      title="Results"
      actions={
        <div className="row picker">
          <select aria-label="Result to show" value={id} onChange={(event) => choose(event.target.value)}>
            {runs.map((each) => (
              <option key={each.id} value={each.id}>
                {describe(each)}
              </option>
            ))}
          </select>
          <Menu label="Export or delete this result" items={[...exporting, removing]} />
        </div>
      }
    >
      <Failed error={error} />
      {run?.kind === "score" && <ScoreReport key={id} run={run} />}
      {run?.kind === "trial" && <TrialReport run={run} />}
      {run && (
        <ShortList title={`${count(run.problems.length, "problem")} with the labels`}>
          {[...new Set(run.problems.map(({ questionId, message }) => `${questionId}: ${message}`))].map((text) => (
            <li key={text} dir="auto">
              {text}
            </li>
          ))}
        </ShortList>
      )}
      {run?.modelLabelled && (
        <Notice>
          These questions are model-labelled. They borrow the files' own words, so they are easier than a person's would
          be.
        </Notice>
      )}
    </Section>
  );
}
