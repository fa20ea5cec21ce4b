import type { Document } from "../../../src-shared/document.ts";
import { promisedBy } from "./detect.ts";
import { find, readPart } from "./markup/tree.ts";
import { Relationships } from "./office/relationships.ts";
import { damaged, unsupported } from "./problems.ts";
import type { Content, ReadOptions } from "./types.ts";
import { Zip } from "./zip.ts";

const USUAL_MAIN_PARTS = ["word/document.xml", "xl/workbook.xml", "ppt/presentation.xml"];

/** The parts of a zip tell which format it is. */
export async function readZipped({ bytes, name }: Content, options: ReadOptions): Promise<Document> {
  const zip = new Zip(bytes);
  if (zip.has("META-INF/container.xml")) return (await import("./markup/epub.ts")).readEpub(zip, options);
  if (zip.has("META-INF/manifest.xml") && (zip.has("content.xml") || zip.has("encrypted-package"))) {
    return (await import("./office/open-document.ts")).readOpenDocument(zip, options);
  }
  const declared = (await Relationships.of(zip, "")).targets("officeDocument");
  const main = [...declared, ...USUAL_MAIN_PARTS].find((part) => zip.has(part));
  if (main?.endsWith(".bin")) throw unsupported("Binary workbooks (XLSB)", "Save it as XLSX.");
  if (main?.startsWith("word/")) return (await import("./office/docx.ts")).readDocx(zip, main, options);
  const root = await readPart(zip, main);
  if (main && find(root, "workbook")) return (await import("./sheets/xlsx.ts")).readXlsx(zip, main, options);
  if (main && find(root, "presentation")) return (await import("./office/pptx.ts")).readPptx(zip, main, options);
  if (main && find(root, "body")) return (await import("./office/docx.ts")).readDocx(zip, main, options);
  if (zip.names().some((part) => part.endsWith(".iwa"))) {
    throw unsupported("Pages, Numbers and Keynote files", "Export it as PDF, DOCX, XLSX or PPTX.");
  }
  if (main) throw unsupported("Office files of this kind", "Save it as PDF.");
  const promised = promisedBy(name);
  if (promised && zip.has("[Content_Types].xml")) throw damaged(promised);
  throw unsupported("Archives", "Unpack it, and add the files inside.");
}
