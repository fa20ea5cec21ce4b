import path from "node:path";
import type { SearchReply, SearchRequest, SearchResult } from "../../../src-shared/contract/search.ts";
import type { Commands } from "../command.ts";
import { FILTER_OPTIONS, filterFrom } from "../filter-options.ts";
import { describeLocation, excerpt } from "../format.ts";

const EXCERPT_LENGTH = 300;
const LEAD_IN = 80;

function describeResult(result: SearchResult, rank: number): string {
  const { text, matches } = result;
  const firstMatch = matches[0]?.[0] ?? 0;
  const start = firstMatch > EXCERPT_LENGTH - LEAD_IN ? text.lastIndexOf(" ", firstMatch - LEAD_IN) + 1 : 0;
  const shown = `${start > 0 ? "…" : ""}${excerpt(text.slice(start), EXCERPT_LENGTH)}`;
  const remarks = [
    result.related && "only related",
    result.draft && "a draft",
    result.newer && `${result.draft ? "in force is" : "older than"} ${path.basename(result.newer)}`,
  ].filter(Boolean);
  return `${rank + 1}. ${describeLocation(result)}${remarks.length > 0 ? ` (${remarks.join(", ")})` : ""}\n   ${shown}`;
}

function notesOn({ results, corrected, suggested, missing = [] }: SearchReply): string[] {
  return [
    ...missing.map((place) => `The library has nothing at ${place}.`),
    ...(corrected ? [`Searched for “${corrected}”. Pass --as-typed to keep your spelling.`] : []),
    ...(suggested ? [`Did you mean “${suggested}”?`] : []),
    ...(results.length > 0 && results.every(({ related }) => related)
      ? ["Nothing matches. These are only the nearest in meaning."]
      : []),
  ];
}

export const commands: Commands = {
  search: {
    summary: "Find passages",
    args: "<query>...",
    options: {
      limit: { value: "N", help: "How many passages, up to 100 (10)" },
      mode: { value: "MODE", help: "hybrid (default), keyword or semantic" },
      rerank: { help: "Reorder the results with the reranker" },
      "no-rerank": { help: "Do not, even if the library does by default" },
      "as-typed": { help: "Correct no spelling" },
      ...FILTER_OPTIONS,
    },
    async run({ args, options, library, terminal, open }) {
      const request = {
        library,
        query: args.join(" "),
        limit: options.integer("limit"),
        mode: options.text("mode") as SearchRequest["mode"] | undefined,
        rerank: options.flag("no-rerank") ? false : options.flag("rerank") || undefined,
        asTyped: options.flag("as-typed"),
        filter: filterFrom(options),
      };
      const client = await open();
      const reply = await client.call("search", request);
      terminal.result(reply, reply.results.map(describeResult).join("\n\n"));
      if (!terminal.json) for (const note of notesOn(reply)) terminal.note(note);
      if (reply.results.length > 0 || terminal.json) return;
      const { documents, waiting } = await client.call("status", { library });
      if (waiting > 0) terminal.note("Nothing was found, but some files are not indexed yet. Run `footnote sync`.");
      else
        terminal.note(
          documents > 0 ? "Nothing was found." : "The library is empty. Fill it with `footnote add <folder>`.",
        );
    },
  },
};
