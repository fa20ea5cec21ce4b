import "./search.css";
import type { ReactNode } from "react";
import type { SearchResult } from "../../src-shared/contract/search.ts";
import { describeDate } from "../../src-shared/describe-date.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { nameAmong } from "../ui/format.ts";
import { Marked } from "../ui/Marked.tsx";
import { isViewed, stretchKey, viewPassages } from "../viewer/viewing.ts";
import { excerptStart } from "./excerpt.ts";
import { SourceName } from "./SourceName.tsx";

interface Props {
  label: string;
  passages: SearchResult[];
  /** All that is on the screen with them. */
  among?: SearchResult[];
}

export function PassageList({ label, passages, among = passages }: Props): ReactNode {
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
                <SourceName location={passage} among={among} />
                {passage.date && <span className="caption dated">{describeDate(passage.date)}</span>}
                {passage.draft && (
                  <span className="badge older" title={passage.newer && `In force: ${passage.newer}`}>
                    Draft
                  </span>
                )}
                {passage.newer && !passage.draft && (
                  <span className="badge older" title={`Newer: ${passage.newer}`}>
                    Older than {nameAmong(passage.newer, [passage.path])}
                  </span>
                )}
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
