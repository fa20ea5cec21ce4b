import path from "node:path";
import type { Progress } from "../../../src-shared/contract/call.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import type { Commands } from "../command.ts";
import { describeProgress, shortPath, size } from "../format.ts";
import { askSecret, confirm, YES_OPTION } from "../prompts.ts";

async function askNewPassphrase(signal: AbortSignal): Promise<string> {
  const passphrase = await askSecret("Passphrase", signal);
  if (process.stdin.isTTY && passphrase !== (await askSecret("The same again", signal))) {
    throw new FootnoteError("invalid", "The two passphrases differ. Try again.");
  }
  return passphrase;
}

export const commands: Commands = {
  backup: {
    summary: "Back up libraries, chats and settings to one file",
    args: "<file>",
    options: { passphrase: { help: "Encrypt it. Asks for the passphrase, or reads it from stdin" } },
    async run({ args: [file = ""], options, terminal, signal, open }) {
      const passphrase = options.flag("passphrase") ? await askNewPassphrase(signal) : undefined;
      const onEvent = (progress: Progress): void => terminal.progress(describeProgress(progress));
      const backup = await (await open()).call("backup.create", { path: path.resolve(file), passphrase }, { onEvent });
      terminal.result(backup, `Wrote ${shortPath(backup.path)} (${size(backup.bytes)}).`);
    },
  },
  restore: {
    summary: "Replace libraries, chats and settings with those of a backup",
    args: "<file>",
    options: { passphrase: { help: "Ask for its passphrase, or read it from stdin" }, ...YES_OPTION },
    async run(context) {
      const {
        args: [file = ""],
        options,
        terminal,
        signal,
        open,
      } = context;
      await confirm("This replaces every library, chat and setting.", context);
      const passphrase = options.flag("passphrase") ? await askSecret("Passphrase", signal) : undefined;
      const onEvent = (progress: Progress): void => terminal.progress(describeProgress(progress));
      const reply = await (await open()).call("backup.restore", { path: path.resolve(file), passphrase }, { onEvent });
      terminal.result(reply, "Restored.");
    },
  },
};
