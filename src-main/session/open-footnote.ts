import path from "node:path";
import type { Client } from "../../src-shared/contract/index.ts";
import type { Connections } from "../engine/access/types.ts";
import { type Folders, findFolders, PACKAGE_ROOT } from "../engine/support/folders.ts";
import { followApiSettings } from "./api-switch.ts";
import { type Footnote, reachEngine } from "./reach-engine.ts";

export type { Footnote };

export interface FootnoteOptions {
  folders: Folders;
  /** Catch up with the disk at the start and watch it from then on. A command that ends soon does not. */
  watch: boolean;
  /** Run the local API whenever the settings ask for it. */
  apiFromSettings?: boolean;
  /** How an MCP client starts this Footnote. By default, with the program that is running. */
  mcpCommand?: Connections["mcp"];
}

function thisProgramsMcpCommand({ home, models }: Folders): Connections["mcp"] {
  const env: Record<string, string> = process.versions.electron ? { ELECTRON_RUN_AS_NODE: "1" } : {};
  if (home !== findFolders({}).home) env.FOOTNOTE_HOME = home;
  if (models !== findFolders(env).models) env.FOOTNOTE_MODELS = models;
  return { command: process.execPath, args: [path.join(PACKAGE_ROOT, "dist/src-main/cli/main.js"), "mcp"], env };
}

/** The way in for every host. One process owns a data folder and runs its engine; any other attaches to that one. */
export async function openFootnote({
  folders,
  watch,
  apiFromSettings,
  mcpCommand: mcp = thisProgramsMcpCommand(folders),
}: FootnoteOptions): Promise<Footnote> {
  const engine = await reachEngine({ folders, watch, connections: () => ({ mcp }) });
  // The API and the command are this process's own, whichever process runs the engine.
  const call: Client["call"] = async (name, input, options) =>
    name === "connections" ? ({ ...(await api?.state()), mcp } as never) : engine.call(name, input, options);
  const api = apiFromSettings ? followApiSettings({ call }) : undefined;
  return {
    call,
    close: async (how) => {
      await api?.close();
      await engine.close(how);
    },
  };
}
