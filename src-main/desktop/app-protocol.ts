import fs from "node:fs/promises";
import path from "node:path";
import { protocol } from "electron";
import { CONTENT_SECURITY_POLICY } from "../../src-shared/content-security-policy.ts";
import { PACKAGE_ROOT } from "../engine/support/folders.ts";

const SCHEME = "app";
export const APP_URL = `${SCHEME}://footnote/`;

const INTERFACE_FOLDER = path.join(PACKAGE_ROOT, "dist", "renderer");
const CONTENT_TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".woff2": "font/woff2",
};

/** Chromium has normalised the address, so the slash after the host makes a prefix test exact. */
export function isAppUrl(url: string): boolean {
  return url.startsWith(APP_URL);
}

/** Must run before the app is ready. */
export function declareAppProtocol(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, codeCache: true } },
  ]);
}

export function serveAppProtocol(): void {
  protocol.handle(SCHEME, async ({ url }) => {
    const { pathname } = new URL(url);
    const file = path.join(INTERFACE_FOLDER, pathname === "/" ? "index.html" : pathname);
    const type = CONTENT_TYPES[path.extname(file)];
    const isInterface = isAppUrl(url) && file.startsWith(INTERFACE_FOLDER + path.sep);
    const body = type && isInterface ? await fs.readFile(file).catch(() => undefined) : undefined;
    if (!type || !body) return new Response(null, { status: 404 });
    return new Response(body, {
      headers: {
        "content-type": type,
        "content-security-policy": CONTENT_SECURITY_POLICY,
        "x-content-type-options": "nosniff",
      },
    });
  });
}
