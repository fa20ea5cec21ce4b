import fs from "node:fs";
import path from "node:path";
import type { Commands } from "../command.ts";
import { count, shortPath } from "../format.ts";
import { describeReport, describeTotals, syncWithProgress } from "../indexing.ts";
import { askYesOrNo, confirm, YES_OPTION } from "../prompts.ts";

export const commands: Commands = {
  remove: {
    summary:
      "Take sources, subfolders or single files out of a library. They stay on the disk, but an upload is deleted",
    args: "<path>...",
    options: YES_OPTION,
    async run(context) {
      const { args, library, terminal, open } = context;
      const client = await open();
      const listed = await client.call("sources.list", { library });
      const sources = listed.sources.map((source) => source.path);
      const paths = args.map((each) => path.resolve(each));
      const uploads = paths
        .filter((given) => path.dirname(given) === listed.uploads)
        .map((given) => path.basename(given));
      if (uploads.length > 0) await confirm(`This deletes Footnote's only copy of ${uploads.join(", ")}.`, context);
      const deletedUploads: string[] = [];
      for (const given of paths) {
        const spellings = fs.existsSync(given) ? [given, fs.realpathSync(given)] : [given];
        const source = spellings.find((each) => sources.includes(each));
        if (source) {
          await client.call("sources.remove", { library, path: source });
          continue;
        }
        deletedUploads.push(...(await client.call("files.remove", { library, paths: [given] })).deletedUploads);
      }
      for (const upload of deletedUploads) terminal.note(`Deleted the upload ${path.basename(upload)}.`);
      const { documents, passages } = await client.call("status", { library });
      terminal.result({ documents, passages }, `Removed. ${describeTotals({ documents, passages })} left.`);
    },
  },
  "removed list": {
    summary: "List the files that were taken out of a library",
    async run({ library, terminal, open }) {
      const reply = await (await open()).call("files.removed", { library });
      terminal.result(reply, reply.paths.map(shortPath).join("\n"));
    },
  },
  "removed restore": {
    summary: "Bring removed files back, with their tags",
    args: "<file>...",
    async run(context) {
      const { args, library, terminal, open } = context;
      const client = await open();
      await client.call("files.restore", { library, paths: args.map((each) => path.resolve(each)) });
      const report = await syncWithProgress(client, context);
      terminal.result(report, describeReport(report));
    },
  },
  locate: {
    summary: "Point a source that was moved or renamed at its new place",
    args: "<source> <place>",
    async run(context) {
      const { args, library, terminal, open } = context;
      const [from = "", to = ""] = args.map((each) => path.resolve(each));
      const client = await open();
      await client.call("sources.locate", { library, path: from, to });
      const report = await syncWithProgress(client, context);
      terminal.result(report, describeReport(report));
    },
  },
  forget: {
    summary: "Remove files or folders, and erase their text from the index and from chats",
    args: "<path>...",
    options: { copies: { help: "Forget their identical copies and their backups too" }, ...YES_OPTION },
    async run(context) {
      const { args, options, library, terminal, signal, open } = context;
      await confirm("This takes their quotes out of your chats for good, and deletes any upload among them.", context);
      const [client, paths] = [await open(), args.map((each) => path.resolve(each))];
      let reply = await client.call("files.forget", { library, paths, copies: options.flag("copies") });
      if (reply.copies.length > 0) {
        const named = [
          `The same content, or an earlier version, is still in ${count(reply.copies.length, "other file")}:`,
          ...reply.copies.map((copy) => `  ${shortPath(copy)}`),
        ];
        for (const line of named) terminal.note(line);
        if (options.flag("yes")) terminal.note("To forget those too, run this again with --copies.");
        else if (await askYesOrNo("Forget those too?", signal)) {
          const more = await client.call("files.forget", { library, paths: reply.copies });
          reply = {
            ...more,
            forgottenCopies: reply.copies,
            answersChanged: reply.answersChanged + more.answersChanged,
          };
        }
      }
      const lines = [
        `Forgotten, here and in ${count(reply.answersChanged, "answer")}.`,
        ...reply.forgottenCopies.map((copy) => `Forgot the copy ${shortPath(copy)} too.`),
      ];
      terminal.result(reply, lines.join("\n"));
      if (reply.unfinished) terminal.note(reply.unfinished);
    },
  },
  "history clear": {
    summary: "Erase a library's chats, answers and traces",
    options: { "keep-chats": { help: "Erase only traces, and answers outside chats" }, ...YES_OPTION },
    async run(context) {
      const { options, library, terminal, open } = context;
      const keepChats = options.flag("keep-chats");
      await confirm(
        `This erases ${keepChats ? "" : "every chat, "}every trace and every answer outside a chat.`,
        context,
      );
      terminal.result(await (await open()).call("history.clear", { library, keepChats }), "Cleared.");
    },
  },
};
