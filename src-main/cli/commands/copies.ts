import path from "node:path";
import { FootnoteError } from "../../../src-shared/errors.ts";
import type { Commands } from "../command.ts";
import { excerpt, size, table } from "../format.ts";
import { describeReport, syncWithProgress } from "../indexing.ts";

const OPENING_LENGTH = 70;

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
      const copy = (await client.call("files.earlierCopies", page)).copies[Number(args[1]) - 1];
      if (!copy)
        throw new FootnoteError("not-found", `There is no copy ${args[1]}. Run "footnote copies list" to see them.`);
      await client.call("files.revert", { ...page, fetched: copy.fetched });
      const report = await syncWithProgress(client, context);
      terminal.result(report, describeReport(report));
    },
  },
};
