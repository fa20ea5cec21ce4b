const REMEMBERED = 40;

/** When what has the focus leaves the page, the focus goes back to where it last was, and not to the page's top. */
export function keepFocus(): void {
  let visited: HTMLElement[] = [];
  const isUsable = (element: HTMLElement): boolean =>
    element.checkVisibility() && !element.closest("[inert], :disabled");
  addEventListener("focusin", ({ target }) => {
    if (target instanceof HTMLElement)
      visited = [...visited.filter((each) => each !== target && each.isConnected), target].slice(-REMEMBERED);
  });
  new MutationObserver(() => {
    const last = visited.at(-1);
    if (!last || last.isConnected || document.activeElement !== document.body) return;
    (visited.findLast(isUsable) ?? document.querySelector("main"))?.focus({ preventScroll: true });
  }).observe(document.body, { childList: true, subtree: true });
}
