import type { QuestionSet } from "../../../src-shared/contract/evaluate.ts";
import type { Commands } from "../command.ts";
import { count, table } from "../format.ts";
import { confirm, YES_OPTION } from "../prompts.ts";
import { readQuestionFile, showingProgress } from "./eval-input.ts";
import { describeProblems } from "./eval-reports.ts";

const NAME_OPTION = { name: { value: "NAME", help: "What to call the set" } };

function describeSet({ name, questions, modelLabelled }: QuestionSet): string {
  return `The set "${name}" has ${count(questions, modelLabelled ? "model-labelled question" : "question")}.`;
}

export const setCommands: Commands = {
  "eval import": {
    summary: "Keep a question file as a set",
    args: "<file>",
    options: NAME_OPTION,
    async run({ args: [file = ""], options, library, terminal, open }) {
      const { name, jsonl } = await readQuestionFile(file);
      const set = await (await open()).call("evaluation.sets.import", {
        library,
        name: options.text("name") ?? name,
        jsonl,
      });
      terminal.result(set, `${describeSet(set)}\n${describeProblems(set.problems)}`.trim());
    },
  },
  "eval generate": {
    summary: "Have the chat model write a set of questions",
    options: { ...NAME_OPTION, count: { value: "N", help: "How many, up to 500 (40)" } },
    async run({ options, library, terminal, open }) {
      const client = await open();
      const { endpoint } = await client.call("models.runtime", {});
      if (endpoint?.leavesMachine && !endpoint.awaitsConsent)
        terminal.note("Sentences from your files are being sent to your model server.");
      const request = { library, name: options.text("name"), count: options.integer("count") };
      const set = await client.call("evaluation.sets.generate", request, showingProgress(terminal));
      terminal.result(
        set,
        `${describeSet(set)} Dropped as garbled: ${set.dropped}.${set.cutShort ? ` It ended early: ${set.cutShort}` : ""}`,
      );
    },
  },
  "eval grow": {
    summary: "Bring the set of rated answers up to date",
    async run({ library, terminal, open }) {
      const set = await (await open()).call("evaluation.sets.grow", { library });
      terminal.result(set, describeSet(set));
    },
  },
  "eval sets": {
    summary: "List the question sets, or print one as a question file",
    args: "[set]",
    async run({ args: [set], library, terminal, open }) {
      const client = await open();
      if (set !== undefined) {
        const file = await client.call("evaluation.sets.export", { library, set });
        return terminal.result(file, file.text.trimEnd());
      }
      const reply = await client.call("evaluation.sets.list", { library });
      const rows = reply.sets.map((each) => [
        each.name,
        count(each.questions, "question"),
        each.origin,
        each.modelLabelled ? "model-labelled" : "",
      ]);
      terminal.result(reply, table(rows) || "No sets yet. See `footnote eval generate` and `footnote eval import`.");
    },
  },
  "eval remove": {
    summary: "Delete a question set and its runs",
    args: "<set>",
    options: YES_OPTION,
    async run(context) {
      const {
        args: [set = ""],
        library,
        terminal,
      } = context;
      await confirm(`This deletes the set "${set}" and its runs.`, context);
      terminal.result(
        await (await context.open()).call("evaluation.sets.remove", { library, set }),
        `Deleted "${set}".`,
      );
    },
  },
};
