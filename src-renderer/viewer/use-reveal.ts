import type { Virtualizer } from "@tanstack/react-virtual";
import { useEffect } from "react";

/** Rows are measured as they appear, which moves the mark, so it is followed until it has been still this long. */
const STILL_FRAMES = 12;
const GIVE_UP_MS = 8000;

/** How far to scroll so that the mark starts a third of the way down. */
function distanceTo(mark: Element, scroller: HTMLElement): { top: number; left: number } {
  const box = mark.getBoundingClientRect();
  const frame = scroller.getBoundingClientRect();
  const besideFrame = box.left < frame.left || box.left > frame.right - 40;
  return { top: box.top - frame.top - frame.height / 3, left: besideFrame ? box.left - frame.left - 40 : 0 };
}

/** Scrolls to the row, then to the current mark once it is drawn, whenever `reason` changes. The user can take over. */
export function useReveal(list: Virtualizer<HTMLElement, Element>, row: number | undefined, reason: string): void {
  useEffect(() => {
    const scroller = list.scrollElement;
    if (row === undefined || !scroller) return;
    const following = new AbortController();
    const { signal } = following;
    const deadline = performance.now() + GIVE_UP_MS;
    let still = 0;

    const follow = (): void => {
      if (signal.aborted) return;
      const before = scroller.scrollTop;
      const mark = scroller.querySelector('[data-mark="current"]');
      if (mark) scroller.scrollBy(distanceTo(mark, scroller));
      else scroller.scrollTop = list.getOffsetForIndex(row, "start")?.[0] ?? 0;
      still = mark && Math.abs(scroller.scrollTop - before) < 1 ? still + 1 : 0;
      if (still < STILL_FRAMES && performance.now() < deadline) requestAnimationFrame(follow);
    };
    for (const type of ["wheel", "pointerdown", "keydown"]) {
      scroller.parentElement?.addEventListener(type, () => following.abort(), { signal, passive: true });
    }
    follow();
    return () => following.abort();
  }, [list, row, reason]);
}
