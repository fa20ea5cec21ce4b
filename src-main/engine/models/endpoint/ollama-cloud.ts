import { z } from "zod";
import type { Endpoint } from "../../../../src-shared/contract/models.ts";
import { completionsUrl, get, leavesMachine } from "./request.ts";
import { Setback } from "./setback.ts";

export const OLLAMA_PORT = "11434";
export const TAGS_ROUTE = "../api/tags";
const CLOUD_HOST = "ollama.com";

const Tags = z.object({ models: z.array(z.object({ name: z.string(), remote_host: z.string().nullish() })) });

/** Ollama takes a name in any case, and with or without its default registry, namespace and tag. */
function shortName(model: string): string {
  return model.toLowerCase().replace(/^(registry\.ollama\.ai\/)?library\/|:latest$/g, "");
}

/** Where Ollama has a model run, if not by itself. A cloud model's name tells, but a copy's shows only in `tags`. */
export function remoteHostOf(model: string, tags?: unknown): string | undefined {
  const listed = Tags.safeParse(tags).data?.models.find(({ name }) => shortName(name) === shortName(model));
  const address = listed?.remote_host;
  if (address) return (URL.canParse(address) && new URL(address).host) || address;
  return /[:-]cloud$/i.test(model) ? CLOUD_HOST : undefined;
}

/** A server on this machine that doesn't say what it is may be Ollama, or a proxy for it. */
export function mayBeOllama(url: string, app?: string): boolean {
  return app ? app === "Ollama" : new URL(url).port === OLLAMA_PORT || !leavesMachine(url);
}

/** What is known without asking the server. */
export function knownRemoteHost({ url, model }: Endpoint, allowedHost?: string): string | undefined {
  return allowedHost ?? (mayBeOllama(url) ? remoteHostOf(model) : undefined);
}

/** Whether a server passes one model's prompts on to another host, and whether the user chose it knowing that. */
export class Forwarding {
  host: string | undefined;
  readonly #endpoint: Endpoint;
  #allowedHost: string | undefined;
  /** Undefined until the server has shown whether it lists its models as Ollama does. */
  #hasTags: boolean | undefined;

  constructor(endpoint: Endpoint, allowedHost?: string) {
    this.#endpoint = endpoint;
    this.#allowedHost = allowedHost;
    this.host = knownRemoteHost(endpoint, allowedHost);
    if (!mayBeOllama(endpoint.url)) this.#hasTags = false;
  }

  /** Why nothing may be sent. */
  get obstacle(): string | undefined {
    if (this.host === undefined || this.host === this.#allowedHost) return undefined;
    const remedy = "To allow that, choose it again in Models. Or choose another model.";
    return `${this.#endpoint.model} runs at ${this.host}, so your passages would leave this computer. None are being sent. ${remedy}`;
  }

  allow(): void {
    this.#allowedHost = this.host;
  }

  noteApp(app: string | undefined): void {
    if (app) this.#hasTags = app === "Ollama";
  }

  /** A name can be given to another model at any time, so this comes before each prompt. */
  async check(key: string | undefined, signal: AbortSignal): Promise<void> {
    if (this.#hasTags === false) return;
    const { url, model } = this.#endpoint;
    const response = await get(new URL(`../${TAGS_ROUTE}`, completionsUrl(url)), key, signal).catch(() => undefined);
    const tags: unknown = await response?.json().catch(() => undefined);
    if (Tags.safeParse(tags).success) {
      this.#hasTags = true;
      this.host = remoteHostOf(model, tags) ?? this.#allowedHost;
    } else if (response?.status === 404) this.#hasTags = false;
    else if (this.#hasTags && (!response || response.status >= 500))
      throw new Setback(response ? "did not say where its model runs" : "could not be reached");
  }
}
