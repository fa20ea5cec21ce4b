import type { Client } from "../../src-shared/contract/index.ts";
import type { Folders } from "../engine/support/folders.ts";
import type { Options, Syntax } from "./options.ts";
import type { Terminal } from "./terminal.ts";

export interface CommandContext {
  /** As many as `Command.args` allows. */
  args: string[];
  options: Options;
  library: string | undefined;
  folders: Folders;
  terminal: Terminal;
  /** Aborted by Ctrl+C, by SIGTERM, and when nobody reads the output any more. */
  signal: AbortSignal;
  /** Opens the data folder until the command ends. Calls stop with `signal`. */
  open(options?: { watch: boolean }): Promise<Client>;
}

export interface Command extends Syntax {
  summary: string;
  /** Its stdout carries a protocol, so even a failure must stay off it. */
  ownsStdout?: boolean;
  run(context: CommandContext): Promise<void>;
}

/** By the words that start them: "search", "models import". */
export type Commands = Record<string, Command>;
