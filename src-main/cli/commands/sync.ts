import type { Commands } from "../command.ts";
import { describeReport, syncWithProgress } from "../indexing.ts";

export const commands: Commands = {
  sync: {
    summary: "Catch up with changes on the disk",
    async run(context) {
      const report = await syncWithProgress(await context.open(), context);
      context.terminal.result(report, describeReport(report));
    },
  },
};
