import { MessageSquareText, SearchX, TextSearch } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { SearchReply, SearchRequest } from "../../src-shared/contract/search.ts";
import { useAsk } from "../chat/use-asking.tsx";
import { useCall } from "../data/use-call.ts";
import { FilterBar } from "../filters/FilterBar.tsx";
import { filterOrNone } from "../filters/filter.ts";
import { NoFiles } from "../library/NoFiles.tsx";
import { isEmpty, useStatus } from "../library/use-library.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button } from "../ui/Button.tsx";
import { Choice, SearchBox } from "../ui/Fields.tsx";
import { count, fileName, formatMilliseconds } from "../ui/format.ts";
import { Empty, Failed } from "../ui/Notice.tsx";
import { Page } from "../ui/Page.tsx";
import { useDebounced } from "../ui/use-debounced.ts";
import { LanguageSuggestion } from "./LanguageSuggestion.tsx";
import { Results } from "./Results.tsx";
import { Wording } from "./Wording.tsx";

const MODES: Record<SearchRequest["mode"], string> = { hybrid: "Best match", keyword: "Words", semantic: "Meaning" };
const FIRST_RESULTS = 20;
const MOST_RESULTS = 100;

function summaryOf({ results, narrowedTo = [], timings }: SearchReply): string {
  const within = narrowedTo.length > 0 ? `, first from ${narrowedTo.slice(0, 3).map(fileName).join(", ")}` : "";
  const matches = results.filter(({ related }) => !related).length;
  if (matches === 0) return "No passage matches.";
  return `${count(matches, "passage")} in ${formatMilliseconds(timings.total ?? 0)}${within}`;
}

export default function SearchView(): ReactNode {
  const { library, query: typed, searchFilter, searchMode: mode, go } = useWorkspace();
  const [widened, setWidened] = useState<string>();
  const [kept, setKept] = useState<string>();
  const status = useStatus();
  const ask = useAsk();
  const query = useDebounced(typed.trim());
  const filter = filterOrNone(searchFilter);
  const limit = widened === query ? MOST_RESULTS : FIRST_RESULTS;
  const search = useCall(
    "search",
    { library, query, mode, filter, limit, asTyped: kept === query },
    { enabled: !!query, keepPrevious: true },
  );
  const reply = query ? search.data : undefined;

  function askInstead(): void {
    void ask({ question: query, filter });
  }

  return (
    <Page title="Search">
      <search className="search-controls">
        <SearchBox
          id="query"
          className="large"
          label="Search your files"
          autoFocus
          maxLength={20_000}
          value={typed}
          onChange={(text) => go({ query: text })}
        />
        <div className="row">
          <FilterBar filter={searchFilter} onChange={(changed) => go({ searchFilter: changed })} />
          <Choice label="Search by" options={MODES} value={mode} onChange={(searchMode) => go({ searchMode })} />
        </div>
      </search>
      <Failed error={search.error} />
      {reply?.suggestedEmbedder && (
        <LanguageSuggestion embedder={reply.suggestedEmbedder}>
          These files are in a language that the search model doesn't know, so search leans on the words alone.
        </LanguageSuggestion>
      )}
      {reply && <Wording reply={reply} typed={query} onKeep={() => setKept(query)} />}
      {status && isEmpty(status) ? (
        <NoFiles />
      ) : !query ? (
        <Empty icon={TextSearch} title="Find a passage">
          Type words, a name or a number, or describe what you are after. Put "a phrase" in quotes to find just that.
        </Empty>
      ) : reply?.results.length === 0 ? (
        <Empty icon={SearchX} title="No passage matches">
          {filter
            ? "Take a filter off, or try other words."
            : /["“”]/.test(query)
              ? "Take the quotation marks off to find the words apart."
              : "Try fewer words, or other ones."}
          {status && !status.idle && " Some files are still being read."}
        </Empty>
      ) : (
        reply && (
          <div className="search-controls">
            <div className="row">
              <p className="caption grow" role="status">
                {summaryOf(reply)}
              </p>
              <Button small variant="quiet" icon={MessageSquareText} onClick={askInstead}>
                Ask this instead
              </Button>
            </div>
            <Results results={reply.results} />
            {reply.results.length === FIRST_RESULTS && limit === FIRST_RESULTS && (
              <Button onClick={() => setWidened(query)}>Show more</Button>
            )}
          </div>
        )
      )}
    </Page>
  );
}
