import type { FileInfo } from "../../../src-shared/contract/library.ts";
import type { Commands } from "../command.ts";
import { shortPath, table } from "../format.ts";

const PAGE = 1000;

export const commands: Commands = {
  files: {
    summary: "List a library's files, or those with a text in their path or title",
    args: "[text]",
    options: {
      state: { value: "STATE", help: "Only waiting, embedding, ready, problem or offline files" },
      tag: { value: "TAG", help: "Only files with this tag" },
    },
    async run({ args: [match], options, library, terminal, open }) {
      const client = await open();
      const state = options.text("state") as FileInfo["state"] | undefined;
      const request = { library, match, state, tag: options.text("tag"), limit: PAGE };
      const files: FileInfo[] = [];
      for (let offset = 0; files.length === offset; offset += PAGE) {
        files.push(...(await client.call("files.list", { ...request, offset })).files);
      }
      const rows = files.map(({ state, path, problem, tags }) => [
        state,
        shortPath(path),
        problem?.message ?? tags.join(", "),
      ]);
      terminal.result({ files, total: files.length }, table(rows));
    },
  },
};
