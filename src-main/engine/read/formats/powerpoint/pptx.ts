import type { Document } from "../../../../../src-shared/document.ts";
import { DocumentBuilder } from "../../base/builder.ts";
import { Pictures } from "../../base/pictures.ts";
import type { With } from "../../base/specimen.ts";
import { addTable } from "../../base/tables/add-table.ts";
import type { SpanningCell } from "../../base/tables/spans.ts";
import { attribute, type Element, elementsOf, find, findAll, readPart, textOf } from "../../base/tree.ts";
import type { ReadContext } from "../../base/types.ts";
import type { Zip } from "../../base/zip.ts";
import { addGraphics, drawingParagraphs, paragraphText } from "../../office/drawings.ts";
import { Relationships } from "../../office/relationships.ts";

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
          text: drawingParagraphs(cell, builder).join(" "),
          columns: Number(cell.attributes.gridSpan),
          rows: Number(cell.attributes.rowSpan),
        }));
    addTable(builder, elementsOf(shape, "tr").map(cellsOf));
    return;
  }
  const bulletsByDefault = find(shape, "ph") !== undefined && roleOf(shape) !== "subTitle";
  for (const paragraph of findAll(shape, "p")) {
    const hasBullet = find(paragraph, "buChar") ?? find(paragraph, "buAutoNum") ?? bulletsByDefault;
    builder.add(hasBullet && !find(paragraph, "buNone") ? "item" : "paragraph", paragraphText(paragraph, builder));
  }
}

async function addSlide(zip: Zip, part: string, builder: DocumentBuilder, pictures: Pictures): Promise<void> {
  const slide = await readPart(zip, part);
  const shapes = shapesOf(slide);
  const title = shapes
    .filter(isTitle)
    .flatMap((shape) => drawingParagraphs(shape, builder))
    .join(" ");
  builder.heading(1, title);
  if (builder.place.slide === 1) builder.title = title;
  for (const shape of shapes) if (!isTitle(shape)) addShape(builder, shape);
  const links = await Relationships.of(zip, part);
  await addGraphics(zip, links, builder);
  for (const picture of findAll(slide, "pic"))
    await pictures.add(links.target(attribute(find(picture, "blip"), "embed")));
  const notes = shapesOf(await readPart(zip, links.targets("notesSlide")[0]));
  for (const text of notes.flatMap((shape) => drawingParagraphs(shape, builder))) builder.add("note", text);
  for (const comment of findAll(await readPart(zip, links.targets("comments")[0]), "cm")) {
    builder.add("note", textOf(find(comment, "text")) || drawingParagraphs(comment, builder).join(" "));
  }
}

export async function read(
  { zip, office: { part: main } }: With<"zip" | "office">,
  context: ReadContext,
): Promise<Document> {
  const builder = new DocumentBuilder(context);
  const pictures = new Pictures(zip, builder, context);
  const links = await Relationships.of(zip, main);
  for (const [index, entry] of elementsOf(find(await readPart(zip, main), "sldIdLst")).entries()) {
    const part = links.targetOf(entry);
    builder.place = { slide: index + 1 };
    if (part && zip.has(part)) await addSlide(zip, part, builder, pictures);
    else builder.warn(`Slide ${index + 1} is missing from the file.`);
    context.onProgress?.();
  }
  return builder.finish("pptx");
}
