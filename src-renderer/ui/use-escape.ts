import { useEffect, useEffectEvent } from "react";

/** What Escape would close, the topmost last. */
const closers: (() => void)[] = [];

addEventListener("keydown", (event) => {
  const { key, target, defaultPrevented, isComposing } = event;
  const clearsBox = target instanceof HTMLInputElement && target.type === "search" && target.value !== "";
  if (key !== "Escape" || defaultPrevented || isComposing || clearsBox) return;
  if (!document.querySelector("dialog[open], :popover-open")) closers.at(-1)?.();
});

/** Wherever the focus is, unless the key has a nearer use there. */
export function useEscape(close: () => void, isOpen: boolean = true): void {
  const onEscape = useEffectEvent(close);
  useEffect(() => {
    if (!isOpen) return;
    const closer = (): void => onEscape();
    closers.push(closer);
    return () => void closers.splice(closers.indexOf(closer), 1);
  }, [isOpen]);
}
