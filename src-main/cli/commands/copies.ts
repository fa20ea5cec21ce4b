import path from "node:path";
import type { EarlierCopy } from "../../../src-shared/contract/library.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import type { Commands } from "../command.ts";
import { excerpt, size, table } from "../format.ts";
import { describeReport, syncWithProgress } from "../indexing.ts";
import { confirm, YES_OPTION } from "../prompts.ts";

const OPENING_LENGTH = 70;

function timeOf(copies: readonly EarlierCopy[], number: string | undefined): number {
  const copy = copies[Number(number) - 1];
  if (copy) return copy.fetched;
  throw new FootnoteError("not-found", `There is no copy ${number}. Run "footnote copies list" to see them.`);
}

export const commands: Commands = {
  "copies list": {
    summary: "List the earlier copies of a web page, the newest first",
    args: "<file>",
    async run({ args: [file = ""], library, terminal, open }) {
      const reply = await (await open()).call("files.earlierCopies", { library, path: path.resolve(file) });
      const rows = reply.copies.map(({ fetched, bytes, title, opening }, at) => [
        String(at + 1),
        new Date(fetched).toLocaleString(),
        size(bytes),
        excerpt([title, opening].filter(Boolean).join(": "), OPENING_LENGTH),
      ]);
      terminal.result(reply, table(rows));
    },
  },
  "copies restore": {
    summary: "Go back to an earlier copy of a web page, by its number in that list. The present one is kept",
    args: "<file> <number>",
    async run(context) {
      const { args, library, terminal, open } = context;
      const [client, page] = [await open(), { library, path: path.resolve(args[0] ?? "") }];
      const { copies } = await client.call("files.earlierCopies", page);
      await client.call("files.revert", { ...page, fetched: timeOf(copies, args[1]) });
      const report = await syncWithProgress(client, context);
      terminal.result(report, describeReport(report));
    },
  },
  "copies delete": {
    summary: "Delete an earlier copy of a web page, by its number in that list, or all of them",
    args: "<file> [number]",
    options: YES_OPTION,
    async run(context) {
      const { args, library, terminal, open } = context;
      const [client, page] = [await open(), { library, path: path.resolve(args[0] ?? "") }];
      const { copies } = await client.call("files.earlierCopies", page);
      const fetched = args[1] === undefined ? undefined : timeOf(copies, args[1]);
      await confirm(`This deletes ${args[1] ? `copy ${args[1]}` : "every earlier copy"} for good.`, context);
      const reply = await client.call("files.deleteCopies", { ...page, fetched });
      terminal.result(reply, `Earlier copies deleted: ${reply.deleted}.`);
      if (reply.unfinished) terminal.note(reply.unfinished);
    },
  },
};
