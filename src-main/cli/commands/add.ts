import path from "node:path";
import type { Commands } from "../command.ts";
import { addSources, describeReport, noteLinks, syncWithProgress } from "../indexing.ts";

export const commands: Commands = {
  add: {
    summary: "Add files, folders or web addresses, and wait until they are indexed",
    args: "<path>...",
    options: {
      "no-gitignore": { help: "Also take what its .gitignore files name" },
      gitignore: { help: "Leave that out, as a new folder does" },
    },
    async run(context) {
      const { options } = context;
      const client = await context.open();
      const addresses = context.args.filter((each) => /^https?:\/\//i.test(each));
      await addSources(
        client,
        context.library,
        context.args.filter((each) => !addresses.includes(each)),
        options.flag("no-gitignore") ? false : options.flag("gitignore") || undefined,
      );
      for (const address of addresses) await client.call("files.fetch", { library: context.library, address });
      const report = await syncWithProgress(client, context);
      context.terminal.result(report, describeReport(report));
      await noteLinks(client, context);
    },
  },
  transcribe: {
    summary: "Transcribe the recordings that wait, songs excepted; or all in the given files and folders",
    args: "[path]...",
    async run(context) {
      const { library, args, terminal } = context;
      const client = await context.open();
      await client.call("files.transcribe", {
        library,
        paths: args.length > 0 ? args.map((each) => path.resolve(each)) : undefined,
      });
      const report = await syncWithProgress(client, context);
      terminal.result(report, describeReport(report));
    },
  },
};
