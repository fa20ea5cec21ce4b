import path from "node:path";
import type { Progress } from "../../../../src-shared/contract/call.ts";
import { Change } from "../../../../src-shared/contract/settings.ts";
import type { Handlers } from "../../handlers.ts";
import { Turns } from "../../support/turns.ts";
import type { Shared } from "../shared.ts";
import type { Shelf } from "../shelf.ts";
import { createBackup } from "./create.ts";
import { inspectBackup, restoreBackup } from "./restore.ts";

const PROGRESS_EVERY_MS = 100;

function reporter(label: string, emit: (event: Progress) => void): (done: number, total: number) => void {
  let last = 0;
  return (done, total) => {
    if (done < total && Date.now() - last < PROGRESS_EVERY_MS) return;
    last = Date.now();
    emit({ type: "progress", label, done, total });
  };
}

export function backupHandlers(shared: Shared, shelf: Shelf): Handlers<`backup.${"create" | "inspect" | "restore"}`> {
  // They share the staging folder.
  const turns = new Turns();
  return {
    "backup.create": async ({ path: given, passphrase, overwrite }, { signal, emit }) => {
      const target = path.resolve(given);
      const options = { passphrase, overwrite, signal, onProgress: reporter("Backing up", emit) };
      return { path: target, bytes: await turns.take(() => createBackup(shared, target, options)) };
    },
    "backup.inspect": ({ path: given, passphrase }, { signal, emit }) => {
      const options = { passphrase, signal, onProgress: reporter("Checking", emit) };
      return turns.take(() => inspectBackup(shared, path.resolve(given), options));
    },
    "backup.restore": async ({ path: given, passphrase, allowRemote }, { signal, emit }) => {
      const options = { passphrase, allowRemote, signal, onProgress: reporter("Restoring", emit) };
      const effects = await turns.take(() => restoreBackup(shared, shelf, path.resolve(given), options));
      for (const topic of Change.shape.topic.options) shared.changes.announce(topic);
      return effects;
    },
  };
}
