import { FootnoteError } from "../../src-shared/errors.ts";
import { type Recovery, recoverDatabase } from "../engine/storage/recover.ts";
import { tryLock } from "./folder-lock.ts";

/** No engine can open a damaged database, so this works on the data folder itself. */
export async function recover(home: string, options: { empty: boolean }): Promise<Recovery> {
  const lock = tryLock(home);
  if (!lock) throw new FootnoteError("busy", "Footnote is running on this data folder. Quit it, then try again.");
  return recoverDatabase(home, options).finally(lock.release);
}
