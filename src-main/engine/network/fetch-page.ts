import type { LookupAddress } from "node:dns";
import dns from "node:dns/promises";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { isPrivateIp } from "./addresses.ts";
import { type Network, openNetwork, type Response, Unreachable } from "./open-network.ts";

export const PAGE_LIMITS = { bytes: 100 * 2 ** 20, ms: 120_000, redirects: 10 };
const HEADERS = {
  accept: "text/html, application/pdf, text/plain;q=0.8, */*;q=0.1",
  "user-agent": "Mozilla/5.0 (compatible; Footnote)",
};
export const SAVE_IT = "Open it in your browser, save it as a PDF, and add that.";

export interface Fetched {
  /** Where the redirects led. */
  url: URL;
  contentType: string;
  bytes: Buffer;
}

interface Options {
  limits?: typeof PAGE_LIMITS;
  isPrivate?(ip: string): boolean;
}

/** Without its fragment, which names no other page. */
export function webAddress(given: string, base?: URL): URL {
  const url = URL.canParse(given, base?.href) ? new URL(given, base) : undefined;
  if (!url || !["http:", "https:"].includes(url.protocol))
    throw new FootnoteError(
      "invalid",
      base
        ? `${base.host} redirects to something that is no web page. ${SAVE_IT}`
        : "Give an address that starts with http:// or https://.",
    );
  if (url.username || url.password)
    throw new FootnoteError("invalid", `An address with a name or password in it is not fetched. ${SAVE_IT}`);
  url.hash = "";
  return url;
}

function refusal({ host }: URL, status: number): FootnoteError {
  if ([401, 402, 403].includes(status))
    return new FootnoteError("locked", `${host} wants a login, or shuts programs out (${status}). ${SAVE_IT}`);
  if (status === 404 || status === 410)
    return new FootnoteError("not-found", `${host} has no page at that address (${status}). Check the address.`);
  return new FootnoteError("network", `${host} did not give the page (${status}). Try again later.`);
}

/** Counted as it is unpacked, whatever length the server states. */
async function bodyOf(response: Response, most: number): Promise<Buffer> {
  const tooLarge = new FootnoteError(
    "too-large",
    `This page has more than ${Math.ceil(most / 2 ** 20)} MB. Download it, and add the file.`,
  );
  if (Number(response.headers.get("content-length")) > most) throw tooLarge;
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of response.body ?? []) {
    bytes += chunk.length;
    if (bytes > most) throw tooLarge;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** One request, and those that its redirects call for. It sends no cookie, and nothing that the page names is loaded. */
export async function fetchPage(
  start: URL,
  stop: AbortSignal,
  { limits = PAGE_LIMITS, isPrivate = isPrivateIp }: Options = {},
): Promise<Fetched> {
  const signal = AbortSignal.any([stop, AbortSignal.timeout(limits.ms)]);
  // The connection goes to the very addresses that were checked, so a name can't change its answer in between.
  let ips: LookupAddress[] = [];
  const network: Network = await openNetwork((host, { all }, found) => {
    if (!ips[0]) found(Object.assign(new Error(host), { code: "ENOTFOUND" }), "");
    else found(null, all ? ips : ips[0].address, ips[0].family);
  });
  let [url, wasPublic] = [start, false];
  try {
    for (let redirects = 0; redirects <= limits.redirects; redirects++) {
      // Behind a proxy, only that may know a public name.
      ips = await dns.lookup(url.hostname.replace(/^\[|\]$/g, ""), { all: true }).catch(() => []);
      const privates = ips.filter(({ address }) => isPrivate(address)).length;
      if (wasPublic && privates > 0)
        throw new FootnoteError(
          "forbidden",
          `That page redirects into a private network, to ${url.host}, so it was not followed. If you mean that address, add it yourself.`,
        );
      wasPublic ||= privates === 0 || privates < ips.length;
      const response = await network.get(url.href, HEADERS, signal);
      if (response.ok)
        return {
          url,
          contentType: response.headers.get("content-type") ?? "",
          bytes: await bodyOf(response, limits.bytes),
        };
      await response.body?.cancel();
      const location = response.status < 400 && response.headers.get("location");
      if (!location) throw refusal(url, response.status);
      url = webAddress(location, url);
    }
    throw new FootnoteError(
      "network",
      `${start.host} redirects more than ${limits.redirects} times, as sites do that want a cookie or a login. ${SAVE_IT}`,
    );
  } catch (error) {
    stop.throwIfAborted();
    if (signal.aborted)
      throw new FootnoteError(
        "timeout",
        `${url.host} took more than ${Math.ceil(limits.ms / 1000)} seconds. Try again later.`,
      );
    if (error instanceof FootnoteError) throw error;
    const what = error instanceof Unreachable ? error.message : "broke off before the page was whole";
    throw new FootnoteError("network", `${url.host} ${what}. Check the address and the connection.`, { cause: error });
  } finally {
    await network.close();
  }
}
