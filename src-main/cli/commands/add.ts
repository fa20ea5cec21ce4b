import type { Commands } from "../command.ts";
import { addSources, describeReport, syncWithProgress } from "../indexing.ts";

export const commands: Commands = {
  add: {
    summary: "Add files or folders, and wait until they are indexed",
    args: "<path>...",
    async run(context) {
      const client = await context.open();
      await addSources(client, context.library, context.args);
      const report = await syncWithProgress(client, context);
      context.terminal.result(report, describeReport(report));
    },
  },
};
