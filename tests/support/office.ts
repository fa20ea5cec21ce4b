import { strToU8, zipSync } from "fflate";

const OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const NAMESPACES = {
  w: "http://schemas.openxmlformats.org/wordprocessingml/2006/main",
  wp: "http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing",
  wps: "http://schemas.microsoft.com/office/word/2010/wordprocessingShape",
  a: "http://schemas.openxmlformats.org/drawingml/2006/main",
  p: "http://schemas.openxmlformats.org/presentationml/2006/main",
  m: "http://schemas.openxmlformats.org/officeDocument/2006/math",
  mc: "http://schemas.openxmlformats.org/markup-compatibility/2006",
  v: "urn:schemas-microsoft-com:vml",
  r: OFFICE,
};
const PREFIXES = Object.entries(NAMESPACES)
  .map(([prefix, uri]) => `xmlns:${prefix}="${uri}"`)
  .join(" ");
const SHEET = `xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" xmlns:r="${OFFICE}"`;

const escaped = (text: string) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");

/** The same parts always give the same bytes. */
export function makeZip(parts: Record<string, string | Uint8Array>) {
  const entries = Object.entries(parts).map(([name, part]) => [name, typeof part === "string" ? strToU8(part) : part]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { level: 1, mtime: new Date(2020, 0) }));
}

/** Links get the ids r0, r1 and so on. */
function relationships(links: [type: string, target: string][]) {
  const items = links.map(([type, to], at) => `<Relationship Id="r${at}" Type="${OFFICE}/${type}" Target="${to}"/>`);
  return `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${items.join("")}</Relationships>`;
}

function officeFile(main: string, parts: Record<string, string>) {
  return makeZip({
    "[Content_Types].xml": `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"><Default Extension="xml" ContentType="application/xml"/></Types>`,
    "_rels/.rels": relationships([["officeDocument", main]]),
    ...parts,
  });
}

export const wordRun = (text: string) => `<w:r><w:t xml:space="preserve">${escaped(text)}</w:t></w:r>`;
export const wordParagraph = (text: string, properties = "") =>
  `<w:p><w:pPr>${properties}</w:pPr>${wordRun(text)}</w:p>`;

type WordBlock = string | { heading: string; level?: number } | { table: string[][] } | { xml: string };

function wordBlock(block: WordBlock) {
  if (typeof block === "string") return wordParagraph(block);
  if ("xml" in block) return block.xml;
  if ("heading" in block) return wordParagraph(block.heading, `<w:pStyle w:val="Heading${block.level ?? 1}"/>`);
  const rows = block.table.map((cells) => cells.map((cell) => `<w:tc>${wordParagraph(cell)}</w:tc>`).join(""));
  return `<w:tbl>${rows.map((row) => `<w:tr>${row}</w:tr>`).join("")}</w:tbl>`;
}

/**
 * `makeDocx([{ heading: "Lease" }, "The rent is due monthly.", { table: [["Year", "Rent"], ["2024", "900"]] }])`.
 * `parts` holds the inner XML of further parts, such as `footnotes` or `numbering`.
 */
export function makeDocx(blocks: WordBlock[], parts: Record<string, string> = {}) {
  const others = Object.entries(parts).map(([name, xml]) => [
    `word/${name}.xml`,
    `<w:${name} ${PREFIXES}>${xml}</w:${name}>`,
  ]);
  return officeFile("word/document.xml", {
    "word/document.xml": `<w:document ${PREFIXES}><w:body>${blocks.map(wordBlock).join("")}</w:body></w:document>`,
    "word/_rels/document.xml.rels": relationships(Object.keys(parts).map((name) => [name, `${name}.xml`])),
    ...Object.fromEntries(others),
  });
}

type Cell = string | number | null | { value: number; format: string };

/** `makeXlsx({ Budget: [["Item", "Cost"], ["Rent", 900]] })`. A sheet may also be given as the XML of its rows. */
export function makeXlsx(sheets: Record<string, Cell[][] | string>) {
  const strings = new Map<string, number>();
  const formats = new Map([["General", 0]]);
  const indexIn = (list: Map<string, number>, key: string) => list.get(key) ?? list.set(key, list.size).size - 1;
  const cellXml = (cell: Cell) => {
    if (cell === null) return "<c/>";
    if (typeof cell === "string") return `<c t="s"><v>${indexIn(strings, cell)}</v></c>`;
    return typeof cell === "number"
      ? `<c><v>${cell}</v></c>`
      : `<c s="${indexIn(formats, cell.format)}"><v>${cell.value}</v></c>`;
  };
  const rowXml = (cells: Cell[], at: number) => `<row r="${at + 1}">${cells.map(cellXml).join("")}</row>`;
  const parts = Object.values(sheets).map((rows, at) => [
    `xl/worksheets/sheet${at}.xml`,
    `<worksheet ${SHEET}><sheetData>${typeof rows === "string" ? rows : rows.map(rowXml).join("")}</sheetData></worksheet>`,
  ]);
  const list = Object.keys(sheets).map(
    (name, at) => `<sheet name="${escaped(name)}" sheetId="${at + 1}" r:id="r${at}"/>`,
  );
  const codes = [...formats.keys()].map((code, at) => `<numFmt numFmtId="${164 + at}" formatCode="${escaped(code)}"/>`);
  const styles = codes.map((_code, at) => `<xf numFmtId="${164 + at}"/>`);
  return officeFile("xl/workbook.xml", {
    "xl/workbook.xml": `<workbook ${SHEET}><sheets>${list.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relationships([
      ...parts.map(([name]): [string, string] => ["worksheet", `/${name}`]),
      ["sharedStrings", "sharedStrings.xml"],
      ["styles", "styles.xml"],
    ]),
    "xl/sharedStrings.xml": `<sst ${SHEET}>${[...strings.keys()].map((text) => `<si><t>${escaped(text)}</t></si>`).join("")}</sst>`,
    "xl/styles.xml": `<styleSheet ${SHEET}><numFmts>${codes.join("")}</numFmts><cellXfs>${styles.join("")}</cellXfs></styleSheet>`,
    ...Object.fromEntries(parts),
  });
}

/** `role` is the placeholder's type, such as `title`. */
export function slideShape(text: string, role?: string) {
  const placeholder = role ? `<p:nvSpPr><p:nvPr><p:ph type="${role}"/></p:nvPr></p:nvSpPr>` : "";
  return `<p:sp>${placeholder}<p:txBody><a:p><a:r><a:t>${escaped(text)}</a:t></a:r></a:p></p:txBody></p:sp>`;
}

/** The slides' files are numbered backwards, as they may be after slides were moved. */
export function makePptx(slides: { shapes: string; notes?: string }[]) {
  const tree = (shapes: string) => `<p:sld ${PREFIXES}><p:cSld><p:spTree>${shapes}</p:spTree></p:cSld></p:sld>`;
  const parts = slides.flatMap(({ shapes, notes = "" }, at) => [
    [`ppt/slides/slide${slides.length - at}.xml`, tree(shapes)],
    [`ppt/slides/_rels/slide${slides.length - at}.xml.rels`, relationships([["notesSlide", `../notes/${at}.xml`]])],
    [`ppt/notes/${at}.xml`, tree(slideShape(notes, "body") + slideShape(String(at + 1), "sldNum"))],
  ]);
  const list = slides.map((_slide, at) => `<p:sldId id="${256 + at}" r:id="r${at}"/>`);
  return officeFile("ppt/presentation.xml", {
    "ppt/presentation.xml": `<p:presentation ${PREFIXES}><p:sldIdLst>${list.join("")}</p:sldIdLst></p:presentation>`,
    "ppt/_rels/presentation.xml.rels": relationships(
      slides.map((_slide, at) => ["slide", `slides/slide${slides.length - at}.xml`]),
    ),
    ...Object.fromEntries(parts),
  });
}

export function makeOpenDocument(kind: "text" | "spreadsheet" | "presentation", body: string, manifest = "") {
  return makeZip({
    mimetype: `application/vnd.oasis.opendocument.${kind}`,
    "META-INF/manifest.xml": `<manifest:manifest>${manifest}</manifest:manifest>`,
    "content.xml": `<office:document-content><office:body><office:${kind}>${body}</office:${kind}></office:body></office:document-content>`,
  });
}
