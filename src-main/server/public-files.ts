import fs from "node:fs/promises";
import path from "node:path";
import { FootnoteError } from "../../src-shared/errors.ts";

const HTML = "text/html; charset=utf-8";
const CSS = "text/css; charset=utf-8";
const MEDIA_TYPES: Record<string, string> = {
  ".html": HTML,
  ".js": "text/javascript; charset=utf-8",
  ".css": CSS,
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".ico": "image/x-icon",
  ".woff": "font/woff",
  ".woff2": "font/woff2",
};

/** No escapes and no part that starts with a dot, so a path can't leave its folder. */
const PLAIN_PATH = /^(\/[\w-][\w.-]*)+$/;

export interface PublicFile {
  type: string;
  body: string | Buffer;
}

/** All that is served without a token: the interface and the reference page, which are the same for every user. */
export async function findPublicFile(folder: string, pathname: string): Promise<PublicFile | undefined> {
  if (pathname === "/docs" || pathname === "/docs.css") {
    const { referencePage, REFERENCE_STYLE } = await import("./reference/page.ts");
    return pathname === "/docs" ? { type: HTML, body: referencePage() } : { type: CSS, body: REFERENCE_STYLE };
  }
  const name = pathname === "/" ? "/index.html" : pathname;
  const type = MEDIA_TYPES[path.extname(name)];
  if (!type || !PLAIN_PATH.test(name)) return undefined;
  const body = await fs.readFile(path.join(folder, name)).catch(() => undefined);
  if (!body && pathname === "/") {
    throw new FootnoteError("not-found", "The interface has not been built. Run `npm run build`.");
  }
  return body && { type, body };
}
