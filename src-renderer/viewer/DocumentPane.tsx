import { ChevronDown, ChevronUp, History, ZoomIn, ZoomOut } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useCall } from "../data/use-call.ts";
import { IconButton } from "../ui/Button.tsx";
import { Choice, SearchBox } from "../ui/Fields.tsx";
import { formatNumber } from "../ui/format.ts";
import type { Mark } from "../ui/Marked.tsx";
import { Notice } from "../ui/Notice.tsx";
import { useDebounced } from "../ui/use-debounced.ts";
import { BlockList } from "./BlockList.tsx";
import type { OpenFile } from "./open-file.ts";
import { PageList } from "./PageList.tsx";
import { type Located, useLocated } from "./use-located.ts";
import { useMatchingRows } from "./use-matching-rows.tsx";
import { stopOf, type Viewing } from "./viewing.ts";

const ZOOMS = [1, 1.35, 1.8, 2.5];

function changeNotice({ onDisk }: OpenFile, { outdated, reread, pending, spot }: Located): string | undefined {
  if (reread) return "This file has been read again since the answer, and its text no longer has these words:";
  if (outdated && !pending) {
    return spot
      ? "This file has changed since the answer. The quoted words are still in it."
      : "This file has changed since the answer, and the quoted words are no longer in it:";
  }
  if (onDisk === "changed") return "This file has changed since it was read. This is the text that it had then.";
  if (onDisk === "missing") return "This file can't be reached at present. This is the text that was read from it.";
  return undefined;
}

export function DocumentPane({ file, viewing }: { file: OpenFile; viewing: Viewing }): ReactNode {
  const { library, path, version } = file;
  const stop = stopOf(viewing);
  const located = useLocated(file, stop);
  const rows = useMatchingRows(file, stop);
  const [look, setLook] = useState<"pages" | "text">("pages");
  const [zoom, setZoom] = useState(0);
  // Old highlights must not be drawn on new pages.
  const hasPages = file.pages !== undefined && file.onDisk === "same";
  const showsPages = hasPages && look === "pages";

  // A search belongs to what was viewed when it began: stepping to another citation ends it.
  const [finding, setFinding] = useState({ viewing, text: "", index: 0 });
  const typed = finding.viewing === viewing ? finding.text : "";
  const text = useDebounced(typed.trim());
  const reply = useCall("documents.find", { library, path, text }, { enabled: !!text, version, keepPrevious: true });
  const found = typed && text ? reply.data : undefined;
  const matches = found?.matches ?? [];
  const step = (by: number): void =>
    setFinding({ ...finding, index: (finding.index + by + matches.length) % (matches.length || 1) });

  const target = matches[finding.index] ?? rows.current ?? located.spot;
  // If one citation has shifted, so may the others.
  const holds = located.spot?.start === stop?.start;
  const cited = "stops" in viewing && viewing.kind === "Citation" && holds ? viewing.stops : [];
  const marks: Mark[] = [
    ...(target ? [{ ...target, kind: "current" } as const] : []),
    ...matches.map((match) => ({ ...match, kind: "found" }) as const),
    ...rows.stretches.map((stretch) => ({ ...stretch, kind: "cited" }) as const),
    ...cited
      .filter((citation) => citation.path === path && citation.version === version)
      .map(({ start, end }) => ({ start, end, kind: "cited" }) as const),
  ];
  const notice = changeNotice(file, located);

  return (
    <>
      <div className="viewer-tools">
        <SearchBox
          id="find"
          className="grow"
          label="Find in this file"
          value={typed}
          onChange={(changed) => setFinding({ viewing, text: changed, index: 0 })}
          onKeyDown={(event) => {
            if (event.key === "Enter" && !event.nativeEvent.isComposing) step(event.shiftKey ? -1 : 1);
            if (event.key === "Escape" && typed) event.stopPropagation();
          }}
        />
        {found && (
          <div className="stepper">
            <span role="status">
              {found.total ? `${finding.index + 1} of ${formatNumber(found.total)}` : "No match"}
            </span>
            <IconButton
              small
              icon={ChevronUp}
              label="Previous match"
              disabled={!found.total}
              onClick={() => step(-1)}
            />
            <IconButton small icon={ChevronDown} label="Next match" disabled={!found.total} onClick={() => step(1)} />
          </div>
        )}
        {showsPages && (
          <div className="stepper">
            <IconButton small icon={ZoomOut} label="Zoom out" disabled={zoom === 0} onClick={() => setZoom(zoom - 1)} />
            <IconButton
              small
              icon={ZoomIn}
              label="Zoom in"
              disabled={zoom === ZOOMS.length - 1}
              onClick={() => setZoom(zoom + 1)}
            />
          </div>
        )}
        {hasPages && (
          <Choice label="Show as" options={{ pages: "Pages", text: "Text" }} value={look} onChange={setLook} />
        )}
      </div>
      {notice && (
        <Notice tone="warning" icon={History}>
          {notice}
          {(located.outdated || located.reread) && !located.spot && (
            <q className="lost-quote clamp" dir="auto">
              {stop?.quote}
            </q>
          )}
        </Notice>
      )}
      {rows.bar}
      {file.warnings?.length ? <Notice>{file.warnings.join(" ")}</Notice> : null}
      {showsPages ? (
        <PageList file={file} marks={marks} target={target} zoom={ZOOMS[zoom] ?? 1} waiting={located.pending} />
      ) : (
        <BlockList file={file} marks={marks} target={target} />
      )}
    </>
  );
}
