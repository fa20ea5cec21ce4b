import { useVirtualizer } from "@tanstack/react-virtual";
import { type ReactNode, type RefObject, useEffect, useMemo, useRef, useState } from "react";
import type { AlignedRow, Change } from "../../src-shared/contract/compare.ts";
import { SIDES } from "./comparing.ts";
import { marksOf, piecesOf, rowOf } from "./marks.ts";

const ESTIMATED_HEIGHT = 72;
const TAGS = { before: "del", after: "ins" } as const;

interface Props {
  rows: AlignedRow[];
  changes: Change[];
  current: number;
}

function useWidth(element: RefObject<HTMLElement | null>): number {
  const [width, setWidth] = useState(0);
  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(entry?.contentRect.width ?? 0));
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, [element]);
  return width;
}

/** Both texts in one scroller, so that they stay level. */
export function SideBySide({ rows, changes, current }: Props): ReactNode {
  const scroller = useRef<HTMLElement>(null);
  const list = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ESTIMATED_HEIGHT,
    overscan: 8,
  });
  const marks = useMemo(() => ({ before: marksOf(changes, "before"), after: marksOf(changes, "after") }), [changes]);
  const change = changes[current];
  const currentRow = useMemo(() => (change ? rowOf(change, rows) : -1), [change, rows]);
  const items = list.getVirtualItems();
  const isDrawn = items.some(({ index }) => index === currentRow);
  // The text wraps anew when a page opens beside it.
  const goal = `${current} ${useWidth(scroller)}`;
  const shown = useRef("");
  // A row can be taller than the window. So it is drawn first, and then its mark is brought into view.
  useEffect(() => {
    if (currentRow < 0 || shown.current === goal) return;
    if (!isDrawn) return list.scrollToIndex(currentRow, { align: "center" });
    shown.current = goal;
    const row = scroller.current?.querySelector(`[data-index="${currentRow}"]`);
    requestAnimationFrame(() =>
      (row?.querySelector("[data-current=true]") ?? row)?.scrollIntoView({ block: "center" }),
    );
  }, [goal, currentRow, isDrawn, list]);

  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
    <section ref={scroller} className="compare-texts" aria-label="Both texts" tabIndex={0}>
      <div style={{ height: list.getTotalSize() }}>
        {items.map(({ index, start: top }) => (
          <div
            key={index}
            ref={list.measureElement}
            className="compare-row"
            data-index={index}
            data-current={index === currentRow}
            style={{ top }}
          >
            {SIDES.map((side) => (
              <p key={side} dir="auto">
                {piecesOf(rows[index]?.[side] ?? { start: 0, text: "" }, marks[side]).map(({ start, text, mark }) => {
                  if (!mark) return text;
                  const Tag = mark.isMove ? "mark" : TAGS[side];
                  return (
                    <Tag key={start} data-current={mark.index === current}>
                      {text}
                    </Tag>
                  );
                })}
              </p>
            ))}
          </div>
        ))}
      </div>
    </section>
  );
}
