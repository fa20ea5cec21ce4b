import type { Client } from "../../src-shared/contract/index.ts";

const TOKEN_KEY = "footnote.token";

/** Moves the token out of the address, so that it reaches neither the history nor a bookmark. */
function takeToken(): string | null {
  const given = new URLSearchParams(location.hash.slice(1)).get("token");
  if (given) {
    sessionStorage.setItem(TOKEN_KEY, given);
    history.replaceState(null, "", location.pathname + location.search);
  }
  return sessionStorage.getItem(TOKEN_KEY);
}

export async function connectOverHttp(): Promise<Client | undefined> {
  // A new link pasted into this tab changes only the hash, which loads nothing by itself.
  window.addEventListener("hashchange", () => location.reload());
  const token = takeToken();
  if (!token) return undefined;
  // Zod probes for `eval` as its first schema is made, and the content security policy forbids that.
  const { config } = await import("zod/v4/core");
  config({ jitless: true });
  const { createHttpClient } = await import("../../src-shared/http-client.ts");
  return createHttpClient({ url: location.origin, token });
}
