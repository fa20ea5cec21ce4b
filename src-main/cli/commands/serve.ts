import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Client } from "../../../src-shared/contract/index.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { newSecret } from "../../engine/access/secrets.ts";
import type { Server } from "../../server/start-server.ts";
import type { Commands } from "../command.ts";
import { addSources } from "../indexing.ts";
import type { Terminal } from "../terminal.ts";

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ["open"],
  win32: ["rundll32", "url.dll,FileProtocolHandler"],
};

function openBrowser(link: string, terminal: Terminal): void {
  const [program = "xdg-open", ...args] = OPENERS[process.platform] ?? [];
  spawn(program, [...args, link], { stdio: "ignore", detached: true })
    .on("error", () => terminal.note("No browser could be started. Open the link yourself."))
    .unref();
}

async function start(client: Client, port: number | undefined, ownerToken: string): Promise<Server> {
  const { startServer } = await import("../../server/start-server.ts");
  if (port !== undefined) return startServer(client, { port, ownerToken });
  const { apiPort } = await client.call("settings.get", {});
  // The app may be serving on the usual port.
  return startServer(client, { port: apiPort, ownerToken }).catch(() => startServer(client, { port: 0, ownerToken }));
}

export const commands: Commands = {
  serve: {
    summary: "Serve the API and the interface on 127.0.0.1, after adding any paths",
    args: "[path]...",
    options: {
      port: { value: "N", help: "The port. 0 picks a free one. By default that of the settings, if it is free" },
      open: { help: "Open the interface in the browser" },
    },
    async run({ args, options, library, terminal, signal, open }) {
      const port = options.integer("port");
      if (port !== undefined && port > 65_535) throw new FootnoteError("invalid", "--port goes from 0 to 65535.");
      const client = await open({ watch: true });
      await addSources(client, library, args);
      const token = newSecret();
      const server = await start(client, port, token);
      const { url } = server;
      // A fragment is never sent to a server, so it stays out of requests and logs.
      const link = `${url}/#token=${token}`;
      terminal.result(
        { url, token, open: link },
        `Footnote is running. Ctrl+C stops it.\n\n  Open       ${link}\n  Reference  ${url}/docs\n  Token      ${token}`,
      );
      // Other users can read a browser's command line, so the token itself stays off it.
      if (options.flag("open")) openBrowser(server.oneTimeLink(link), terminal);
      if (!signal.aborted) await once(signal, "abort");
      await server.close();
    },
  },
};
