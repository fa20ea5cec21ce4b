import path from "node:path";
import type { Command, Commands } from "../command.ts";
import { count, table } from "../format.ts";

function tagging(change: "add" | "remove", summary: string): Command {
  return {
    summary,
    args: "<tag> <file>...",
    async run({ args: [tag, ...files], library, terminal, open }) {
      const paths = files.map((file) => path.resolve(file));
      terminal.result(await (await open()).call("files.tag", { library, paths, [change]: [tag] }), "");
    },
  };
}

export const commands: Commands = {
  "tags list": {
    summary: "List a library's tags",
    async run({ library, terminal, open }) {
      const { tags } = await (await open()).call("stats", { library });
      terminal.result({ tags }, table(Object.entries(tags).map(([tag, files]) => [tag, count(files, "file")])));
    },
  },
  "tags add": tagging("add", "Give files a tag"),
  "tags remove": tagging("remove", "Take a tag off files"),
};
