import { useVirtualizer } from "@tanstack/react-virtual";
import { type ReactNode, useEffect, useLayoutEffect, useRef, useState } from "react";
import { hasCode } from "../data/failure.ts";
import { useCall } from "../data/use-call.ts";
import { Notice } from "../ui/Notice.tsx";
import { useDebounced } from "../ui/use-debounced.ts";
import { boxesOf, type Measure } from "./boxes.ts";
import { LockedPage } from "./LockedPage.tsx";
import type { Shown } from "./open-file.ts";
import { PageNumber } from "./PageNumber.tsx";
import { useReveal } from "./use-reveal.ts";

const MARGIN = 18;
const A4_SHAPE = 297 / 210;
/** Pages are drawn in steps of this width, so that dragging the edge doesn't draw them again and again. */
const WIDTH_STEP = 400;
const MOST_WIDTH = 3000;
/** A page that is only scrolled past is not drawn. */
const SETTLE_MS = 60;

function createMeasure(): Measure {
  const context = new OffscreenCanvas(1, 1).getContext("2d");
  if (!context) return (text) => text.length;
  context.font = "100px Helvetica, Arial, sans-serif";
  return (text) => context.measureText(text).width;
}

interface PageProps extends Shown {
  page: number;
  width: number;
  /** Height over width, assumed until the page has been drawn. */
  shape: number;
  measure: Measure;
  onShape(shape: number): void;
}

function PageImage({ file, marks, page, width, shape, measure, onShape }: PageProps): ReactNode {
  const { library, path, version } = file;
  const [mounted, setMounted] = useState(false);
  useEffect(() => setMounted(true), []);
  const enabled = useDebounced(mounted, SETTLE_MS);
  const pixels = Math.min(MOST_WIDTH, Math.ceil((width * Math.max(1.5, devicePixelRatio)) / WIDTH_STEP) * WIDTH_STEP);
  const { data: image, error } = useCall(
    "documents.page",
    { library, path, page, width: pixels },
    { enabled, version, keepPrevious: true, forgetAfterMs: 10_000 },
  );
  const text = useCall("documents.blocks", { library, path, pages: [page], limit: 2000 }, { enabled, version });
  const blocks = text.data?.blocks ?? [];
  const ownShape = image && image.height / image.width;
  useEffect(() => {
    if (ownShape) onShape(ownShape);
  }, [ownShape, onShape]);

  const percent = (fraction: number): string => `${fraction * 100}%`;
  return (
    <figure className="sheet" data-page={page} style={{ width, height: Math.round(width * (ownShape ?? shape)) }}>
      {image && <img src={image.dataUrl} alt={`Page ${page}`} draggable={false} />}
      {image &&
        boxesOf(blocks, marks, measure).map(({ kind, left, top, width: wide, height }, index) => (
          <span
            key={index}
            data-mark={kind}
            style={{ left: percent(left), top: percent(top), width: percent(wide), height: percent(height) }}
          />
        ))}
      {!image && !error && <span className="spinner" />}
      {hasCode(error, "locked") && <LockedPage path={path} />}
      {error && !hasCode(error, "locked") && (
        <Notice tone="error">{error.message} Choose Text to see what was read from it.</Notice>
      )}
      <figcaption className="unseen">{blocks.map((block) => block.text).join("\n")}</figcaption>
    </figure>
  );
}

interface Props extends Shown {
  zoom: number;
  /** The target is still being sought, so no page is worth drawing yet. */
  waiting: boolean;
}

/** A PDF or scan as its real pages, with the highlighter laid over them. */
export function PageList({ zoom, waiting, ...shown }: Props): ReactNode {
  const { file, target } = shown;
  const scroller = useRef<HTMLElement>(null);
  const [room, setRoom] = useState(0);
  const [firstShape, setFirstShape] = useState<number>();
  const [measure] = useState(createMeasure);
  const shape = firstShape ?? A4_SHAPE;
  const width = Math.round(Math.max(100, room - 2 * MARGIN) * zoom);

  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element) return;
    setRoom(element.clientWidth);
    const observer = new ResizeObserver(() => setRoom(element.clientWidth));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);

  const list = useVirtualizer({
    count: file.pages ?? 0,
    getScrollElement: () => scroller.current,
    estimateSize: () => Math.round(width * shape) + MARGIN,
    paddingEnd: MARGIN,
    overscan: 0,
  });

  // At another width every page has another height, and the reader stays at the same place in the document.
  const widthBefore = useRef(width);
  useLayoutEffect(() => {
    if (widthBefore.current === width) return;
    const place = (list.scrollOffset ?? 0) * (width / widthBefore.current);
    widthBefore.current = width;
    list.measure();
    requestAnimationFrame(() => scroller.current?.scrollTo({ top: place }));
  }, [width, list]);
  useReveal(list, target?.page && target.page - 1, `${target?.start} ${target?.end} ${width}`);

  const middle = list.getVirtualItemForOffset((list.scrollOffset ?? 0) + (list.scrollRect?.height ?? 0) / 3);
  return (
    <div className="viewer-body">
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <section ref={scroller} className="pages" aria-label="Pages" tabIndex={0}>
        <div style={{ height: list.getTotalSize(), width: width + 2 * MARGIN }}>
          {!(waiting && !firstShape) &&
            list.getVirtualItems().map(({ index, start }) => (
              <div key={index} ref={list.measureElement} data-index={index} style={{ top: start }}>
                <PageImage
                  {...shown}
                  page={index + 1}
                  width={width}
                  shape={shape}
                  measure={measure}
                  onShape={(drawn) => setFirstShape((first) => first ?? drawn)}
                />
              </div>
            ))}
        </div>
      </section>
      <PageNumber
        page={(middle?.index ?? 0) + 1}
        pages={file.pages ?? 1}
        onGo={(page) => list.scrollToIndex(page - 1, { align: "start" })}
      />
    </div>
  );
}
