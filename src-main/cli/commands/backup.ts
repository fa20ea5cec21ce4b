import path from "node:path";
import type { Progress } from "../../../src-shared/contract/call.ts";
import type { Client } from "../../../src-shared/contract/index.ts";
import { FootnoteError, toFailure } from "../../../src-shared/errors.ts";
import type { CommandContext, Commands } from "../command.ts";
import { count, describeProgress, shortPath, size } from "../format.ts";
import { syncWithProgress } from "../indexing.ts";
import { askSecret, confirm, YES_OPTION } from "../prompts.ts";

async function askNewPassphrase(signal: AbortSignal): Promise<string> {
  const passphrase = await askSecret("Passphrase", signal);
  if (process.stdin.isTTY && passphrase !== (await askSecret("The same again", signal))) {
    throw new FootnoteError("invalid", "The two passphrases differ. Try again.");
  }
  return passphrase;
}

function describeLost(verb: string, uploads: readonly string[]): string[] {
  const heading = `${verb} ${count(uploads.length, "upload")} that the backup lacks:`;
  return uploads.length > 0 ? [heading, ...uploads.map((file) => `  ${path.basename(file)}`)] : [];
}

/** A backup holds no index. The data is back whether or not this succeeds. */
async function indexAll(client: Client, context: CommandContext): Promise<void> {
  for (const { name: library } of (await client.call("libraries.list", {})).libraries) {
    await syncWithProgress(client, { ...context, library }).catch((error: unknown) => {
      context.signal.throwIfAborted();
      context.terminal.note(
        `${library} is not searchable yet. ${toFailure(error).message} Then run \`footnote sync\`.`,
      );
    });
  }
}

export const commands: Commands = {
  backup: {
    summary: "Back up libraries, chats, grids and settings to one file",
    args: "<file>",
    options: {
      passphrase: { help: "Encrypt it. Asks for the passphrase, or reads it from stdin" },
      overwrite: { help: "Replace an earlier backup of that name" },
    },
    async run({ args: [file = ""], options, terminal, signal, open }) {
      const passphrase = options.flag("passphrase") ? await askNewPassphrase(signal) : undefined;
      const onEvent = (progress: Progress): void => terminal.progress(describeProgress(progress));
      const backup = await (await open()).call(
        "backup.create",
        { path: path.resolve(file), passphrase, overwrite: options.flag("overwrite") },
        { onEvent },
      );
      terminal.result(backup, `Wrote ${shortPath(backup.path)} (${size(backup.bytes)}).`);
    },
  },
  restore: {
    summary: "Replace libraries, chats, grids and settings with those of a backup",
    args: "<file>",
    options: {
      passphrase: { help: "Ask for its passphrase, or read it from stdin" },
      "allow-remote": {
        help: "Use the model server and S3 storage that it names, though they are not on this machine",
      },
      ...YES_OPTION,
    },
    async run(context) {
      const {
        args: [file = ""],
        options,
        terminal,
        signal,
        open,
      } = context;
      const warning = "This replaces every library, chat and setting.";
      if (!process.stdin.isTTY) await confirm(warning, context);
      const passphrase = options.flag("passphrase") ? await askSecret("Passphrase", signal) : undefined;
      const onEvent = (progress: Progress): void => terminal.progress(describeProgress(progress));
      const [client, backup] = [await open(), { path: path.resolve(file), passphrase }];
      if (!options.flag("yes")) {
        const { uploadsLost } = await client.call("backup.inspect", backup, { onEvent });
        await confirm([warning, ...describeLost("It deletes", uploadsLost)].join("\n"), context);
      }
      const allowRemote = options.flag("allow-remote");
      const effects = await client.call("backup.restore", { ...backup, allowRemote }, { onEvent });
      for (const line of describeLost("It deleted", effects.uploadsLost)) terminal.note(line);
      if (effects.destinations.length > 0 && !allowRemote)
        terminal.note(
          `Nothing is sent to ${effects.destinations.join(" or ")}, which the backup uses. To allow that, restore it with --allow-remote.`,
        );
      await indexAll(client, context);
      terminal.result(effects, "Restored.");
    },
  },
  recover: {
    summary: "Replace a damaged database with its last good copy",
    options: { empty: { help: "Start afresh instead, so that a backup can be restored" } },
    async run(context) {
      const { options, folders, terminal, open } = context;
      const { recover } = await import("../../session/recover.ts");
      const { copy, aside } = await recover(folders.home, { empty: options.flag("empty") });
      await indexAll(await open(), context);
      const outcome = copy ? `Went back to the copy from ${copy.made.toLocaleString()}.` : "Started afresh.";
      terminal.result(
        { copy: copy?.made.getTime(), aside },
        `${outcome} What was damaged is in ${aside}: delete that once you miss nothing.`,
      );
    },
  },
};
