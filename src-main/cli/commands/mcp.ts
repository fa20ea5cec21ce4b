import { finished } from "node:stream/promises";
import { restrict } from "../../server/permissions.ts";
import type { Commands } from "../command.ts";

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
      // A mistyped library fails now, not at each tool call.
      await engine.call("status", { library });
      const client = restrict(engine, { readOnly: false, library });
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
