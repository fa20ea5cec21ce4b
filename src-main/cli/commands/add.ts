import type { Commands } from "../command.ts";
import { addSources, describeReport, syncWithProgress } from "../indexing.ts";

export const commands: Commands = {
  add: {
    summary: "Add files or folders, and wait until they are indexed",
    args: "<path>...",
    options: {
      "no-gitignore": { help: "Also take what its .gitignore files name" },
      gitignore: { help: "Leave that out, as a new folder does" },
    },
    async run(context) {
      const { options } = context;
      const client = await context.open();
      await addSources(
        client,
        context.library,
        context.args,
        options.flag("no-gitignore") ? false : options.flag("gitignore") || undefined,
      );
      const report = await syncWithProgress(client, context);
      context.terminal.result(report, describeReport(report));
    },
  },
};
