const GAP = 6;
const MARGIN = 8;

/** Puts a floating element under its anchor, or over it where there is more room, and inside the window. */
export function placeNear(floating: HTMLElement, anchor: Element): void {
  const box = anchor.getBoundingClientRect();
  const below = innerHeight - box.bottom - GAP - MARGIN;
  const above = box.top - GAP - MARGIN;
  const goesBelow = floating.scrollHeight <= below || below >= above;
  const left = Math.max(MARGIN, Math.min(box.left, innerWidth - floating.offsetWidth - MARGIN));
  Object.assign(floating.style, {
    left: `${left}px`,
    top: goesBelow ? `${box.bottom + GAP}px` : "auto",
    bottom: goesBelow ? "auto" : `${innerHeight - box.top + GAP}px`,
    maxHeight: `${goesBelow ? below : above}px`,
  });
}
