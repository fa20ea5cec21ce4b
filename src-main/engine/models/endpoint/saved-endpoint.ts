import type { Endpoint, ServerInfo } from "../../../../src-shared/contract/models.ts";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import type { Services } from "../../services.ts";
import type { SettingsStore } from "../../settings/settings-store.ts";
import { errorFields } from "../../support/log.ts";
import { EndpointModel } from "./endpoint-model.ts";
import { environmentKeyFor } from "./environment-key.ts";
import type { Keychain } from "./keychain.ts";
import { knownRemoteHost } from "./ollama-cloud.ts";
import { probeServer } from "./probe.ts";
import { leavesMachine } from "./request.ts";

const KEY = "models.endpoint";

interface Saved {
  endpoint: Endpoint;
  /** The key itself is never saved here. */
  keyInKeychain: boolean;
  /** The host that the server passed this model on to when the user chose it. */
  allowedHost?: string;
  /** Set while it is remembered, and not in use. */
  resting?: boolean;
}

/** The places off this machine that these settings send prompts to. */
export function promptDestinations(settings: SettingsStore): string[] {
  const saved = settings.recall<Saved>(KEY);
  if (!saved || saved.resting) return [];
  const { endpoint, allowedHost } = saved;
  return [leavesMachine(endpoint.url) ? endpoint.url : [], knownRemoteHost(endpoint, allowedHost) ?? []].flat();
}

/** Nothing more is sent to the server, but its address and key are kept for when it is wanted again. */
export function restServer(settings: SettingsStore): void {
  const saved = settings.recall<Saved>(KEY);
  if (saved) settings.remember(KEY, { ...saved, resting: true } satisfies Saved);
}

function checkedKey(url: string, key: string | undefined): string | undefined {
  const { username, password } = new URL(url);
  if (username || password) {
    throw new FootnoteError("invalid", "Leave the name and password out of the address, and enter a key instead.");
  }
  const secret = key?.trim();
  if (secret && /[^ -~]/.test(secret)) {
    throw new FootnoteError("invalid", "The key holds a character that no key has. Copy it again.");
  }
  return secret;
}

/** The server that the user has chosen. Its address is kept in the settings, and its key in the keychain. */
export class SavedEndpoint {
  readonly #services: Services;
  readonly #keychain: Keychain;

  constructor(services: Services, keychain: Keychain) {
    this.#services = services;
    this.#keychain = keychain;
  }

  get resting(): Endpoint | undefined {
    const saved = this.#services.settings.recall<Saved>(KEY);
    return saved?.resting ? saved.endpoint : undefined;
  }

  open(): EndpointModel | undefined {
    const saved = this.#services.settings.recall<Saved>(KEY);
    if (!saved || saved.resting) return undefined;
    const { endpoint, keyInKeychain, allowedHost } = saved;
    const fromEnvironment = environmentKeyFor(endpoint.url);
    const read = async (): Promise<string | undefined> =>
      keyInKeychain ? this.#keychain.get(this.#account(endpoint)) : fromEnvironment;
    const key = { present: keyInKeychain || !!fromEnvironment, read };
    return new EndpointModel(endpoint, key, this.#services.changes, { allowedHost });
  }

  /** Choosing a model allows its prompts to go where it runs now, and nowhere that it may run later. */
  async accept(model: EndpointModel): Promise<void> {
    await model.meet();
    model.forwarding.allow();
    const saved = this.#services.settings.recall<Saved>(KEY);
    if (saved?.endpoint.model === model.name)
      this.#services.settings.remember(KEY, { ...saved, allowedHost: model.forwarding.host } satisfies Saved);
  }

  /** Without a key, the same server keeps the one that it has. An empty key removes it. */
  async save({ key, ...endpoint }: Endpoint & { key?: string }): Promise<void> {
    const secret = checkedKey(endpoint.url, key);
    const before = this.#services.settings.recall<Saved>(KEY);
    const sameKeySlot = !!before?.keyInKeychain && this.#account(before.endpoint) === this.#account(endpoint);
    const keyInKeychain = secret === undefined ? sameKeySlot : secret !== "";
    if (secret) await this.#keychain.set(this.#account(endpoint), secret);
    if (!(sameKeySlot && keyInKeychain)) await this.forget();
    this.#services.settings.remember(KEY, { endpoint, keyInKeychain } satisfies Saved);
  }

  /** With the key that `save` would leave it. */
  async probe(url: string, key: string | undefined, signal: AbortSignal): Promise<ServerInfo> {
    const saved = this.#services.settings.recall<Saved>(KEY);
    const isKept = saved?.keyInKeychain && this.#account(saved.endpoint) === this.#account({ url });
    const secret = checkedKey(url, key) ?? (isKept ? await this.#keychain.get(this.#account({ url })) : undefined);
    return probeServer(url, secret || environmentKeyFor(url), signal);
  }

  async forget(): Promise<void> {
    const { settings, log } = this.#services;
    const saved = settings.recall<Saved>(KEY);
    settings.remember(KEY, undefined);
    if (!saved?.keyInKeychain) return;
    // A locked keychain must not keep passages going to the server.
    await this.#keychain
      .delete(this.#account(saved.endpoint))
      .catch((error: unknown) => log.warn("key-not-deleted", errorFields(error)));
  }

  /** Names the server, so that its key is never sent to another. */
  #account({ url }: Pick<Endpoint, "url">): string {
    return `${new URL(url).origin} (${this.#services.folders.home})`;
  }
}
