import type { ScoreRun } from "../../../src-shared/contract/evaluate.ts";
import type { Client } from "../../../src-shared/contract/index.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import type { CommandContext, Commands } from "../command.ts";
import { table } from "../format.ts";
import { describeReport, syncWithProgress } from "../indexing.ts";
import type { Options } from "../options.ts";
import { questionsFrom, showingProgress } from "./eval-input.ts";
import { describeRun } from "./eval-reports.ts";
import { setCommands } from "./eval-sets.ts";

function numbers(options: Options, name: string): number[] | undefined {
  const text = options.text(name);
  if (text === undefined) return undefined;
  if (text === "none") return [];
  if (/^\d*\.?\d+(?:,\d*\.?\d+)*$/.test(text)) return text.split(",").map(Number);
  throw new FootnoteError("invalid", `--${name} takes numbers with commas between them, or "none", not "${text}".`);
}

/** The run that is named, or else the latest. */
async function runId(client: Client, { args: [id], library }: CommandContext, kind?: "trial"): Promise<string> {
  if (id !== undefined) return id;
  const { runs } = await client.call("evaluation.runs.list", { library });
  const latest = runs.find((run) => !kind || run.kind === kind);
  if (latest) return latest.id;
  throw new FootnoteError("not-found", `This library has no ${kind ?? "run"} yet. See \`footnote eval --help\`.`);
}

export const commands: Commands = {
  eval: {
    summary: "Score the library on a file of questions, or on a set",
    args: "<questions>",
    options: {
      limit: { value: "N", help: "How many results of each search count, up to 100 (10)" },
      mode: { value: "MODE", help: "hybrid (default), keyword or semantic" },
      rerank: { help: "Reorder the results with the reranker" },
      "no-rerank": { help: "Do not, even if the library does by default" },
      answers: { help: "Answer each question too, and score the answers" },
    },
    async run({ args: [questions = ""], options, library, terminal, open }) {
      const request = {
        library,
        ...(await questionsFrom(questions)),
        limit: options.integer("limit"),
        mode: options.text("mode") as ScoreRun["mode"] | undefined,
        rerank: options.flag("no-rerank") ? false : options.flag("rerank") || undefined,
        answers: options.flag("answers"),
      };
      const run = await (await open()).call("evaluation.score", request, showingProgress(terminal));
      terminal.result(run, describeRun(run));
    },
  },
  "eval trial": {
    summary: "Try other search settings, and test the best on held-out questions",
    args: "<questions>",
    options: {
      "chunk-tokens": { value: "LIST", help: "Passage sizes, or none. Each indexes the library again (100,150,250)" },
      weights: { value: "LIST", help: "Shares of the score that come from meaning, or none (0.1,0.3,0.5,0.7,0.9)" },
      passages: { value: "LIST", help: "Numbers of sources for an answer, or none (3,10)" },
      "no-reranker": { help: "Leave the reranker as it is" },
    },
    async run(context) {
      const { args, options, library, terminal } = context;
      const request = {
        library,
        ...(await questionsFrom(args[0] ?? "")),
        chunkTokens: numbers(options, "chunk-tokens"),
        semanticWeights: numbers(options, "weights"),
        passages: numbers(options, "passages"),
        reranker: !options.flag("no-reranker"),
      };
      const client = await context.open();
      await syncWithProgress(client, context);
      const run = await client.call("evaluation.trial", request, showingProgress(terminal));
      terminal.result(run, describeRun(run));
    },
  },
  "eval apply": {
    summary: "Use the winner of a trial (the latest), if it was really better",
    args: "[run]",
    async run(context) {
      const client = await context.open();
      const id = await runId(client, context, "trial");
      const info = await client.call("evaluation.apply", { library: context.library, id });
      context.terminal.result(info, `Applied. ${describeReport(await syncWithProgress(client, context))}`);
    },
  },
  "eval runs": {
    summary: "List scores and trials, or show one",
    args: "[run]",
    async run({ args: [id], library, terminal, open }) {
      const client = await open();
      if (id !== undefined) {
        const { run } = await client.call("evaluation.runs.get", { library, id });
        return terminal.result(run, describeRun(run));
      }
      const reply = await client.call("evaluation.runs.list", { library });
      const rows = reply.runs.map((run) => [run.id, new Date(run.created).toLocaleString(), run.kind, run.set]);
      terminal.result(reply, table(rows) || "No runs yet.");
    },
  },
  "eval export": {
    summary: "Print a score or a trial (the latest) as CSV, or with --json as JSON",
    args: "[run]",
    async run(context) {
      const { library, terminal } = context;
      const client = await context.open();
      const id = await runId(client, context);
      if (terminal.json) return terminal.result((await client.call("evaluation.runs.get", { library, id })).run, "");
      terminal.stream((await client.call("evaluation.runs.export", { library, id, format: "csv" })).text);
    },
  },
  ...setCommands,
};
