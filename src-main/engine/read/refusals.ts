import { FootnoteError } from "../../../src-shared/errors.ts";
import { RECORDING_EXTENSIONS } from "../../../src-shared/file-types.ts";
import { damaged, locked, unsupported } from "./base/problems.ts";
import type { FormatModule } from "./base/reader.ts";
import { type Specimen, streamOf } from "./base/specimen.ts";
import { nounFor, readerOf } from "./readers.ts";
import { RECORDING } from "./signs.ts";

const UNPACK = "Unpack it, and add the files inside.";
const CLOUD_LINKS = new Set(["gdoc", "gsheet", "gslides"]);

/** By the first bytes, written in hexadecimal. */
const REFUSED: readonly [signature: RegExp, kinds: string, remedy: string][] = [
  [/^(?:47494638|424d|38425053)/, "Pictures of this kind", "Save it as PNG or JPEG."],
  [
    RECORDING,
    "Recordings outside a library, or inside another file,",
    "Add the recording itself to a library, where it is transcribed.",
  ],
  [
    /^(?:52494646|000001b|3026b275|2321414d52|63616666|464f524d)/,
    "Sound and video files of this kind",
    "Save it as MP3, M4A or MP4.",
  ],
  [/^(?:1f8b|425a68|fd377a58|377abcaf|52617221|28b52ffd)/, "Archives other than ZIP", UNPACK],
  [/^(?:7f454c46|4d5a|c[ef]faedfe|cafebabe|0061736d)/, "Programs", "Add their source code or documentation instead."],
  [/^53514c69746520/, "Databases", "Export the tables as CSV."],
  [/^2142444e/, "Outlook data files", "Export the messages as MBOX, EML or MSG."],
];

/** Why no reader takes a file. */
export function refusalOf(file: Specimen): FootnoteError {
  const { name, extension, signature, bytes, zip, office } = file;
  const noun = nounFor(extension);
  if (streamOf(file, "EncryptedPackage")) return locked(noun ?? "file");
  if (name.startsWith("~$")) return unsupported("Office's lock files", "It goes away when the document is closed.");
  if (office) return unsupported("Office files of this kind", "Save it as PDF.");
  if (zip?.hasAny(/^index\.(?:xml|apxl)/))
    return unsupported("Pages, Numbers and Keynote files from before 2013", "Open it in that app, and save it again.");
  if (zip && !noun) return unsupported("Packages of this kind", "If it holds documents, name it .zip or unpack it.");
  const refused = REFUSED.find(([pattern]) => pattern.test(signature));
  if (refused) return unsupported(refused[1], refused[2]);
  if (bytes.toString("latin1", 257, 262) === "ustar") return unsupported("Archives other than ZIP", UNPACK);
  if (RECORDING_EXTENSIONS.includes(extension)) return damaged("recording");
  return noun
    ? damaged(noun)
    : unsupported("Files of this kind", "If it holds text, save it as PDF, DOCX or plain text.");
}

/** The module that reads a file. Throws where there is none. */
export function formatOf(file: Specimen): Promise<FormatModule> {
  if (file.start !== undefined && CLOUD_LINKS.has(file.extension))
    throw new FootnoteError(
      "placeholder",
      "This file only links to a document online. Download that as DOCX, XLSX or PDF.",
    );
  const reader = readerOf(file);
  if (!reader) throw refusalOf(file);
  return reader.load();
}

/** Parsers fail in their own words, which mean nothing to the person who owns the file. */
export function asProblem(error: unknown, extension: string): FootnoteError {
  return error instanceof FootnoteError ? error : damaged(nounFor(extension) ?? "file", error);
}
