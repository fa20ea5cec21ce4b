import fs from "node:fs";
import path from "node:path";
import type { Commands } from "../command.ts";
import { describeTotals } from "../indexing.ts";

export const commands: Commands = {
  remove: {
    summary: "Take sources or single files out of a library. They stay on the disk",
    args: "<path>...",
    async run({ args, library, terminal, open }) {
      const client = await open();
      const sources = (await client.call("sources.list", { library })).sources.map((source) => source.path);
      for (const given of args.map((each) => path.resolve(each))) {
        const spellings = fs.existsSync(given) ? [given, fs.realpathSync(given)] : [given];
        const source = spellings.find((each) => sources.includes(each));
        if (source) await client.call("sources.remove", { library, path: source });
        else await client.call("files.remove", { library, paths: [given] });
      }
      const { documents, passages } = await client.call("status", { library });
      terminal.result({ documents, passages }, `Removed. ${describeTotals({ documents, passages })} left.`);
    },
  },
};
