import type { DocumentBuilder } from "../builder.ts";
import { type Element, elementsOf, find, findAll, readPart, textOf } from "../markup/tree.ts";
import { addTable } from "../sheets/tables.ts";
import type { Zip } from "../zip.ts";
import type { Relationships } from "./relationships.ts";

/** The text of a paragraph, in DrawingML or WordprocessingML: only `t` elements hold what is shown. */
export function paragraphText(paragraph: Element): string {
  const pieces = findAll(paragraph, ({ name }) => ["t", "br", "tab", "p", "Fallback"].includes(name));
  const shown = (piece: Element): string => (piece.name === "p" ? ` ${paragraphText(piece)} ` : " ");
  return pieces.map((piece) => (piece.name === "t" ? textOf(piece) : shown(piece))).join("");
}

export function drawingParagraphs(drawing: Element | undefined): string[] {
  return findAll(drawing, ({ name }) => name === "p" || name === "Fallback")
    .filter(({ name }) => name === "p")
    .map(paragraphText);
}

/** The values that a chart has cached, by their position. */
function pointsOf(series: Element, name: string): Map<string | undefined, string> {
  const points = findAll(elementsOf(series, name)[0], "pt");
  return new Map(points.map((point) => [point.attributes.idx, textOf(find(point, "v"))]));
}

/** A chart reads as its titles and a table, with a row for each category. */
function addChart(builder: DocumentBuilder, chart: Element): void {
  for (const title of findAll(chart, "title")) builder.add("paragraph", drawingParagraphs(title).join(" "));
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
    for (const text of drawingParagraphs(await readPart(zip, part))) builder.add("item", text);
  }
  for (const part of links.targets("chart")) addChart(builder, await readPart(zip, part));
}
