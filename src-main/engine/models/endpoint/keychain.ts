import type { AsyncEntry } from "@napi-rs/keyring";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import { KEY_VARIABLE, SERVER_VARIABLE } from "./environment-key.ts";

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
    const remedy = `Unlock it, or leave the key out and start Footnote with it in the ${KEY_VARIABLE} environment variable, and its server's address in ${SERVER_VARIABLE}.`;
    throw new FootnoteError("unsupported", `The system's keychain is locked or missing. ${remedy}`, { cause });
  }
}

export const SYSTEM_KEYCHAIN: Keychain = {
  get: (account) => withEntry(account, async (entry) => (await entry.getPassword()) ?? undefined),
  set: (account, key) => withEntry(account, (entry) => entry.setPassword(key)),
  delete: (account) => withEntry(account, async (entry) => void (await entry.deleteCredential())),
};
