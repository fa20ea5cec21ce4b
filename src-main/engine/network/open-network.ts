import fs from "node:fs";
import type { LookupFunction } from "node:net";
import tls from "node:tls";
import { EnvHttpProxyAgent, fetch, type Response } from "undici";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { proxySettings } from "./proxy-settings.ts";

const LINUX_CERTIFICATES = ["/etc/ssl/certs/ca-certificates.crt", "/etc/pki/tls/certs/ca-bundle.crt"];
const THIS_COMPUTER = "localhost,127.0.0.1,[::1]";

export type { Response };

/** The way out of this computer for one download. */
export interface Network {
  /** Follows no redirect. Throws `network` for a fault that another try would meet too, and otherwise `Unreachable`. */
  get(url: string, headers: Record<string, string>, signal: AbortSignal): Promise<Response>;
  close(): Promise<void>;
}

/** Its message goes on from "it". */
export class Unreachable extends Error {}

/** Companies put a certificate of their own into the system's store, which Node does not read by itself. */
function trustedCertificates(): string[] {
  const files = [process.env.NODE_EXTRA_CA_CERTS, process.env.SSL_CERT_FILE, ...LINUX_CERTIFICATES];
  const inFiles = files.flatMap((file) => (file && fs.existsSync(file) ? fs.readFileSync(file, "utf8") : []));
  // Node 20 lacks this function.
  return [...tls.rootCertificates, ...(tls.getCACertificates?.("system") ?? []), ...inFiles];
}

function explain(error: unknown, host: string, proxy: string | undefined): Error {
  const causes: NodeJS.ErrnoException[] = [];
  for (let each = error; each instanceof Error; each = each.cause) causes.push(each);
  const own = causes.find((cause) => cause instanceof FootnoteError);
  if (own) return own;
  const { code = "", message = "" } = causes.at(-1) ?? {};
  const lasting = (words: string): Error => new FootnoteError("network", words, { cause: error });
  if (/CERT|UNABLE_TO_VERIFY/.test(code))
    return lasting(
      `The certificate of ${host} is not trusted (${code}). On a company network, have its certificate added to the system's.`,
    );
  const status = /^Proxy response \((\d+)\)/.exec(message)?.[1];
  if (status?.startsWith("4"))
    return lasting(
      `The proxy refused the way to ${host} (${status}). If it needs a login, set HTTPS_PROXY to http://name:password@host:port.`,
    );
  const why = /ENOTFOUND|EAI_AGAIN/.test(code) ? "no such name was found" : code || message;
  return new Unreachable(`could not be reached${proxy ? ` through the proxy ${new URL(proxy).host}` : ""} (${why})`, {
    cause: error,
  });
}

/** Through the proxy that the environment or the system names, and trusting the system's certificates. `lookup` is for direct connections. */
export async function openNetwork(lookup?: LookupFunction): Promise<Network> {
  const { httpProxy = "", httpsProxy = "", noProxy = "" } = await proxySettings();
  if (![httpProxy, httpsProxy].every((proxy) => !proxy || (/^https?:/.test(proxy) && URL.canParse(proxy))))
    throw new FootnoteError(
      "network",
      "The proxy's address can't be used. Set HTTPS_PROXY to one like http://host:port.",
    );
  const secure = { ca: trustedCertificates() };
  const direct = noProxy.trim() === "*" ? "*" : `${noProxy},${THIS_COMPUTER}`;
  const dispatcher = new EnvHttpProxyAgent({
    httpProxy,
    httpsProxy,
    noProxy: direct,
    connect: { ...secure, lookup },
    requestTls: secure,
    proxyTls: secure,
  });
  return {
    get: (url, headers, signal) =>
      fetch(url, { headers, signal, dispatcher, redirect: "manual" }).catch((error: unknown) =>
        Promise.reject(explain(error, new URL(url).host, httpsProxy || httpProxy)),
      ),
    close: () => dispatcher.destroy(),
  };
}
