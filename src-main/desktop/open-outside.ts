import { shell } from "electron";
import type { Client } from "../../src-shared/contract/index.ts";
import { FootnoteError } from "../../src-shared/errors.ts";
import { locate } from "../engine/read/locate.ts";
import { extensionOf } from "../engine/support/extension.ts";

/** Systems show these and do not run them. A library also holds scripts, and opening one of those could start it. */
const DOCUMENT_EXTENSIONS = new Set(
  `pdf doc docx odt rtf txt md markdown log csv tsv xls xlsx ods pptx odp html htm epub eml mbox json tmx xlf xliff
   png jpg jpeg tif tiff heic heif webp avif msg ppt xlsb pages numbers key srt vtt ics vcf`.split(/\s+/),
);

/** Hands a file to the system, if it is one of the library's own. */
export async function openFile(
  client: Client,
  library: string | undefined,
  file: string,
  how: "open" | "reveal",
): Promise<void> {
  const { files } = await client.call("files.list", { library, match: file.slice(-500), limit: 1000 });
  if (!files.some((known) => known.path === file)) {
    throw new FootnoteError(
      "not-found",
      "That file is not in this library any more. Add it again to open it from here.",
    );
  }
  const { path: onDisk, member } = locate(file);
  if (how === "reveal" || member !== undefined || !DOCUMENT_EXTENSIONS.has(extensionOf(file))) {
    return shell.showItemInFolder(onDisk);
  }
  const fault = await shell.openPath(file);
  if (fault)
    throw new FootnoteError("unreadable", `${fault}. Check that the file is there and that an app can open it.`);
}

/** The one address that Footnote ever gives to a browser: its own, on this machine. */
export async function openApiReference(client: Client): Promise<void> {
  const { url } = await client.call("connections", {});
  if (!url) throw new FootnoteError("not-found", "The local API is off. Switch it on in Settings first.");
  await shell.openExternal(new URL("/docs", url).href);
}
