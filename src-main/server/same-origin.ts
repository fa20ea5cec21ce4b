import type { IncomingMessage } from "node:http";
import { FootnoteError } from "../../src-shared/errors.ts";

const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/i;

/**
 * Keeps web pages out. One that has pointed its own name at 127.0.0.1 gives itself away by `Host`, and any other
 * by `Origin`. The port in `Host` is free, so that the server can be reached through an SSH tunnel.
 */
export async function requireSameOrigin(
  { headers: { host, origin } }: IncomingMessage,
  otherHosts: () => Promise<readonly string[]>,
): Promise<void> {
  const name = host?.replace(/:\d{1,5}$/, "").toLowerCase();
  if (!host || !(LOOPBACK_HOST.test(host) || (await otherHosts()).some((other) => other.toLowerCase() === name))) {
    throw new FootnoteError(
      "forbidden",
      "Footnote answers only at 127.0.0.1 or localhost. Use one of these names, or allow another in its settings.",
    );
  }
  if (origin !== undefined && origin.toLowerCase() !== `http://${host.toLowerCase()}`) {
    throw new FootnoteError("forbidden", "Pages from other origins can't call Footnote. Call it from a program.");
  }
}
