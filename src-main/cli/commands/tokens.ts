import type { Commands } from "../command.ts";
import { table } from "../format.ts";

export const commands: Commands = {
  "tokens list": {
    summary: "List the API's tokens",
    async run({ terminal, open }) {
      const reply = await (await open()).call("tokens.list", {});
      const rows = reply.tokens.map(({ id, name, readOnly, library }) => [
        id,
        name,
        readOnly ? "read-only" : "read and write",
        library === undefined ? "every library" : `only "${library}"`,
      ]);
      terminal.result(reply, table(rows));
    },
  },
  "tokens create": {
    summary: "Make a token for the API. With --library it opens only that one",
    args: "<name>",
    options: { "read-only": { help: "It can search, ask and read, and change nothing" } },
    async run({ args: [name = ""], options, library, terminal, open }) {
      const made = await (await open()).call("tokens.create", { name, library, readOnly: options.flag("read-only") });
      terminal.result(made, made.token);
      if (!terminal.json) terminal.note("Keep it now: it can't be shown again.");
    },
  },
  "tokens revoke": {
    summary: "Revoke a token, and end the requests that it has open",
    args: "<id>",
    async run({ args: [id = ""], terminal, open }) {
      terminal.result(await (await open()).call("tokens.revoke", { id }), "Revoked.");
    },
  },
};
