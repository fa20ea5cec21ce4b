import { finished } from "node:stream/promises";
import type { Client } from "../../../src-shared/contract/index.ts";
import { restrict } from "../../server/permissions.ts";
import type { Commands } from "../command.ts";

/** The library's name as the engine spells it. Throws if there is none. */
async function exactName(client: Client, library: string): Promise<string> {
  await client.call("status", { library });
  const names = (await client.call("libraries.list", {})).libraries.map(({ name }) => name);
  if (names.includes(library)) return library;
  return names.find((name) => name.toLowerCase() === library.trim().toLowerCase()) ?? library;
}

export const commands: Commands = {
  mcp: {
    summary: "Serve MCP over stdio. With --library it opens only that one",
    options: { "allow-add": { help: "Let the client add text, whatever the settings say" } },
    ownsStdout: true,
    async run({ options, library, terminal, signal, open }) {
      const [{ serveStdio }, { createMcpServer }, engine] = await Promise.all([
        import("@modelcontextprotocol/server/stdio"),
        import("../../server/mcp/mcp-server.ts"),
        open({ watch: true }),
      ]);
      const client = restrict(engine, { readOnly: false, library: library && (await exactName(engine, library)) });
      const mayAdd = async (): Promise<boolean> =>
        options.flag("allow-add") || (await engine.call("settings.get", {})).mcpCanAdd;
      const server = serveStdio(() => createMcpServer(client, mayAdd), {
        onerror: (error) => terminal.note(error.message),
      });
      // A broken pipe and a signal end the session just as the end of the input does.
      await finished(process.stdin, { signal, writable: false }).catch(() => {});
      await server.close();
    },
  },
};
