import { MAX_QUESTIONS_LENGTH } from "../../src-shared/evaluation-limits.ts";
import { useAction } from "../data/use-action.ts";
import { useHost } from "../host/host.ts";
import { useDisk } from "../host/use-disk.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { count, formatBytes } from "../ui/format.ts";
import { usePrompt } from "../ui/Prompts.tsx";
import { useToasts } from "../ui/Toasts.tsx";
import { useJob } from "./use-job.ts";

type Exported = { fileName: string; text: string } | undefined;

export function useSave(): (exported: Promise<Exported>) => Promise<void> {
  const disk = useDisk();
  const { attempt } = useToasts();
  return async (exported) => {
    const file = await exported;
    if (file) await attempt(() => disk.saveFile(file.fileName, file.text));
  };
}

export interface SetMakers {
  generate(): Promise<void>;
  /** Rejects with what is wrong with the file. */
  importFile(file: File): Promise<void>;
  grow(): Promise<void>;
}

/** The three ways to a question set. Each tells the user how it went. */
export function useSetMakers(): SetMakers {
  const { library } = useWorkspace();
  const { client } = useHost();
  const act = useAction();
  const prompt = usePrompt();
  const { say } = useToasts();
  const { start } = useJob();
  return {
    async generate() {
      const values = await prompt({
        title: "Write questions",
        message: "The chat model writes a question for each of some sentences in your files. Each takes a few seconds.",
        fields: [
          {
            name: "count",
            label: "How many",
            hint: "Up to 500. A trial is surer with 50 or more.",
            initial: "50",
            check: (typed) =>
              /^\s*\d+\s*$/.test(typed) && Number(typed) >= 1 && Number(typed) <= 500
                ? undefined
                : "Enter a number from 1 to 500.",
          },
        ],
        action: "Write",
      });
      if (!values) return;
      const set = await start(() =>
        act("evaluation.sets.generate", { library, count: Number(values.count), detach: true }),
      );
      if (set)
        say(
          `Wrote ${count(set.questions, "question")}${set.dropped > 0 ? `, and dropped ${set.dropped} as garbled` : ""}.${set.cutShort ? ` It ended early: ${set.cutShort}` : ""}`,
        );
    },
    async importFile(file) {
      if (file.size > MAX_QUESTIONS_LENGTH)
        throw new Error(`A question file may hold ${formatBytes(MAX_QUESTIONS_LENGTH)}. Split ${file.name}.`);
      const name = file.name.replace(/(?<=.)\.\w+$/, "").slice(0, 200);
      const set = await client.call("evaluation.sets.import", { library, name, jsonl: await file.text() });
      const problems =
        set.problems.length > 0 ? ` Scoring will list ${count(set.problems.length, "problem")} with the labels.` : "";
      say(`Imported ${count(set.questions, "question")}.${problems}`);
    },
    async grow() {
      const set = await act("evaluation.sets.grow", { library });
      if (set) say(`${count(set.questions, "question")} from your ratings.`);
    },
  };
}
