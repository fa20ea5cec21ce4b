import type { Document } from "../../../../src-shared/document.ts";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import type { Content, ReadOptions } from "../types.ts";
import { readCode } from "./code.ts";
import { asBuffer, decodeMarkup, decodeText, wideEncoding } from "./decode.ts";
import { readMarkdown } from "./markdown.ts";
import { readPlainText } from "./plain-text.ts";
import { type TextFormat, textFormat } from "./text-format.ts";

const START_BYTES = 8192;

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

/** Every format that is saved as characters. */
export async function readText({ bytes, name }: Content, options: ReadOptions): Promise<Document> {
  // Formats announce themselves in ASCII, so the format can be told before the encoding is.
  const wide = wideEncoding(bytes) ? await decodeText(bytes) : undefined;
  const start = wide?.text ?? asBuffer(bytes).toString("utf8", 0, START_BYTES);
  const format = textFormat(name, start);
  if (format === "eml" || format === "mbox") {
    const { readMailbox, readMessage } = await import("../mail/mail.ts");
    // Each part of a message names its own encoding.
    return (format === "eml" ? readMessage : readMailbox)(wide ? Buffer.from(wide.text) : asBuffer(bytes), options);
  }
  const isMarkup = format === "html" || start.trimStart().startsWith("<");
  const { text, warning } = wide ?? (await (isMarkup ? decodeMarkup(bytes) : decodeText(bytes)));
  const document = await readAs(format, text, options);
  return warning ? { ...document, warnings: [warning, ...(document.warnings ?? [])] } : document;
}
