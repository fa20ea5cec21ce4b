import { addTo } from "../../support/lists.ts";
import { enclose, type Fragment, type Layer, type PageText } from "./geometry.ts";
import { byHeight } from "./lines.ts";

const MAX_LINES = 3;
/** The share of the page's height, at the top and at the bottom, in which headers and footers stand. */
const MARGIN = 0.16;
const LARGEST_SIZE = 0.035;
const PAGE_NUMBER = /^[-–— ]*(?:page )?(?:\d{1,4}|[ivx]{1,6})(?: ?(?:of|\/) ?\d{1,4})?[-–— ]*$/i;

interface EdgeLine {
  page: number;
  fragments: Fragment[];
  /** Whether white space parts it from the next line inwards. */
  setOff: boolean;
  isPageNumber: boolean;
  /** It shares one of these with its repeats on other pages. */
  keys: string[];
}

/** The text itself, and the text with a number that keeps step with the page. A table's rows match in neither way. */
function repeatKeys(text: string, page: number, smallPrint: boolean): string[] {
  const numbers = [...text.slice(0, 200).matchAll(/\d+/g)].filter(({ 0: digits, index }) => {
    const [before, after] = [text.slice(0, index), text.slice(index + digits.length)];
    if (/(#|no\.?|number|invoice|order):? ?$/i.test(before)) return false;
    return smallPrint || /^\W*$|page $/i.test(before) || /^\W*$|^ ?(of |\/)/.test(after);
  });
  const stepping = numbers.map(
    ({ 0: digits, index }) => `${text.slice(0, index)}<${Number(digits) - page}>${text.slice(index + digits.length)}`,
  );
  return [text, ...stepping];
}

/** The outermost lines of the top and of the bottom, each from the edge inwards. */
function edgesOf(page: number, { fragments, frame }: Layer, bodySize: number): EdgeLine[][] {
  const lines = byHeight(fragments);
  return [lines, lines.toReversed()].map((inwards, side) => {
    const edge: EdgeLine[] = [];
    for (const [index, line] of inwards.slice(0, Math.min(MAX_LINES, lines.length - 1)).entries()) {
      const [box, next] = [enclose(line), enclose(inwards[index + 1] ?? [])];
      const words = line.toSorted((a, b) => a.left - b.left).map((each) => each.text);
      const text = words.join(" ");
      const inMargin = side === 0 ? box.top < MARGIN * frame.height : box.bottom > (1 - MARGIN) * frame.height;
      // Printed web pages have their number wherever the text ends.
      const isPageNumber = index === 0 && PAGE_NUMBER.test(text);
      if (!inMargin && !(isPageNumber && side === 1)) break;
      const size = Math.max(...line.slice(0, 8).map((each) => each.size));
      if (size > LARGEST_SIZE * frame.height) break;
      const gap = Math.max(next.top - box.bottom, box.top - next.bottom);
      const setOff = isPageNumber || gap > 0.7 * size;
      const keys = size > 1.15 * bodySize ? [text] : repeatKeys(text, page, size < 0.8 * bodySize);
      // A row of many cells is a table's header, which each page needs.
      if (line.length > 3 && size >= 0.8 * bodySize && !keys[1]) break;
      const place = `${side} ${Math.round(size)} `;
      edge.push({
        page,
        fragments: line,
        setOff,
        isPageNumber: isPageNumber && inMargin && gap > 0.7 * size,
        keys: keys.map((key) => place + key),
      });
    }
    return edge;
  });
}

/** Finds running headers, footers and page numbers. A header of one section only is kept where it first stands. */
export function findRunningLines(pages: readonly PageText[], bodySize: number): Set<Fragment> {
  const edges = pages.flatMap(({ page, layers: [main] }) => (main ? edgesOf(page, main, bodySize) : []));
  const pagesByKey = new Map<string, number[]>();
  for (const { keys, page } of edges.flat()) for (const key of keys) addTo(pagesByKey, key, page);

  const runs = ({ keys, page, isPageNumber }: EdgeLine): boolean =>
    (isPageNumber && pages.length > 1) ||
    keys.some((key) => {
      const seenOn = pagesByKey.get(key) ?? [];
      if (seenOn.length >= Math.max(Math.min(3, Math.max(2, pages.length)), 0.4 * pages.length)) return true;
      return seenOn.length >= 4 && seenOn.some((other) => other < page && other >= page - 2);
    });

  const running = new Set<Fragment>();
  for (const edge of edges) {
    const firstOwn = edge.findIndex((line) => !runs(line));
    const repeated = firstOwn < 0 ? edge : edge.slice(0, firstOwn);
    for (const line of repeated.slice(0, repeated.findLastIndex((each) => each.setOff) + 1)) {
      for (const fragment of line.fragments) running.add(fragment);
    }
  }
  return running;
}

/** By page, the number in its header or footer, where that keeps step with a page nearby and is not its place in the file. */
export function printedNumbers(
  pages: readonly PageText[],
  running: ReadonlySet<Fragment>,
): Map<number | undefined, string> {
  const offsets = new Map(
    pages.map(({ page, layers: [main] }) => {
      const numbers = main?.fragments.filter((fragment) => running.has(fragment) && PAGE_NUMBER.test(fragment.text));
      return [page, numbers?.map(({ text }) => Number(/\d+/.exec(text)?.[0]) - page).filter(Number.isInteger) ?? []];
    }),
  );
  const printed = new Map<number | undefined, string>();
  for (const [page, own] of offsets) {
    const offset = own.find((each) => [-2, -1, 1, 2].some((away) => offsets.get(page + away)?.includes(each)));
    if (offset && !own.includes(0)) printed.set(page, String(page + offset));
  }
  return printed;
}
