import path from "node:path";
import querystring from "node:querystring";
import type { Document } from "../../../src-shared/document.ts";
import { FootnoteError, toFailure } from "../../../src-shared/errors.ts";
import { type Fetched, SAVE_IT } from "../network/fetch-page.ts";
import { readFile } from "../read/read-file.ts";
import { sum } from "../support/lists.ts";
import { withDraft } from "./draft.ts";

const EXTENSIONS: Record<string, string> = {
  "text/html": "html",
  "application/xhtml+xml": "html",
  "text/plain": "txt",
  "text/markdown": "md",
  "application/pdf": "pdf",
};
/** In characters: a page with less says only that it is loading, and one with a password box only how to log in. */
const [SHELL, LOGIN_FORM] = [200, 1000];
const LOGIN_PATH = /\/(?:log-?in|sign-?in|sso|authorize)\b/i;

export interface WebCopy {
  name: string;
  bytes: Buffer;
}

/** The copy has no header to name its encoding, so it gets one that names itself. */
function asUtf8({ contentType, bytes }: Fetched): Buffer {
  const charset = /charset="?([\w-]+)/i.exec(contentType)?.[1];
  try {
    return charset ? Buffer.from(`\ufeff${new TextDecoder(charset, { fatal: true }).decode(bytes)}`) : bytes;
  } catch {
    // The header is wrong, and the reader's guess is better.
    return bytes;
  }
}

/** Returns its title. Throws where it is not the page that a person sees at that address. */
async function checkPage({ host, pathname }: URL, bytes: Buffer, scratch: string): Promise<string> {
  const read = (draft: string): Promise<Document> => readFile(draft, { modelFolder: "" });
  const { title, blocks } = await withDraft(scratch, bytes, read, ".html").catch((error: unknown) =>
    toFailure(error).code === "empty" ? { title: "", blocks: [] } : Promise.reject(error),
  );
  const [length, markup] = [sum(blocks, ({ text }) => text.length), bytes.toString("latin1")];
  if (length < LOGIN_FORM && (/\stype=["']?password/i.test(markup) || LOGIN_PATH.test(pathname)))
    throw new FootnoteError("locked", `${host} shows a login in place of this page. ${SAVE_IT}`);
  if (length < SHELL && /<script[\s>]/i.test(markup))
    throw new FootnoteError("empty", `This page is empty without its scripts, which Footnote does not run. ${SAVE_IT}`);
  if (length === 0) throw new FootnoteError("empty", `This page has no text. ${SAVE_IT}`);
  return title;
}

export async function copyOf(fetched: Fetched, scratch: string): Promise<WebCopy> {
  const { url, contentType } = fetched;
  const type = contentType.split(";")[0]?.trim().toLowerCase() || "text/html";
  const extension =
    fetched.bytes.toString("latin1", 0, 5) === "%PDF-" ? "pdf" : Object.hasOwn(EXTENSIONS, type) && EXTENSIONS[type];
  if (!extension)
    throw new FootnoteError(
      "unsupported",
      "That address leads to no web page or PDF. Download the file, and add that.",
    );
  const bytes = extension === "pdf" ? fetched.bytes : asUtf8(fetched);
  const title = extension === "html" && (await checkPage(url, bytes, scratch));
  const stem = title || querystring.unescape(path.posix.parse(url.pathname).name) || url.hostname;
  return { name: `${stem.slice(0, 100).trim()}.${extension}`, bytes };
}
