import type { ReactNode } from "react";
import type { SearchResult } from "../../src-shared/contract/search.ts";
import { PassageList } from "./PassageList.tsx";

/** The matches, and apart from them what is only the nearest in meaning. */
export function Results({ results }: { results: SearchResult[] }): ReactNode {
  const [matches, related] = [results.filter((each) => !each.related), results.filter((each) => each.related)];
  return (
    <>
      {matches.length > 0 && <PassageList label="Results" passages={matches} among={results} />}
      {related.length > 0 && (
        <>
          <h2 className="eyebrow related-heading">Not matches, only the nearest in meaning</h2>
          <PassageList label="Related passages" passages={related} among={results} />
        </>
      )}
    </>
  );
}
