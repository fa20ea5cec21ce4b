import { LANGUAGES, lazily } from "../../../text/facts/languages.ts";
import { isTimeUnit } from "../../../text/facts/units.ts";
import type { Case } from "./case.ts";
import type { Derivation } from "./derive.ts";
import { areOneKind, type Figure } from "./figure.ts";
import { operandsFor } from "./operands.ts";
import { asWritten } from "./show.ts";

const MOST_COUNTED = 12;
/** What follows a colon, a dash or a bracket. */
const LIST = /^[^:(–—]*[:(–—]([^:()–—]+)/;

/** "And" and "or", in each language. */
const lastLink = lazily(() => {
  const links = LANGUAGES.flatMap((language) =>
    (["conjunction", "disjunction"] as const).map((type) =>
      new Intl.ListFormat(language, { type }).format(["1", "2"]).slice(1, -1),
    ),
  );
  return new RegExp([...new Set(links)].join("|"));
});

function isSmallCount({ value, scale, unit }: Figure): boolean {
  return Number.isInteger(value) && value > 1 && value <= MOST_COUNTED && !scale && (!unit || isTimeUnit(unit));
}

/** "Three groups: a, b and c". The last comma may stand before the "and", and an item may hold an "and" of its own. */
export function countsItsList(figure: Figure, text: string): boolean {
  const list = isSmallCount(figure) ? LIST.exec(text.slice(figure.end))?.[1] : undefined;
  if (!list) return false;
  const parts = list.split(list.includes(";") ? "; " : ", ");
  return parts.length + Number(lastLink().test(parts.at(-1) ?? "")) === figure.value;
}

/** "The deposit is three months' rent": one amount that a claim speaks of is just so many times another. */
export function multipleFor(figure: Figure, { topic, nearby, index, settled }: Case): Derivation | undefined {
  if (!isSmallCount(figure) || !figure.unit) return undefined;
  const amounts = [...settled, ...operandsFor(topic, nearby, index)].filter(({ unit }) => unit === "money");
  const parts = amounts.filter(({ per }) => (per ?? figure.unit) === figure.unit);
  for (const whole of amounts.filter(({ per }) => !per)) {
    const part = parts.find(
      (each) =>
        areOneKind(each, whole) &&
        each.scale === whole.scale &&
        Math.abs(whole.value / each.value - figure.value) < 1e-9,
    );
    const shown = part && `${asWritten(whole)} ÷ ${asWritten(part)}`;
    if (shown) return { value: figure.value, shown, operation: "ratio", operands: [whole, part], fit: 0 };
  }
  return undefined;
}
