import { useVirtualizer } from "@tanstack/react-virtual";
import { type ReactNode, useLayoutEffect, useRef, useState } from "react";
import type { Aim } from "./follower.ts";
import type { Shown } from "./open-file.ts";
import { PageImage } from "./PageImage.tsx";
import { PageNumber } from "./PageNumber.tsx";
import { useGoal } from "./use-goal.ts";

const MARGIN = 18;
const A4_SHAPE = 297 / 210;
/** How far down the screen a person reads. */
const EYE_LEVEL = 1 / 3;

function pointAtEyeLevel(scroller: HTMLElement): Aim | undefined {
  const frame = scroller.getBoundingClientRect();
  const at = scroller.scrollTop > 0 ? EYE_LEVEL : 0;
  const level = frame.top + frame.height * at;
  const sheet = [...scroller.querySelectorAll<HTMLElement>("[data-page]")].find(
    (each) => each.getBoundingClientRect().bottom > level,
  );
  if (!sheet) return undefined;
  const [{ top, height }, page] = [sheet.getBoundingClientRect(), Number(sheet.dataset.page)];
  return { row: page - 1, selector: `[data-page="${page}"]`, within: (level - top) / height, at };
}

interface Props extends Shown {
  zoom: number;
  /** The goal is still being sought, so no page is worth drawing yet. */
  waiting: boolean;
}

/** A PDF or scan as its real pages. */
export function PageList({ file, marks, goal, scroller, zoom, waiting }: Props): ReactNode {
  const [room, setRoom] = useState(0);
  const [width, setWidth] = useState(100);
  const [firstShape, setFirstShape] = useState<number>();
  const shape = firstShape ?? A4_SHAPE;
  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element) return;
    setRoom(element.clientWidth);
    const observer = new ResizeObserver(() => setRoom(element.clientWidth));
    observer.observe(element);
    return () => observer.disconnect();
  }, [scroller]);

  const list = useVirtualizer({
    count: file.pages ?? 0,
    getScrollElement: () => scroller.current,
    estimateSize: () => Math.round(width * shape) + MARGIN,
    paddingEnd: MARGIN,
    overscan: 0,
  });
  const follower = useGoal(list, goal, goal?.page && goal.page - 1);

  // At another width every page has another height. So the reader's place is noted first, and gone back to after.
  const place = useRef<Aim>(undefined);
  useLayoutEffect(() => {
    place.current = scroller.current ? pointAtEyeLevel(scroller.current) : undefined;
    setWidth(Math.round(Math.max(100, room - 2 * MARGIN) * zoom));
  }, [room, zoom, scroller]);
  useLayoutEffect(() => {
    list.measure();
    if (place.current && !follower.isBusy) follower.follow(place.current);
  }, [width, list, follower]);

  const read = list.getVirtualItemForOffset((list.scrollOffset ?? 0) + (list.scrollRect?.height ?? 0) * EYE_LEVEL);
  return (
    <div className="viewer-body">
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <section ref={scroller} className="pages" aria-label="Pages" tabIndex={0}>
        <div style={{ height: list.getTotalSize(), width: width + 2 * MARGIN }}>
          {!(waiting && !firstShape) &&
            list.getVirtualItems().map(({ index, start }) => (
              <div key={index} ref={list.measureElement} data-index={index} style={{ top: start }}>
                <PageImage
                  file={file}
                  marks={marks}
                  page={index + 1}
                  width={width}
                  shape={shape}
                  onShape={(drawn) => setFirstShape((first) => first ?? drawn)}
                />
              </div>
            ))}
        </div>
      </section>
      <PageNumber
        page={(read?.index ?? 0) + 1}
        pages={file.pages ?? 1}
        onGo={(page) => follower.follow({ row: page - 1, selector: `[data-page="${page}"]`, at: 0.02 })}
      />
    </div>
  );
}
