import "./compare.css";
import { ArrowLeftRight, ChevronLeft, ChevronRight, Download, Unlink, X } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import type { ChangeSide, Comparison } from "../../src-shared/contract/compare.ts";
import { sidesOf } from "../../src-shared/describe-change.ts";
import { describePlace } from "../../src-shared/describe-place.ts";
import { useCall } from "../data/use-call.ts";
import { useHost } from "../host/host.ts";
import { fromBase64 } from "../host/uploads.ts";
import { useDisk } from "../host/use-disk.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button, IconButton } from "../ui/Button.tsx";
import { FileIcon } from "../ui/FileIcon.tsx";
import { fileName } from "../ui/format.ts";
import { Empty, Failed, Notice, Working } from "../ui/Notice.tsx";
import { useToasts } from "../ui/Toasts.tsx";
import { useEscape } from "../ui/use-escape.ts";
import { stopOf, type Viewing } from "../viewer/viewing.ts";
import { ChangeList } from "./ChangeList.tsx";
import { type Pair, SIDES } from "./comparing.ts";
import { SideBySide } from "./SideBySide.tsx";

const LABELS = { before: "Before", after: "After" };

function viewingOf(path: string, side: ChangeSide | undefined): Viewing {
  if (!side) return { path };
  const { start, end, text } = side.words;
  return { kind: "Passage", stops: [text ? { ...side, start, end, quote: text } : side], index: 0 };
}

function Changes({ pair, comparison }: { pair: Pair; comparison: Comparison }): ReactNode {
  const { viewing, go } = useWorkspace();
  const { changes, rows = [] } = comparison;
  const [current, setCurrent] = useState(0);
  const change = changes[current];
  const places = change && sidesOf(change);

  function choose(index: number): void {
    const at = (index + changes.length) % changes.length;
    const [next, side] = [changes[at], SIDES.find((each) => pair[each] === stopOf(viewing)?.path)];
    setCurrent(at);
    // An open page follows the steps.
    if (next && side) go({ viewing: viewingOf(pair[side], sidesOf(next)[side]) });
  }

  return (
    <div className="compare-body">
      {change && (
        <div className="compare-list">
          <div className="row">
            <IconButton small icon={ChevronLeft} label="Previous change" onClick={() => choose(current - 1)} />
            <span className="grow" role="status">
              Change {(current + 1).toLocaleString("en")} of {changes.length.toLocaleString("en")}
            </span>
            <IconButton small icon={ChevronRight} label="Next change" onClick={() => choose(current + 1)} />
          </div>
          <ChangeList changes={changes} current={current} onChoose={choose} />
        </div>
      )}
      <div className="compare-sides">
        <div className="compare-names">
          {SIDES.map((side) => {
            const place = places?.[side] && describePlace(places[side]);
            const label = place ? `Open at ${place}` : "Open";
            return (
              <div key={side}>
                <FileIcon path={pair[side]} />
                <span className="grow" title={pair[side]}>
                  <span className="caption">{LABELS[side]}</span>
                  <bdi className="truncate">{fileName(pair[side])}</bdi>
                </span>
                <Button
                  small
                  aria-label={`${label}: ${fileName(pair[side])}`}
                  onClick={() => go({ viewing: viewingOf(pair[side], places?.[side]) })}
                >
                  {label}
                </Button>
              </div>
            );
          })}
        </div>
        <SideBySide rows={rows} changes={changes} current={current} />
      </div>
    </div>
  );
}

/** Two files side by side, in place of the view that led to them. */
export default function CompareView({ pair }: { pair: Pair }): ReactNode {
  const [{ library, go }, { client }, disk, { say, attempt }] = [useWorkspace(), useHost(), useDisk(), useToasts()];
  const before = useCall("documents.open", { library, path: pair.before }, { forgetAfterMs: 0 });
  const after = useCall("documents.open", { library, path: pair.after }, { forgetAfterMs: 0 });
  const opened = [before.data, after.data];
  // A scan keeps its version while it is read, and gains blocks.
  const version = opened.map((file) => `${file?.version} ${file?.blockCount}`).join(" ");
  const compared = useCall(
    "compare",
    { library, ...pair, sideBySide: true },
    { enabled: opened.every(Boolean), version, forgetAfterMs: 0 },
  );
  const error = before.error ?? after.error ?? compared.error;
  const comparison = error ? undefined : compared.data;
  const heading = useRef<HTMLHeadingElement>(null);
  const close = (): void => go({ comparing: undefined, viewing: undefined });
  useEscape(close);
  useEffect(() => heading.current?.focus(), []);

  async function save(): Promise<void> {
    const { fileName: name, base64 } = await client.call("compare.export", { library, ...pair });
    if (await disk.saveFile(name, fromBase64(base64))) say("Saved, with the changes tracked.");
  }

  return (
    <div className="compare">
      <header className="page-header">
        <h1 ref={heading} tabIndex={-1}>
          What changed
        </h1>
        <div className="row">
          <Button
            small
            icon={ArrowLeftRight}
            onClick={() => go({ comparing: { before: pair.after, after: pair.before }, viewing: undefined })}
          >
            Swap
          </Button>
          <Button small icon={Download} disabled={comparison?.outcome !== "edited"} onClick={() => attempt(save)}>
            Export to Word
          </Button>
          <IconButton small icon={X} label="Close the comparison" onClick={close} />
        </div>
        {comparison && comparison.outcome !== "unrelated" && <p className="muted">{comparison.summary}</p>}
      </header>
      <Failed error={error} />
      {!comparison && !error && <Working>Comparing…</Working>}
      {comparison?.warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
      {comparison?.outcome === "unrelated" ? (
        <Empty icon={Unlink} title="These have little in common">
          {comparison.summary}
        </Empty>
      ) : (
        comparison && <Changes key={`${version} ${pair.before}`} pair={pair} comparison={comparison} />
      )}
    </div>
  );
}
