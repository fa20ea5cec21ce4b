import { type ReactNode, useEffect, useRef } from "react";
import { capitalise } from "../../src-shared/capitalise.ts";
import { clip } from "../../src-shared/clip.ts";
import type { Change } from "../../src-shared/contract/compare.ts";

/** The list holds the changes around the current one. The arrows lead to the others. */
const AT_ONCE = 200;
const LONGEST = 90;
const WORDS_BEFORE = 4;

interface Props {
  changes: Change[];
  current: number;
  onChoose(index: number): void;
}

function Words({ change: { kind, before, after } }: { change: Change }): ReactNode {
  const [old, now] = [before, after].map((side) => clip(side?.words.text ?? "", LONGEST));
  if (kind === "moved") return <mark>{now}</mark>;
  const lead = after?.quote.slice(0, after.words.start - after.start).split(/(?<=\s)/) ?? [];
  return (
    <>
      {kind === "changed" &&
        `${lead
          .slice(-WORDS_BEFORE - 1)
          .join("")
          .trim()} `}
      {old && <del>{old}</del>} {now && <ins>{now}</ins>}
    </>
  );
}

export function ChangeList({ changes, current, onChoose }: Props): ReactNode {
  const list = useRef<HTMLOListElement>(null);
  const first = current - (current % AT_ONCE);
  useEffect(() => {
    list.current?.children[current % AT_ONCE]?.scrollIntoView({ block: "nearest" });
  }, [current]);
  return (
    <ol ref={list} className="compare-changes" aria-label="Changes">
      {changes.slice(first, first + AT_ONCE).map((change, at) => (
        <li key={`${change.kind} ${change.before?.words.start} ${change.after?.words.start}`}>
          <button type="button" aria-current={first + at === current} onClick={() => onChoose(first + at)}>
            <span className="compare-kind">
              <strong>{capitalise(change.kind)}</strong>
              {change.flags.map((flag) => (
                <span key={flag} className="badge highlight">
                  {flag}
                </span>
              ))}
            </span>
            <bdi className="truncate caption">{(change.after ?? change.before)?.heading}</bdi>
            <span dir="auto">
              <Words change={change} />
            </span>
          </button>
        </li>
      ))}
      {first + AT_ONCE < changes.length && (
        <li>
          <button type="button" onClick={() => onChoose(first + AT_ONCE)}>
            More changes
          </button>
        </li>
      )}
    </ol>
  );
}
