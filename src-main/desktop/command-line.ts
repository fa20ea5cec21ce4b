import { spawnSync } from "node:child_process";
import fs from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { dialog } from "electron";
import { toFailure } from "../../src-shared/errors.ts";
import type { Connections } from "../engine/access/types.ts";
import type { Folders } from "../engine/support/folders.ts";

const CLI_FLAG = "--cli";
const CLI_SCRIPT = fileURLToPath(new URL("../cli/main.js", import.meta.url));
const SHIM_HEAD = "#!/bin/sh\n# Runs Footnote's command line.\n";

type Command = Connections["mcp"];

/** How another program runs `footnote`. An AppImage's files lie somewhere new at each start, so it goes through the image. */
function cliCommand(): Command {
  const image = process.env.APPIMAGE;
  if (image) return { command: image, args: [CLI_FLAG], env: {} };
  return { command: process.execPath, args: [CLI_SCRIPT], env: { ELECTRON_RUN_AS_NODE: "1" } };
}

/** An MCP client does not share the app's environment, so folders that were chosen there go along. */
export function mcpCommand(folders: Folders): Command {
  const { command, args, env } = cliCommand();
  if (process.env.FOOTNOTE_HOME) env.FOOTNOTE_HOME = folders.home;
  if (process.env.FOOTNOTE_MODELS) env.FOOTNOTE_MODELS = folders.models;
  return { command, args: [...args, "mcp"], env };
}

/** With `--cli`, runs the command line and exits. It blocks, so that Chromium never asks for a display. */
export function runCliIfAsked(): void {
  const flag = process.argv.indexOf(CLI_FLAG);
  if (flag < 0) return;
  const { status } = spawnSync(process.execPath, [CLI_SCRIPT, ...process.argv.slice(flag + 1)], {
    stdio: "inherit",
    env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" },
  });
  process.exit(status ?? 1);
}

function shellWord(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** Writes `~/.local/bin/footnote`, unless another program has that name. */
export async function installCommand(): Promise<void> {
  const shim = path.join(os.homedir(), ".local", "bin", "footnote");
  const { command, args, env } = cliCommand();
  const variables = Object.entries(env).map(([name, value]) => `export ${name}=${shellWord(value)}\n`);
  try {
    const existing = await fs.readFile(shim, "utf8").catch(() => SHIM_HEAD);
    if (!existing.startsWith(SHIM_HEAD)) throw new Error(`Another program is at ${shim}. Move it, then try again.`);
    await fs.mkdir(path.dirname(shim), { recursive: true });
    const run = `exec ${[command, ...args].map(shellWord).join(" ")} "$@"\n`;
    await fs.writeFile(shim, SHIM_HEAD + variables.join("") + run, { mode: 0o755 });
    await dialog.showMessageBox({
      message: "The footnote command is installed.",
      detail: `If your terminal does not find it, add ${path.dirname(shim)} to your PATH.`,
    });
  } catch (error) {
    dialog.showErrorBox("The command could not be installed", toFailure(error).message);
  }
}
