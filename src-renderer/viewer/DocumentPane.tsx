import { History, ZoomIn, ZoomOut } from "lucide-react";
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from "react";
import { useAction } from "../data/use-action.ts";
import { IconButton } from "../ui/Button.tsx";
import { Choice } from "../ui/Fields.tsx";
import type { Mark } from "../ui/Marked.tsx";
import { Notice } from "../ui/Notice.tsx";
import { BlockList } from "./BlockList.tsx";
import { Contents } from "./Contents.tsx";
import { CopyNotice } from "./CopyNotice.tsx";
import { CURRENT_MARK, inSight } from "./follower.ts";
import type { Goal, OpenFile, Spot } from "./open-file.ts";
import { PageList } from "./PageList.tsx";
import { SelectionActions } from "./SelectionActions.tsx";
import { useFind } from "./use-find.tsx";
import { useListening } from "./use-listening.tsx";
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
  const act = useAction();
  const stop = stopOf(viewing);
  const located = useLocated(file, stop);
  const rows = useMatchingRows(file, stop);
  const [look, setLook] = useState<"pages" | "text">("pages");
  const [zoom, setZoom] = useState(0);
  // Old highlights must not be drawn on new pages.
  const hasPages = file.pages !== undefined && file.onDisk === "same";
  const showsPages = hasPages && look === "pages";

  const found = useFind(file, viewing);
  const target = found.match ?? rows.row ?? located.spot;

  // Only what the user does sets a goal: a click on a citation, a step, a heading. Nothing leads back to an earlier one.
  const [goal, setGoal] = useState<Goal>();
  const goToMark = (spot: Spot | undefined): void =>
    spot && setGoal({ block: spot.block, page: spot.page, isMarked: true });
  const cite = useEffectEvent(() => goToMark(located.spot));
  const step = useEffectEvent(goToMark);
  useEffect(() => void (viewing && !located.pending && cite()), [viewing, located.pending]);
  useEffect(() => step(rows.row), [rows.row]);
  useEffect(() => step(found.match), [found.match]);

  const scroller = useRef<HTMLElement>(null);
  useEffect(() => {
    // So that the keys scroll it. A step in the viewer's own header leaves the focus there.
    if (viewing && !document.activeElement?.closest(".viewer-header")) scroller.current?.focus({ preventScroll: true });
  }, [viewing]);

  const sound = useListening(file, { viewing, spot: located.spot, scroller, onGo: setGoal });

  async function changeLook(wanted: typeof look): Promise<void> {
    const seen = (selector: string): HTMLElement | undefined =>
      scroller.current ? inSight(scroller.current, selector)[0] : undefined;
    const [block, page] = [seen("[data-block]")?.dataset.block, Number(seen("[data-page]")?.dataset.page ?? 1)];
    // A page without text shares its place with the next that has some.
    const from = block ? { offset: Number(block) } : { pages: Array.from({ length: 200 }, (_, more) => page + more) };
    const seesMark = seen(CURRENT_MARK) !== undefined;
    setLook(wanted);
    if (seesMark) return goToMark(target);
    setGoal(undefined);
    const [first] = (await act("documents.blocks", { library, path, ...from, limit: 1 }))?.blocks ?? [];
    setGoal(first && { block: first.index, page: first.page });
  }

  // If one citation has shifted, so may the others.
  const holds = located.spot?.start === stop?.start;
  const cited = "stops" in viewing && viewing.kind === "Citation" && holds ? viewing.stops : [];
  const marks: Mark[] = [
    ...(target ? [{ ...target, kind: "current" } as const] : []),
    ...found.matches.map((match) => ({ ...match, kind: "found" }) as const),
    ...rows.stretches.map((stretch) => ({ ...stretch, kind: "cited" }) as const),
    ...cited
      .filter((citation) => citation.path === path && citation.version === version)
      .map(({ start, end }) => ({ start, end, kind: "cited" }) as const),
  ];
  const notice = changeNotice(file, located);

  return (
    <>
      <div className="viewer-tools">
        {found.controls}
        <Contents file={file} onGo={setGoal} />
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
          <Choice label="Show as" options={{ pages: "Pages", text: "Text" }} value={look} onChange={changeLook} />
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
      {sound.bar}
      {file.web && <CopyNotice path={file.path} origin={file.web} />}
      {file.warnings?.length ? <Notice>{file.warnings.join(" ")}</Notice> : null}
      {showsPages ? (
        <PageList
          file={file}
          marks={marks}
          goal={goal}
          scroller={scroller}
          zoom={ZOOMS[zoom] ?? 1}
          waiting={located.pending}
        />
      ) : (
        <BlockList listening={sound.listening} file={file} marks={marks} goal={goal} scroller={scroller} />
      )}
      <SelectionActions path={path} scroller={scroller} />
    </>
  );
}
