import type { Commands } from "../command.ts";
import { count, table } from "../format.ts";
import { describeActivity, describeTotals, noteLinks } from "../indexing.ts";

export const commands: Commands = {
  status: {
    summary: "Show a library's sources, and how far indexing has come",
    async run(context) {
      const { library, terminal, open } = context;
      const client = await open();
      const status = await client.call("status", { library });
      const { sources, links } = await client.call("sources.list", { library });
      const unfinished = status.waiting > 0 || status.embedded < status.passages;
      const lines = [
        `${describeActivity(status)}.`,
        `${describeTotals(status)}.`,
        unfinished &&
          `${count(status.waiting, "file")} to read, ${count(status.passages - status.embedded, "passage")} to embed.`,
        status.problems > 0 && `${count(status.problems, "problem")}: see \`footnote files --state problem\`.`,
        table(sources.map(({ path, files, offline }) => [`  ${path}`, count(files, "file"), offline ? "offline" : ""])),
      ];
      terminal.result({ ...status, sources, links }, lines.filter(Boolean).join("\n"));
      if (!terminal.json) await noteLinks(client, context);
    },
  },
};
