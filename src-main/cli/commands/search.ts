import type { SearchRequest, SearchResult } from "../../../src-shared/contract/search.ts";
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
  return `${rank + 1}. ${describeLocation(result)}\n   ${shown}`;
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
      ...FILTER_OPTIONS,
    },
    async run({ args, options, library, terminal, open }) {
      const request = {
        library,
        query: args.join(" "),
        limit: options.integer("limit"),
        mode: options.text("mode") as SearchRequest["mode"] | undefined,
        rerank: options.flag("no-rerank") ? false : options.flag("rerank") || undefined,
        filter: filterFrom(options),
      };
      const client = await open();
      const reply = await client.call("search", request);
      terminal.result(reply, reply.results.map(describeResult).join("\n\n"));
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
