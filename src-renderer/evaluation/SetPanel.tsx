import { Download, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { QuestionSet } from "../../src-shared/contract/evaluate.ts";
import { useAction } from "../data/use-action.ts";
import { useCall } from "../data/use-call.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button } from "../ui/Button.tsx";
import { Setting, Tick } from "../ui/Fields.tsx";
import { count } from "../ui/format.ts";
import { Menu } from "../ui/Menu.tsx";
import { usePrompt } from "../ui/Prompts.tsx";
import { ShortList } from "./ShortList.tsx";
import { useJob } from "./use-job.ts";
import { useSave } from "./use-sets.ts";

function Questions({ set }: { set: string }): ReactNode {
  const { library } = useWorkspace();
  const questions = useCall("evaluation.sets.get", { library, set }).data?.questions ?? [];
  return (
    <ShortList title="The questions">
      {questions.map(({ id, question, answers, evidence, unanswerable }) => (
        <li key={id}>
          <p dir="auto">{question}</p>
          <p className="caption clamp" dir="auto">
            {unanswerable
              ? "The library has no answer"
              : [answers?.[0], evidence[0]?.file ?? "No evidence"].filter(Boolean).join(" · ")}
          </p>
        </li>
      ))}
    </ShortList>
  );
}

/** One of the library's sets, and what can be done with it. */
export function SetPanel({ sets, latest }: { sets: QuestionSet[]; latest: QuestionSet }): ReactNode {
  const { library } = useWorkspace();
  const act = useAction();
  const save = useSave();
  const prompt = usePrompt();
  const { job, start } = useJob();
  const [chosen, choose] = useState<string>();
  const [answers, setAnswers] = useState(false);
  const [sizes, setSizes] = useState(false);
  const { name: set, questions, modelLabelled } = sets.find(({ name }) => name === chosen) ?? latest;

  async function remove(): Promise<void> {
    const asked = {
      title: `Delete “${set}”?`,
      message: "Its results are deleted with it.",
      action: "Delete",
      danger: true,
    };
    if (await prompt(asked)) await act("evaluation.sets.remove", { library, set });
  }

  return (
    <>
      <div className="card rows">
        <div className="row picker">
          <select aria-label="Question set" value={set} onChange={(event) => choose(event.target.value)}>
            {sets.map(({ name }) => (
              <option key={name} value={name}>
                {name}
              </option>
            ))}
          </select>
          <span className="grow caption">
            {count(questions, "question")} {modelLabelled && <span className="badge warning">Model-labelled</span>}
          </span>
          <Menu
            label="Export or delete this set"
            items={[
              {
                label: "Export the questions",
                icon: Download,
                run: () => save(act("evaluation.sets.export", { library, set })),
              },
              { label: "Delete", icon: Trash2, danger: true, apart: true, run: remove },
            ]}
          />
        </div>
        <Setting
          label="Score the library"
          hint="How often search finds the right passage. Scoring answers takes longer."
        >
          <Tick label="Answers too" checked={answers} onChange={setAnswers} />
          <Button
            variant="primary"
            disabled={Boolean(job)}
            onClick={() => start(() => act("evaluation.score", { library, set, answers, detach: true }))}
          >
            Score
          </Button>
        </Setting>
        <Setting
          label="Look for better settings"
          hint="Tries weights, numbers of sources and the reranker. Each passage size means indexing a copy of the library."
        >
          <Tick label="Passage sizes too" checked={sizes} onChange={setSizes} />
          <Button
            disabled={Boolean(job)}
            onClick={() =>
              start(() => act("evaluation.trial", { library, set, chunkTokens: sizes ? undefined : [], detach: true }))
            }
          >
            Start trial
          </Button>
        </Setting>
      </div>
      <Questions key={set} set={set} />
    </>
  );
}
