import type { Specimen } from "../base/specimen.ts";
import { elementsOf, readPart } from "../base/tree.ts";
import type { Zip } from "../base/zip.ts";
import { Relationships } from "./relationships.ts";

const USUAL_MAIN_PARTS = ["word/document.xml", "xl/workbook.xml", "ppt/presentation.xml"];

export async function mainPartOf(zip: Zip): Promise<Specimen["office"]> {
  const declared = (await Relationships.of(zip, "")).targets("officeDocument");
  const part = [...declared, ...USUAL_MAIN_PARTS].find((each) => zip.has(each));
  if (!part) return undefined;
  if (part.endsWith(".bin")) return { part, root: "binary" };
  // Word's main part is its whole text, and is not parsed twice.
  if (part.startsWith("word/")) return { part, root: "document" };
  return { part, root: elementsOf(await readPart(zip, part))[0]?.name ?? "" };
}
