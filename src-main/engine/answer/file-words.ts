import { isRequestWord } from "../search/query.ts";
import { stem } from "../text/stems.ts";
import { terms } from "../text/terms.ts";

/** What English calls a file, whatever is in it. */
const ANY_FILE = new Set(terms("file document doc pdf pdfs text attachment upload library folder collection"));
const KINDS = new Set(
  terms(`paper article report book contract agreement policy note memo letter email presentation deck spreadsheet manual
  guide filing`),
);
const EXTENSIONS: Record<string, string> = {
  "pdf pdfs": "pdf",
  word: "docx doc",
  "spreadsheet excel": "xlsx xls xlsm xlsb numbers ods csv tsv",
  "presentation deck powerpoint": "pptx ppt key odp",
  markdown: "md markdown",
  "image picture": "png jpg jpeg tif tiff webp heic heif avif bmp gif",
};

export function meansAnyFile(term: string): boolean {
  return ANY_FILE.has(term);
}

/** Whether a term names a kind of file, and not a topic. */
export function meansFiles(term: string): boolean {
  return ANY_FILE.has(term) || KINDS.has(term);
}

/** The terms that say what a text is about. */
export function topicTerms(text: string): string[] {
  return terms(text).filter((term) => !isRequestWord(term) && !meansFiles(term));
}

/** The extensions of the "spreadsheets" or "PDFs" that a term stands for. */
export function extensionsFor(term: string): string[] | undefined {
  return Object.entries(EXTENSIONS)
    .find(([names]) => names.split(" ").map(stem).includes(term))?.[1]
    .split(" ");
}
