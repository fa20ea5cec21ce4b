import type { Virtualizer } from "@tanstack/react-virtual";

/** Rows are measured as they appear, which moves the aim, so it is followed until it has been still this long. */
const STILL_FRAMES = 12;
const GIVE_UP_MS = 8000;
const SIDE = 8;
/** In pixels. What shows no more than this at the top has been read. */
const SLIVER = 24;

export const CURRENT_MARK = '[data-mark="current"]';

/** A point of an element, and where on the screen it should be. */
export interface Aim {
  /** The list's row that holds the element. */
  row: number;
  selector: string;
  /** How far down the element the point is, and how far down the screen it goes, from 0 to 1. */
  within?: number;
  at: number;
}

export function inSight(scroller: Element, selector: string): HTMLElement[] {
  const frame = scroller.getBoundingClientRect();
  return [...scroller.querySelectorAll<HTMLElement>(selector)].filter((element) => {
    const { top, bottom } = element.getBoundingClientRect();
    return bottom > frame.top + SLIVER && top < frame.bottom;
  });
}

/** How far to scroll sideways to show the highlight, or else the print. What is too wide is shown from its start. */
function sideways(scroller: HTMLElement): number {
  if (scroller.scrollWidth <= scroller.clientWidth) return 0;
  const marks = inSight(scroller, CURRENT_MARK);
  const boxes = (marks.length > 0 ? marks : inSight(scroller, ".word")).map((each) => each.getBoundingClientRect());
  if (boxes.length === 0) return 0;
  const start = scroller.getBoundingClientRect().left;
  const before = Math.min(...boxes.map(({ left }) => left)) - start;
  const after = start + scroller.clientWidth - Math.max(...boxes.map(({ right }) => right));
  return before >= 0 && after >= 0 ? 0 : before - Math.max(SIDE, (before + after) / 2);
}

/** Scrolls a list to a row, then to an element once it is drawn. The user can take over. */
export class Follower {
  readonly #list: Virtualizer<HTMLElement, Element>;
  #following?: AbortController;

  constructor(list: Virtualizer<HTMLElement, Element>) {
    this.#list = list;
  }

  get isBusy(): boolean {
    return this.#following?.signal.aborted === false;
  }

  follow({ row, selector, within = 0, at }: Aim): void {
    const scroller = this.#list.scrollElement;
    if (!scroller) return;
    this.stop();
    this.#following = new AbortController();
    const { signal } = this.#following;
    const deadline = performance.now() + GIVE_UP_MS;
    let still = 0;
    const step = (): void => {
      if (signal.aborted) return;
      const [before, frame] = [scroller.scrollTop, scroller.getBoundingClientRect()];
      const box = scroller.querySelector(selector)?.getBoundingClientRect();
      if (box) scroller.scrollTop += box.top + within * box.height - frame.top - at * frame.height;
      else scroller.scrollTop = this.#list.getOffsetForIndex(row, "start")?.[0] ?? 0;
      if (box) scroller.scrollLeft += sideways(scroller);
      still = box && Math.abs(scroller.scrollTop - before) < 1 ? still + 1 : 0;
      if (still < STILL_FRAMES && performance.now() < deadline) requestAnimationFrame(step);
      else this.stop();
    };
    for (const type of ["wheel", "pointerdown", "keydown"])
      scroller.addEventListener(type, () => this.stop(), { signal, passive: true });
    step();
  }

  stop(): void {
    this.#following?.abort();
  }
}
