import type { PDFPageProxy } from "pdfjs-dist/legacy/build/pdf.mjs";
import type { TextItem } from "pdfjs-dist/types/src/display/api.js";
import { addTo, sum } from "../../support/lists.ts";
import { filledInText } from "./form-fields.ts";
import { toLayer } from "./layout/fragments.ts";
import { type Box, type Layer, type Run, turnBox, turnedFrame } from "./layout/geometry.ts";
import { CJK } from "./layout/scripts.ts";
import { mendRightToLeft } from "./right-to-left.ts";

/** The parts of the font's size above and below the baseline. Fonts' own figures are too often wrong. */
const ASCENT = 0.82;
const DESCENT = 0.22;

/** A run on the page as it is shown, and how many quarter turns clockwise it is from upright. */
interface ShownRun {
  run: Run;
  turns: number;
}

function cleanText(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.trim();
  return (
    text
      // The boxes and bullets of Symbol and Wingdings come as private characters.
      .replace(/[\uf06f\uf0a8]/g, "☐")
      .replace(/[\uf078\uf0fd\uf0fe]/g, "☒")
      .replace(/^[\uf000-\uf0ff](?= |$)/, "•")
      .replace(/\u00ad$|[\u2010\u2011]/g, "-")
      .replace(/\s+/g, " ")
      .replace(/[\p{Cc}\p{Cs}\u00ad\u200b\ufeff]/gu, "")
      // Ligatures, and the forms that letters and punctuation take in vertical or joined writing.
      .replace(/[\u2f00-\u2fd5\ufb00-\ufdff\ufe10-\ufe4f\ufe70-\ufefc]/g, (form) => form.normalize("NFKC"))
      .trim()
  );
}

function show(item: TextItem, view: readonly number[]): ShownRun | undefined {
  const text = cleanText(item.str);
  if (!text) return undefined;
  const [a = 1, b = 0, c = 0, d = 1, e = 0, f = 0]: number[] = item.transform;
  const [va = 1, vb = 0, vc = 0, vd = 1, ve = 0, vf = 0] = view;
  const [x, y] = [va * e + vc * f + ve, vb * e + vd * f + vf];
  const unit = Math.hypot(va, vb);
  const size = Math.hypot(c, d) * unit;
  const vertical = item.dir === "ttb";
  const angle = Math.atan2(vb * a + vd * b, va * a + vc * b) + (vertical ? Math.PI / 2 : 0);
  const turns = (Math.round(angle / (Math.PI / 2)) + 4) % 4;
  const length = (vertical ? item.height : item.width) * unit;
  if (!(size > 0) || !Number.isFinite(x + y + size + length)) return undefined;
  const [above, below] = vertical ? [size / 2, size / 2] : [ASCENT * size, DESCENT * size];
  const { left, top, right, bottom } = turnBox({ left: 0, top: -above, right: length, bottom: below }, turns, 0, 0);
  const run = { text, left: x + left, top: y + top, right: x + right, bottom: y + bottom, size, face: item.fontName };
  return { run, turns };
}

/** Vertical Japanese and Chinese are often drawn as upright characters, each placed under the last. */
function findStackedCharacters(shown: readonly ShownRun[]): void {
  const isSingle = ({ run }: ShownRun): boolean => run.text.length <= 2;
  const stacked = new Set<ShownRun>();
  for (const [index, each] of shown.entries()) {
    const above = shown[index - 1];
    if (!above || !isSingle(each) || !isSingle(above) || !CJK.test(each.run.text)) continue;
    const drop = (each.run.top - above.run.top) / each.run.size;
    if (Math.abs(each.run.left - above.run.left) < 0.2 * each.run.size && drop > 0.7 && drop < 1.4) {
      stacked.add(above).add(each);
    }
  }
  const mostlyStacked = stacked.size > shown.length / 2;
  for (const each of shown) {
    if (each.turns === 0 && (stacked.has(each) || (mostlyStacked && isSingle(each)))) each.turns = 1;
  }
}

/** A font that does not say which letters its glyphs are gives control codes and private characters. */
function isGibberish(items: readonly TextItem[]): boolean {
  const text = items.map((item) => item.str).join("");
  return (text.match(/[\p{Cc}\p{Co}\ufffd]/gu)?.length ?? 0) > Math.max(10, 0.25 * text.length);
}

/** The text that a page holds, with what has been typed into its form. The layer with the most text comes first. */
export async function readPageText(page: PDFPageProxy): Promise<Layer[]> {
  const [content, filledIn] = await Promise.all([page.getTextContent(), filledInText(page)]);
  const drawn = content.items.filter((item) => "str" in item);
  const items = isGibberish(drawn) ? [] : await mendRightToLeft(page, drawn);
  const { transform, width, height } = page.getViewport({ scale: 1 });
  const shown = [...items, ...filledIn].flatMap((item) => show(item, transform) ?? []);
  findStackedCharacters(shown);

  const runsByTurns = new Map<number, Run[]>();
  for (const { run, turns } of shown) {
    const upright: Box = turnBox(run, (4 - turns) % 4, width, height);
    addTo(runsByTurns, turns, Object.assign(run, upright));
  }
  return [...runsByTurns]
    .map(([turns, runs]) => toLayer(runs, turnedFrame(turns, width, height)))
    .sort((a, b) => characterCount([b]) - characterCount([a]));
}

export function characterCount(layers: readonly Layer[]): number {
  return sum(layers, ({ fragments }) => sum(fragments, ({ text }) => text.length));
}
