import type { BrowserWindow } from "electron";
import { z } from "zod";
import { type CallOptions, type Client, isCallName } from "../../src-shared/contract/index.ts";
import type { PickKind, Reply } from "../../src-shared/desktop-bridge.ts";
import { FootnoteError, toFailure } from "../../src-shared/errors.ts";
import { isPickKind, pick, pickBackupTarget, saveFile } from "./dialogs.ts";
import { openApiReference, openFile } from "./open-outside.ts";

type NativeRequest = (args: unknown[], window: BrowserWindow, client: Client) => Promise<unknown>;

const PickArgs = z.tuple([z.custom<PickKind>(isPickKind)]);
const SaveFileArgs = z.tuple([z.string().max(255), z.union([z.string(), z.instanceof(Uint8Array)])]);
const OpenFileArgs = z.tuple([z.string().optional(), z.string(), z.enum(["open", "reveal"])]);

/** IPC keeps only an error's message, so failures cross it as values. */
async function replyOf(work: () => Promise<unknown>): Promise<Reply> {
  try {
    return { value: await work() };
  } catch (error) {
    return { error: toFailure(error) };
  }
}

/** The engine checks the input against the call's schema. */
export function call(client: Client, name: unknown, input: unknown, options: CallOptions): Promise<Reply> {
  return replyOf(() => {
    if (!isCallName(name)) throw new FootnoteError("not-found", "There is no such call.");
    return client.call(name, input as never, options);
  });
}

/** What the window may ask of the system. */
export const NATIVE = {
  pick: (args, window) => pick(window, ...PickArgs.parse(args)),
  "pick-backup-target": (_, window) => pickBackupTarget(window),
  "save-file": (args, window) => saveFile(window, ...SaveFileArgs.parse(args)),
  "open-file": (args, _, client) => replyOf(() => openFile(client, ...OpenFileArgs.parse(args))),
  "open-api-reference": (_args, _window, client) => replyOf(() => openApiReference(client)),
} satisfies Record<string, NativeRequest>;
