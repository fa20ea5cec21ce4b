import type { DocumentBuilder } from "../base/builder.ts";
import { inUnicode } from "../base/symbol-fonts.ts";
import { addTable } from "../base/tables/add-table.ts";
import { type Element, elementsOf, find, findAll, readPart, textOf } from "../base/tree.ts";
import type { Zip } from "../base/zip.ts";
import { linear } from "./equations.ts";
import type { Relationships } from "./relationships.ts";

const PIECES = new Set(["r", "t", "br", "tab", "p", "oMath", "Fallback"]);

/** The text of a paragraph, in DrawingML or WordprocessingML: only `t` elements and equations hold what is shown. */
export function paragraphText(paragraph: Element, builder: DocumentBuilder): string {
  const shown = (piece: Element): string => {
    if (piece.name === "t") return textOf(piece);
    if (piece.name === "oMath") return linear(piece);
    if (piece.name !== "r") return piece.name === "p" ? ` ${paragraphText(piece, builder)} ` : " ";
    const [properties] = elementsOf(piece, "rPr");
    const { strike = "", baseline } = properties?.attributes ?? {};
    const fontFor = (script: string): string | undefined => find(properties, script)?.attributes.typeface;
    const style = { isStruck: /^(?:sng|dbl)/.test(strike), isRaised: Number.parseFloat(baseline ?? "") > 0 };
    const text = paragraphText(piece, builder).replace(/[\uf020-\uf0ff]+/g, (signs) =>
      inUnicode(signs, fontFor("sym")),
    );
    return builder.styled(text, { ...style, font: fontFor("latin") });
  };
  return findAll(paragraph, ({ name }) => PIECES.has(name))
    .map(shown)
    .join("");
}

export function drawingParagraphs(drawing: Element | undefined, builder: DocumentBuilder): string[] {
  return findAll(drawing, ({ name }) => name === "p" || name === "Fallback")
    .filter(({ name }) => name === "p")
    .map((paragraph) => paragraphText(paragraph, builder));
}

/** The values that a chart has cached, by their position. */
function pointsOf(series: Element, name: string): Map<string | undefined, string> {
  const points = findAll(elementsOf(series, name)[0], "pt");
  return new Map(points.map((point) => [point.attributes.idx, textOf(find(point, "v"))]));
}

/** A chart reads as its titles and a table, with a row for each category. */
function addChart(builder: DocumentBuilder, chart: Element): void {
  for (const title of findAll(chart, "title")) builder.add("paragraph", drawingParagraphs(title, builder).join(" "));
  const series = findAll(chart, "ser");
  if (!series[0]) return;
  const values = series.map((each) => pointsOf(each, "val"));
  const rounded = (value = ""): string => (Number(value) ? String(Number(Number(value).toPrecision(12))) : value);
  addTable(builder, [
    ["", ...series.map((each) => textOf(find(elementsOf(each, "tx")[0], "v")))],
    ...[...pointsOf(series[0], "cat")].map(([at, category]) => [category, ...values.map((of) => rounded(of.get(at)))]),
  ]);
}

/** SmartArt and charts keep their text in parts of their own. */
export async function addGraphics(zip: Zip, links: Relationships, builder: DocumentBuilder): Promise<void> {
  for (const part of links.targets("diagramData")) {
    for (const text of drawingParagraphs(await readPart(zip, part), builder)) builder.add("item", text);
  }
  for (const part of links.targets("chart")) addChart(builder, await readPart(zip, part));
}
