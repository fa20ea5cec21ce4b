import { cutWhere } from "../../support/lists.ts";
import { enclose, type Fragment, type Layer, overlapAcross, overlapDown, type PageText, widthOf } from "./geometry.ts";
import { toLines } from "./lines.ts";
import { COULD_GO_ON, ENDS_SENTENCE } from "./scripts.ts";

/** A manuscript numbers every line, or every fifth or tenth. */
const STEPS = [1, 5, 10];
const [FEWEST_NUMBERS, FEWEST_LINES] = [3, 6];
/** Of the lines, those that must go on with a sentence from the full line above. A table's rows and a list's items don't. */
const RUNNING_ON = 0.2;

interface Margin {
  numbers: Fragment[];
  isBesideProse: boolean;
}

/** The columns of numbers that count lines, and stand clear of all the text beside them. */
function marginsOf({ fragments }: Layer): Margin[] {
  const figures = fragments.filter(({ text }) => /^\d{1,5}$/.test(text)).sort((a, b) => a.left - b.left);
  const runs = cutWhere(figures, (figure, previous) => overlapAcross(figure, previous) <= 0).flatMap((column) =>
    cutWhere(
      column.sort((a, b) => a.top - b.top),
      (figure, above) => !STEPS.includes(Number(figure.text) - Number(above.text)),
    ),
  );
  return runs.flatMap((numbers) => {
    const counted = Number(numbers.at(-1)?.text) - Number(numbers[0]?.text) + 1;
    if (numbers.length < FEWEST_NUMBERS) return [];
    const [box, own] = [enclose(numbers), new Set(numbers)];
    const beside = fragments.filter((fragment) => !own.has(fragment) && overlapDown(fragment, box) > 0);
    const [text, lines] = [enclose(beside), toLines(beside)];
    if (overlapAcross(text, box) > 0 || lines.length > counted + 1) return [];
    const runningOn = lines.filter((line, at) => {
      const above = lines[at - 1];
      const isFull = above?.cells.length === 1 && widthOf(above) > Math.max(0.8 * widthOf(text), 20 * above.size);
      return isFull && !ENDS_SENTENCE.test(above.text) && COULD_GO_ON.test(line.text);
    });
    const isBesideProse = lines.length >= FEWEST_LINES && runningOn.length >= RUNNING_ON * lines.length;
    return { numbers, isBesideProse };
  });
}

/** Takes out the line numbers of a manuscript or a pleading. Its prose shows where they stand on its other pages too. */
export function withoutLineNumbers(pages: readonly PageText[]): readonly PageText[] {
  const margins = pages.flatMap(({ layers: [main] }) => (main ? marginsOf(main) : []));
  const places = margins.filter(({ isBesideProse }) => isBesideProse).map(({ numbers }) => enclose(numbers));
  if (places.length === 0) return pages;
  const columns = margins.map(({ numbers }) => ({ numbers, box: enclose(numbers) }));
  const dropped = new Set(
    columns.flatMap(({ numbers, box }) => (places.some((place) => overlapAcross(place, box) > 0) ? numbers : [])),
  );
  return pages.map((page) => ({
    ...page,
    layers: page.layers.map((layer) => ({ ...layer, fragments: layer.fragments.filter((each) => !dropped.has(each)) })),
  }));
}
