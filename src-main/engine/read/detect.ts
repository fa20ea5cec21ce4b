import path from "node:path";
import { damaged, unsupported } from "./problems.ts";
import { asBuffer, looksLikeText } from "./text/decode.ts";
import type { Content } from "./types.ts";

/** All that `detectFormat` looks at. */
export const HEAD_BYTES = 64 * 1024;

/** `zip` and `compound` are containers, whose parts tell the format. `text` covers all that is saved as characters. */
export type Family = "pdf" | "image" | "zip" | "compound" | "rtf" | "text";

const SAVE_AS = "If it holds text, save it as PDF, DOCX or plain text.";
const TRANSCRIBE = "Add a transcript or subtitles as a text file.";
const UNPACK = "Unpack it, and add the files inside.";

/** Signatures are matched against the first bytes, written in hexadecimal. */
const SIGNATURES: readonly [RegExp, Family][] = [
  [/^(?:89504e47|ffd8ff|49492a00|4d4d002a)/, "image"],
  [/^504b(?:0304|0506|0708)/, "zip"],
  [/^d0cf11e0a1b11ae1/, "compound"],
];

const REFUSED: readonly [signature: RegExp, kinds: string, remedy: string][] = [
  [
    /^(?:47494638|424d|38425053|52494646.{8}57454250|.{8}66747970(?:6865|6d69|6176))/,
    "Pictures of this kind",
    "Save it as PNG, JPEG or TIFF.",
  ],
  [
    /^(?:.{8}(?:66747970|6d6f6f76)|1a45dfa3|52494646|4f676753|664c6143|494433|fff[23b]|000001b|3026b275)/,
    "Sound and video files",
    TRANSCRIBE,
  ],
  [/^(?:1f8b|425a68|fd377a58|377abcaf|52617221|28b52ffd)/, "Archives", UNPACK],
  [/^(?:7f454c46|4d5a|c[ef]faedfe|cafebabe|0061736d)/, "Programs", "Add their source code or documentation instead."],
  [/^53514c69746520/, "Databases", "Export the tables as CSV."],
  [/^2142444e/, "Outlook data files", "Export the messages as MBOX or EML."],
];

const DOCUMENT_NAMES: Readonly<Record<string, string>> = {
  ...{ pdf: "PDF", epub: "book", png: "picture", jpg: "picture", jpeg: "picture", tif: "picture", tiff: "picture" },
  ...{ docx: "document", doc: "document", odt: "document", rtf: "document", pptx: "presentation", odp: "presentation" },
  ...{
    xlsx: "spreadsheet",
    xls: "spreadsheet",
    ods: "spreadsheet",
    txt: "text file",
    md: "text file",
    csv: "text file",
  },
};

export function extensionOf(name: string): string {
  return path.extname(name).slice(1).toLowerCase();
}

/** What the name says that the file is, if that is something that could be read. */
export function promisedBy(name: string): string | undefined {
  const extension = extensionOf(name);
  return Object.hasOwn(DOCUMENT_NAMES, extension) ? DOCUMENT_NAMES[extension] : undefined;
}

/** Decides by content. Throws for a file that no reader takes, which its first `HEAD_BYTES` are enough to tell. */
export function detectFormat({ bytes, name }: Content): Family {
  const buffer = asBuffer(bytes);
  const signature = buffer.toString("hex", 0, 16);
  const family = SIGNATURES.find(([pattern]) => pattern.test(signature))?.[1];
  if (family) return family;
  const start = buffer.toString("latin1", 0, 1024);
  if (/^(?:\xef\xbb\xbf)?\s*\{\\rtf/.test(start)) return "rtf";
  const isText = looksLikeText(bytes);
  // Viewers accept a PDF with something before its header, but a text may well mention that header.
  const header = start.search(/%PDF-\d/);
  if (header === 0 || (header > 0 && (extensionOf(name) === "pdf" || /\d 0 obj/.test(start)))) return "pdf";
  if (isText) return "text";
  if (name.startsWith("~$")) throw unsupported("Office's lock files", "It goes away when the document is closed.");
  const refused = REFUSED.find(([pattern]) => pattern.test(signature));
  if (refused) throw unsupported(refused[1], refused[2]);
  if (buffer.toString("latin1", 257, 262) === "ustar") throw unsupported("Archives", UNPACK);
  const promised = promisedBy(name);
  throw promised ? damaged(promised) : unsupported("Files of this kind", SAVE_AS);
}
