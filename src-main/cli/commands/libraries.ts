import type { Commands } from "../command.ts";
import { table } from "../format.ts";
import { describeReport, syncWithProgress } from "../indexing.ts";
import { confirm, YES_OPTION } from "../prompts.ts";

const EMBEDDER_OPTION = { embedder: { value: "ID", help: "An embedder from `footnote models list`" } };

export const commands: Commands = {
  "libraries list": {
    summary: "List the libraries",
    async run({ terminal, open }) {
      const reply = await (await open()).call("libraries.list", {});
      const rows = reply.libraries.map((each) => [each.name, each.embedder, each.isDefault ? "default" : ""]);
      terminal.result(reply, table(rows));
    },
  },
  "libraries create": {
    summary: "Make a library",
    args: "<name>",
    options: { ...EMBEDDER_OPTION, storage: { value: "URL", help: "Keep its index at this s3:// address" } },
    async run({ args: [name = ""], options, terminal, open }) {
      const request = { name, embedder: options.text("embedder"), storage: options.text("storage") };
      const made = await (await open()).call("libraries.create", request);
      terminal.result(made, `Made the library "${made.name}".`);
    },
  },
  "libraries update": {
    summary: "Rename a library, or change its embedder or ignore rules",
    args: "<name>",
    options: {
      name: { value: "NAME", help: "Its new name" },
      ...EMBEDDER_OPTION,
      ignore: { value: "RULE", help: "Add a rule, in the syntax of .gitignore. May be repeated" },
      unignore: { value: "RULE", help: "Drop a rule. May be repeated" },
    },
    async run(context) {
      const { args, options, terminal } = context;
      const client = await context.open();
      const request = { library: args[0], name: options.text("name"), embedder: options.text("embedder") };
      let updated = await client.call("libraries.update", request);
      const library = updated.name;
      if (options.flag("ignore") || options.flag("unignore")) {
        const kept = updated.ignore.filter((rule) => !options.list("unignore")?.includes(rule));
        const ignore = [...new Set([...kept, ...(options.list("ignore") ?? [])])];
        updated = await client.call("libraries.update", { library, ignore });
      }
      const report = await syncWithProgress(client, { ...context, library });
      terminal.result(updated, `${library}: ${describeReport(report)}`);
    },
  },
  "libraries remove": {
    summary: "Remove a library, and erase its index, chats and grids",
    args: "<name>",
    options: YES_OPTION,
    async run(context) {
      const [library = ""] = context.args;
      await confirm(`This erases the index, chats, grids and uploads of "${library}".`, context);
      const client = await context.open();
      context.terminal.result(await client.call("libraries.remove", { library }), `Removed "${library}".`);
    },
  },
};
