import type { AnswerStyle, AskEvent, Citation, Effort, Offer } from "../../../src-shared/contract/answer.ts";
import { remarksOn } from "../../../src-shared/describe-coverage.ts";
import { FootnotedAnswer } from "../../../src-shared/footnoted-answer.ts";
import type { Commands } from "../command.ts";
import { EXPORT_OPTION, resultExporter } from "../export-result.ts";
import { FILTER_OPTIONS, filterFrom } from "../filter-options.ts";
import { count, describeLocation, describeProgress, excerpt } from "../format.ts";
import { addFirst } from "../indexing.ts";
import { unescaper } from "../unescape.ts";

const QUOTE_LENGTH = 400;

function describeCitation(citation: Citation): string {
  return `${describeLocation(citation)}\n    "${excerpt(citation.quote, QUOTE_LENGTH)}"`;
}

function adviceFor(offer: Offer): string {
  if (offer.kind === "spelling") return `the spelling “${offer.question}”`;
  if (offer.kind === "multilingual")
    return `the embedder ${offer.embedder}, since some files are in ${offer.languages.join(", ")}`;
  if (offer.kind === "checker") return `footnote models download ${offer.model}, to have such sentences checked`;
  if (offer.kind === "search") return "footnote search, to see the nearest passages";
  return offer.kind === "thorough" ? "--effort thorough" : "all files, without the filter";
}

export const commands: Commands = {
  ask: {
    summary: "Answer a question, with a source for each sentence",
    args: "<question>...",
    options: {
      in: { value: "PATH", help: "Add this file or folder first. May be repeated" },
      style: { value: "STYLE", help: "concise, standard, detailed or technical" },
      effort: { value: "EFFORT", help: "quick, normal or thorough: how much the chat model reads" },
      fresh: { help: "Do not reuse an earlier answer" },
      ...EXPORT_OPTION,
      ...FILTER_OPTIONS,
    },
    async run(context) {
      const { args, options, library, terminal, signal } = context;
      const exportResult = resultExporter(context);
      const client = await context.open();
      await addFirst(client, context);
      const printer = new FootnotedAnswer((text) => terminal.stream(text), describeCitation, unescaper());
      const onEvent = (event: AskEvent): void => {
        if (event.type === "progress") terminal.progress(describeProgress(event));
        else if (event.type === "step") terminal.progress(`${event.text}…`);
        else if (event.type === "sources") terminal.progress(`Reading ${count(event.sources.length, "passage")}…`);
        else printer.hear(event);
      };
      const request = {
        library,
        question: args.join(" "),
        filter: filterFrom(options),
        style: options.text("style") as AnswerStyle | undefined,
        effort: options.text("effort") as Effort | undefined,
        fresh: options.flag("fresh"),
      };
      const answer = await client.call("ask", request, { onEvent });
      printer.finish(answer);
      terminal.stream("\n");
      signal.throwIfAborted();
      terminal.result(answer, "");
      const remarks = remarksOn(answer);
      if (remarks && !terminal.json) terminal.note(`\n${remarks}`);
      if (answer.offers && !terminal.json)
        terminal.note(`\nTry:\n${answer.offers.map((offer) => `  ${adviceFor(offer)}`).join("\n")}`);
      await exportResult(client, answer.computation?.query);
    },
  },
};
