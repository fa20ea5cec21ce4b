import type { Document } from "../../../../src-shared/document.ts";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import { megabytes, tooLarge } from "../problems.ts";
import type { Content, ReadOptions } from "../types.ts";
import { readCode } from "./code.ts";
import { asBuffer, decodeMarkup, decodeText, wideEncoding } from "./decode.ts";
import { readMarkdown } from "./markdown.ts";
import { readPlainText } from "./plain-text.ts";
import { type TextFormat, textFormat } from "./text-format.ts";

const START_BYTES = 8192;
/** A string holds little more. */
const LARGEST_TEXT_BYTES = 500 * 2 ** 20;

async function readAs(format: TextFormat, text: string, options: ReadOptions): Promise<Document> {
  switch (format) {
    case "markdown":
      return readMarkdown(text, options);
    case "code":
      return readCode(text, options);
    case "csv":
    case "maybe-csv": {
      const { isDelimited, readCsv } = await import("../sheets/csv.ts");
      return format === "csv" || isDelimited(text) ? readCsv(text, options) : readPlainText(text, options);
    }
    case "json":
      return (await import("./json.ts")).readJson(text, options) ?? readCode(text, options);
    case "html":
      return (await import("../markup/html.ts")).readHtml(text, options);
    case "xml":
      return (await import("../markup/xml.ts")).readXml(text, options);
    case "svg":
      return (await import("../markup/xml.ts")).readSvg(text, options);
    case "tmx":
      return (await import("../markup/translations.ts")).readTmx(text, options);
    case "xliff":
      return (await import("../markup/translations.ts")).readXliff(text, options);
    case "open-document":
      return (await import("../office/open-document.ts")).readFlatOpenDocument(text, options);
    case "excel-xml":
      return (await import("../sheets/xls.ts")).readXls(text, options);
    case "cloud-link":
      throw new FootnoteError(
        "placeholder",
        "This file only links to a document online. Download that as DOCX, XLSX or PDF.",
      );
    default:
      return readPlainText(text, options);
  }
}

/** Formats announce themselves in ASCII, so the format can be told before the code page is. */
async function decodeStart(bytes: Uint8Array): Promise<string> {
  const start = asBuffer(bytes).subarray(0, START_BYTES);
  return wideEncoding(start) ? (await decodeText(start)).text : start.toString();
}

/** Every format that is saved as characters. */
export async function readText({ bytes, name }: Content, options: ReadOptions): Promise<Document> {
  const head = await decodeStart(bytes);
  const format = textFormat(name, head);
  if (format === "eml" || format === "mbox") {
    const [{ readMessage }, { readMailbox }] = await Promise.all([
      import("../mail/mail.ts"),
      import("../mail/mailbox.ts"),
    ]);
    // Each part of a message names its own encoding.
    const source = wideEncoding(bytes) ? Buffer.from((await decodeText(bytes)).text) : asBuffer(bytes);
    return (format === "eml" ? readMessage : readMailbox)(source, options);
  }
  if (bytes.length > LARGEST_TEXT_BYTES) {
    throw tooLarge(
      `This file has ${megabytes(bytes.length)}, and the limit for text is ${megabytes(LARGEST_TEXT_BYTES)}.`,
    );
  }
  const isMarkup = format === "html" || head.trimStart().startsWith("<");
  const { text, warning } = await (isMarkup ? decodeMarkup(bytes) : decodeText(bytes));
  const document = await readAs(format, text, options);
  return warning ? { ...document, warnings: [warning, ...(document.warnings ?? [])] } : document;
}
