import type { AsyncEntry } from "@napi-rs/keyring";
import { FootnoteError } from "../../../../src-shared/errors.ts";

export const KEY_VARIABLE = "FOOTNOTE_ENDPOINT_KEY";

export interface Keychain {
  get(account: string): Promise<string | undefined>;
  set(account: string, key: string): Promise<void>;
  delete(account: string): Promise<void>;
}

async function withEntry<Result>(account: string, use: (entry: AsyncEntry) => Promise<Result>): Promise<Result> {
  try {
    const { AsyncEntry } = await import("@napi-rs/keyring");
    // The other store on Linux forgets everything at a restart.
    return await use(new AsyncEntry("Footnote", account, { linux: { store: "secret-service" } }));
  } catch (cause) {
    const remedy = `Unlock it, or leave the key out and start Footnote with it in the ${KEY_VARIABLE} environment variable.`;
    throw new FootnoteError("unsupported", `The system's keychain is locked or missing. ${remedy}`, { cause });
  }
}

export const SYSTEM_KEYCHAIN: Keychain = {
  get: (account) => withEntry(account, async (entry) => (await entry.getPassword()) ?? undefined),
  set: (account, key) => withEntry(account, (entry) => entry.setPassword(key)),
  delete: (account) => withEntry(account, async (entry) => void (await entry.deleteCredential())),
};
