import { type ReactNode, type RefObject, useLayoutEffect, useState } from "react";

const SHARE_KEY = "footnote.viewer-share";
const LEAST = 30;
const MOST = 70;
const KEY_STEPS: Record<string, number> = { ArrowLeft: 4, ArrowRight: -4 };

/** The viewer's edge. It is dragged, or moved with the arrow keys, and its place is remembered. */
export function Splitter({ pane }: { pane: RefObject<HTMLElement | null> }): ReactNode {
  const [share, setShare] = useState(() => Number(localStorage.getItem(SHARE_KEY)) || 50);
  useLayoutEffect(() => document.documentElement.style.setProperty("--viewer-share", `${share}%`), [share]);

  function resize(wanted: number): void {
    const allowed = Math.round(Math.min(MOST, Math.max(LEAST, wanted)) * 10) / 10;
    setShare(allowed);
    localStorage.setItem(SHARE_KEY, String(allowed));
  }

  return (
    <hr
      className="splitter"
      tabIndex={0}
      aria-label="Width of the source"
      aria-orientation="vertical"
      aria-valuemin={LEAST}
      aria-valuemax={MOST}
      aria-valuenow={share}
      onKeyDown={(event) => event.key in KEY_STEPS && resize(share + (KEY_STEPS[event.key] ?? 0))}
      onPointerDown={(event) => {
        event.preventDefault();
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={(event) => {
        const panes = pane.current?.parentElement?.getBoundingClientRect();
        if (!panes || !event.currentTarget.hasPointerCapture(event.pointerId)) return;
        resize(((panes.right - event.clientX) / panes.width) * 100);
      }}
    />
  );
}
