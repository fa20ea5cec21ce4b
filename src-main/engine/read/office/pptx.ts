import type { Document } from "../../../../src-shared/document.ts";
import { DocumentBuilder } from "../builder.ts";
import { type Element, elementsOf, find, findAll, readPart, textOf } from "../markup/tree.ts";
import type { SpanningCell } from "../sheets/spans.ts";
import { addTable } from "../sheets/tables.ts";
import type { ReadOptions } from "../types.ts";
import type { Zip } from "../zip.ts";
import { addGraphics, drawingParagraphs, paragraphText } from "./drawings.ts";
import { Relationships } from "./relationships.ts";

/** Placeholders that repeat on every slide. */
const FURNITURE = new Set(["sldNum", "dt", "ftr", "hdr", "sldImg"]);

const roleOf = (shape: Element): string => find(shape, "ph")?.attributes.type ?? "";
const isTitle = (shape: Element): boolean => roleOf(shape) === "title" || roleOf(shape) === "ctrTitle";

/** Shapes and tables, from inside groups too. A fallback repeats what stands beside it. */
function shapesOf(slide: Element): Element[] {
  return findAll(slide, ({ name }) => name === "sp" || name === "tbl" || name === "Fallback").filter(
    (shape) => shape.name !== "Fallback" && !FURNITURE.has(roleOf(shape)),
  );
}

function addShape(builder: DocumentBuilder, shape: Element): void {
  if (shape.name === "tbl") {
    const cellsOf = (row: Element): SpanningCell[] =>
      elementsOf(row, "tc")
        .filter(({ attributes: { hMerge, vMerge } }) => !/1|true/.test(`${hMerge} ${vMerge}`))
        .map((cell) => ({
          text: drawingParagraphs(cell).join(" "),
          columns: Number(cell.attributes.gridSpan),
          rows: Number(cell.attributes.rowSpan),
        }));
    addTable(builder, elementsOf(shape, "tr").map(cellsOf));
    return;
  }
  const bulletsByDefault = find(shape, "ph") !== undefined && roleOf(shape) !== "subTitle";
  for (const paragraph of findAll(shape, "p")) {
    const hasBullet = find(paragraph, "buChar") ?? find(paragraph, "buAutoNum") ?? bulletsByDefault;
    builder.add(hasBullet && !find(paragraph, "buNone") ? "item" : "paragraph", paragraphText(paragraph));
  }
}

async function addSlide(zip: Zip, part: string, builder: DocumentBuilder): Promise<void> {
  const shapes = shapesOf(await readPart(zip, part));
  const title = shapes.filter(isTitle).flatMap(drawingParagraphs).join(" ");
  builder.heading(1, title);
  if (builder.place.slide === 1) builder.title = title;
  for (const shape of shapes) if (!isTitle(shape)) addShape(builder, shape);
  const links = await Relationships.of(zip, part);
  await addGraphics(zip, links, builder);
  const notes = shapesOf(await readPart(zip, links.targets("notesSlide")[0]));
  for (const text of notes.flatMap(drawingParagraphs)) builder.add("note", text);
  for (const comment of findAll(await readPart(zip, links.targets("comments")[0]), "cm")) {
    builder.add("note", textOf(find(comment, "text")) || drawingParagraphs(comment).join(" "));
  }
}

export async function readPptx(zip: Zip, main: string, options: ReadOptions): Promise<Document> {
  const builder = new DocumentBuilder(options);
  const links = await Relationships.of(zip, main);
  for (const [index, entry] of elementsOf(find(await readPart(zip, main), "sldIdLst")).entries()) {
    const part = links.targetOf(entry);
    builder.place = { slide: index + 1 };
    if (part && zip.has(part)) await addSlide(zip, part, builder);
    else builder.warn(`Slide ${index + 1} is missing from the file.`);
    options.onProgress?.();
  }
  return builder.finish("pptx");
}
