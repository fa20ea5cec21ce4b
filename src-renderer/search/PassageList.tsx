import "./search.css";
import type { ReactNode } from "react";
import type { SearchResult } from "../../src-shared/contract/search.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Marked } from "../ui/Marked.tsx";
import { isViewed, stretchKey, viewPassages } from "../viewer/viewing.ts";
import { SourceName } from "./SourceName.tsx";

/** About what a card shows, and how much of that leads up to the first match. */
const SHOWN = 260;
const LEAD = 50;

/** Where to start, so that the most matches are in sight. */
function excerptStart({ text, matches, headings }: SearchResult): number {
  // The card names the headings already.
  let body = 0;
  for (const heading of headings) if (text.startsWith(`${heading}\n`, body)) body += heading.length + 1;
  const inSight = (from: number): number => matches.filter(([start]) => start >= from && start < from + SHOWN).length;
  const starts = [body, ...matches.map(([start]) => Math.max(body, start - LEAD))];
  const best = starts.reduce((winner, start) => (inSight(start) > inSight(winner) ? start : winner));
  return best === body ? body : best + text.slice(best, best + LEAD).search(/\s/) + 1;
}

export function PassageList({ label, passages }: { label: string; passages: SearchResult[] }): ReactNode {
  const { viewing, go } = useWorkspace();
  return (
    <ol className="passages" aria-label={label}>
      {passages.map((passage, index) => {
        const from = excerptStart(passage);
        const marks = passage.matches.map(([start, end]) => ({ start, end }));
        return (
          <li key={stretchKey(passage)}>
            <button
              type="button"
              className="card passage"
              aria-current={isViewed(viewing, passage) || undefined}
              onClick={() => go({ viewing: viewPassages(passages, index) })}
            >
              <span className="passage-origin" title={passage.path}>
                <SourceName location={passage} />
                <bdi className="truncate caption">{passage.headings.slice(-2).join(" › ")}</bdi>
              </span>
              <span className="clamp passage-text" dir="auto">
                {from > 0 && passage.text[from - 1] !== "\n" && "… "}
                <Marked text={passage.text.slice(from)} marks={marks} offset={from} />
              </span>
            </button>
          </li>
        );
      })}
    </ol>
  );
}
