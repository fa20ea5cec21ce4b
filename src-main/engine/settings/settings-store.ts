import { DEFAULT_SETTINGS, type Settings } from "../../../src-shared/contract/settings.ts";
import { isDiskFull } from "../../../src-shared/errors.ts";
import type { Database } from "../storage/database.ts";
import type { Changes } from "../support/changes.ts";

const USER_SETTINGS_KEY = "user";

/** The user's settings, and small values that the engine remembers between starts. */
export class SettingsStore {
  readonly #database: Database;
  readonly #changes: Changes;

  constructor(database: Database, changes: Changes) {
    this.#database = database;
    this.#changes = changes;
  }

  get(): Settings {
    return { ...DEFAULT_SETTINGS, ...this.recall<Partial<Settings>>(USER_SETTINGS_KEY) };
  }

  update(changed: Partial<Settings>): Settings {
    const given = Object.fromEntries(Object.entries(changed).filter(([, value]) => value !== undefined));
    this.remember(USER_SETTINGS_KEY, { ...this.recall<Partial<Settings>>(USER_SETTINGS_KEY), ...given });
    this.#changes.announce("settings");
    return this.get();
  }

  recall<Value>(key: string): Value | undefined {
    const row = this.#database.prepare("SELECT value FROM settings WHERE key = ?").get(key);
    return row ? (JSON.parse(row.value as string) as Value) : undefined;
  }

  /** For what can be found out again, and so is no reason for a full disk to fail a call. */
  rememberIfRoom(key: string, value: unknown): void {
    try {
      this.remember(key, value);
    } catch (error) {
      if (!isDiskFull(error)) throw error;
    }
  }

  /** `undefined` forgets the key. */
  remember(key: string, value: unknown): void {
    if (value === undefined) this.#database.prepare("DELETE FROM settings WHERE key = ?").run(key);
    else this.#database.prepare("REPLACE INTO settings (key, value) VALUES (?, ?)").run(key, JSON.stringify(value));
  }
}
