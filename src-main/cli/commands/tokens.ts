import { FootnoteError } from "../../../src-shared/errors.ts";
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
    summary: "Make a read-only token for the API. With --library it opens only that one",
    args: "<name>",
    options: {
      "read-only": { help: "It can search, ask and read, and change nothing. This is the default" },
      write: { help: "It can change things too. Without --library, it can read any file that you can" },
    },
    async run({ args: [name = ""], options, library, terminal, open }) {
      const readOnly = !options.flag("write");
      if (!readOnly && options.flag("read-only"))
        throw new FootnoteError("invalid", "Give --write or --read-only, not both.");
      const made = await (await open()).call("tokens.create", { name, library, readOnly });
      terminal.result(made, made.token);
      const rights = readOnly ? "It is read-only: --write makes one that can change things." : "It can read and write.";
      if (!terminal.json) terminal.note(`Keep it now: it can't be shown again. ${rights}`);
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
