import type { Reader } from "./base/reader.ts";
import { type Specimen, streamOf } from "./base/specimen.ts";
import { isMailbox, isMessage, isPdf, isSubtitles, isWhatsApp, opensLikeTable } from "./signs.ts";

type Sign = Reader["recognises"];

const CODE = `asm bash bat c cc cfg cjs clj cmake cmd conf cpp cs css cxx dart diff dockerfile el erl ex exs f90 fs go gradle
  graphql groovy h hpp hs ini java jl js jsx kt kts less lisp log lua m makefile mjs mk ml mm nim patch php pl pm
  properties proto ps1 py r rb rs sass scala scss sh sol sql svelte swift tf toml ts tsx v vb vue yaml yml zig zsh`;
const MARKDOWN = "md markdown mdown mkd mdx rmd qmd";
const PICTURE =
  /^(?:89504e47|ffd8ff|49492a00|4d4d002a|52494646.{8}57454250|.{8}66747970(?:686569|686576|6d6966|617669))/;

const any =
  (...signs: Sign[]): Sign =>
  (file) =>
    signs.some((sign) => sign(file));
const opens =
  (pattern: RegExp): Sign =>
  ({ start }) =>
    start !== undefined && pattern.test(start);
const rooted =
  (...names: string[]): Sign =>
  ({ root }) =>
    root && names.includes(root);
const office =
  (root: string): Sign =>
  (file) =>
    file.office?.root === root;
const stream =
  (...names: string[]): Sign =>
  (file) =>
    names.some((name) => streamOf(file, name));

/** Text by its extension, or its whole name where it has none. */
function named(list: string): Sign {
  const extensions = new Set(list.split(/\s+/));
  return ({ start, extension, name }) => start !== undefined && extensions.has(extension || name.toLowerCase());
}

const [isMarkdown, isNamedHtml, isNamedXml] = [named(MARKDOWN), named("html htm xhtml shtml"), named("xml")];
const isHtml: Sign = (file) =>
  rooted("html", "head", "body")(file) ||
  (isNamedHtml(file) && file.start?.includes("<")) ||
  (/^(?:table|div|p|h[1-6]|meta|style|title)$/.test(file.root ?? "") && !isMarkdown(file) && !isXml(file));
const isXml: Sign = (file) => file.root !== undefined && (file.start?.startsWith("<?xml") || isNamedXml(file));
const isChatExport: Sign = ({ start = "" }) =>
  /^[[{]/.test(start) && (/"chat_messages":\s*\[/.test(start) || /"create_time":.*"mapping":\s*\{/s.test(start));
/** Programs and other apps' documents are zips too, and have extensions of their own. */
const isArchive: Sign = ({ zip, extension }) =>
  zip &&
  !zip.has("[Content_Types].xml") &&
  (extension === "" || nounFor(extension)) &&
  !zip.hasAny(/^index\.(?:xml|apxl)/);

/**
 * Every format. The first that recognises a file reads it, so content comes before names, except that code may hold
 * anything. To add one, give it a folder in `formats/` and a line here.
 */
// biome-ignore format: a line for each reader
export const READERS: readonly Reader[] = [
  { formats: "image", version: 6, names: ["picture", "png jpg jpeg tif tiff heic heif avif webp"], recognises: (file) => PICTURE.test(file.signature), load: () => import("./formats/image/image.ts") },
  { formats: "rtf", version: 6, names: ["document", "rtf"], recognises: ({ bytes }) => /^(?:\xef\xbb\xbf)?\s*\{\\rtf/.test(bytes.toString("latin1", 0, 1024)), load: () => import("./formats/rtf/rtf.ts") },
  { formats: "pdf portfolio", version: 7, embeds: true, names: ["PDF", "pdf"], recognises: isPdf, load: () => import("./formats/pdf/pdf.ts") },
  { formats: "epub", version: 6, names: ["book", "epub"], recognises: ({ zip }) => zip?.has("META-INF/container.xml"), load: () => import("./formats/epub/epub.ts") },
  { formats: "odt ods odp", version: 6, embeds: true, names: ["document", "odt ods odp"], recognises: ({ zip }) => zip?.has("META-INF/manifest.xml") && zip.hasAny(/^(?:content\.xml|encrypted-package)$/), load: () => import("./formats/open-document/open-document.ts") },
  { formats: "docx", version: 6, embeds: true, names: ["document", "docx"], recognises: office("document"), load: () => import("./formats/word/docx.ts") },
  { formats: "xlsx", version: 6, names: ["spreadsheet", "xlsx"], recognises: office("workbook"), load: () => import("./formats/excel/xlsx.ts") },
  { formats: "pptx", version: 6, embeds: true, names: ["presentation", "pptx"], recognises: office("presentation"), load: () => import("./formats/powerpoint/pptx.ts") },
  { formats: "xls xlsb", version: 6, names: ["spreadsheet", "xls xlsb"], recognises: any(office("binary"), stream("Workbook", "Book")), load: () => import("./formats/excel/xls.ts") },
  { formats: "pages numbers keynote", version: 6, names: ["document", "pages numbers"], recognises: ({ zip }) => zip?.hasAny(/^(?:[^/]+\/)?(?:index\/document\.iwa|\.iwph)$|^(?:[^/]+\.(?:pages|numbers|key)\/)index\.zip$/), load: () => import("./formats/iwork/iwork.ts") },
  { formats: "zip", version: 3, names: ["archive", "zip"], recognises: isArchive, load: () => import("./formats/archive/archive.ts") },
  { formats: "doc", version: 6, names: ["document", "doc"], recognises: stream("WordDocument"), load: () => import("./formats/word/doc.ts") },
  { formats: "ppt", version: 3, names: ["presentation", "ppt"], recognises: stream("PowerPoint Document"), load: () => import("./formats/powerpoint/ppt.ts") },
  { formats: "msg", version: 4, embeds: true, names: ["message", "msg"], recognises: stream("__properties_version1.0"), load: () => import("./formats/mail/outlook.ts") },
  { formats: "code", version: 3, recognises: named(CODE), load: () => import("./formats/text/code.ts") },
  { formats: "tmx xliff", version: 3, recognises: rooted("tmx", "xliff"), load: () => import("./formats/xml/translations.ts") },
  { formats: "odt ods odp", version: 6, recognises: rooted("office:document"), load: () => import("./formats/open-document/open-document.ts") },
  { formats: "xls", version: 6, recognises: rooted("workbook", "ss:workbook"), load: () => import("./formats/excel/xls.ts") },
  { formats: "mbox", version: 4, embeds: true, recognises: isMailbox, load: () => import("./formats/mail/mailbox.ts") },
  { formats: "eml", version: 4, embeds: true, recognises: isMessage, load: () => import("./formats/mail/mail.ts") },
  { formats: "html", version: 6, recognises: (file) => file.root !== "svg" && isHtml(file), load: () => import("./formats/html/html.ts") },
  { formats: "xml svg", version: 3, recognises: any(rooted("svg"), isXml), load: () => import("./formats/xml/xml.ts") },
  { formats: "subtitles", version: 4, recognises: isSubtitles, load: () => import("./formats/subtitles/subtitles.ts") },
  { formats: "ics", version: 4, recognises: opens(/^BEGIN:VCALENDAR\s/i), load: () => import("./formats/cards/calendar.ts") },
  { formats: "vcf", version: 4, recognises: opens(/^BEGIN:VCARD\s/i), load: () => import("./formats/cards/contacts.ts") },
  { formats: "chat", version: 3, recognises: isWhatsApp, load: () => import("./formats/chats/whatsapp.ts") },
  { formats: "chat", version: 7, recognises: isChatExport, load: () => import("./formats/chats/assistants.ts") },
  { formats: "eml", version: 4, embeds: true, recognises: named("eml emlx mht mhtml"), load: () => import("./formats/mail/mail.ts") },
  { formats: "markdown", version: 7, names: ["text file", "md"], recognises: isMarkdown, load: () => import("./formats/text/markdown.ts") },
  { formats: "latex", version: 6, recognises: named("tex ltx latex"), load: () => import("./formats/text/latex.ts") },
  { formats: "csv", version: 6, names: ["text file", "csv"], recognises: named("csv tsv tab psv"), load: () => import("./formats/csv/csv.ts") },
  { formats: "json", version: 7, recognises: any(named("json jsonl ndjson jsonc geojson ipynb"), opens(/^(?:\{\s*"|\[\s*[{["])/)), load: () => import("./formats/json/json.ts") },
  { formats: "code", version: 3, recognises: opens(/^#!/), load: () => import("./formats/text/code.ts") },
  { formats: "csv", version: 6, recognises: any(named("xls xlsx"), opensLikeTable), load: () => import("./formats/csv/table-or-text.ts") },
  { formats: "text", version: 6, names: ["text file", "txt"], recognises: opens(/^/), load: () => import("./formats/text/plain-text.ts") },
];

export function readerOf(file: Specimen): Reader | undefined {
  return READERS.find(({ recognises }) => recognises(file));
}

/** What an extension says that a file is, if that is something that could be read. */
export function nounFor(extension: string): string | undefined {
  return READERS.find(({ names }) => names?.[1].split(" ").includes(extension))?.names?.[0];
}
