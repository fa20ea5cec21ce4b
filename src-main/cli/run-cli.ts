import { parseArgs } from "node:util";
import type { Client } from "../../src-shared/contract/index.ts";
import { FootnoteError, toFailure } from "../../src-shared/errors.ts";
import { findFolders } from "../engine/support/folders.ts";
import type { Footnote } from "../session/open-footnote.ts";
import type { Command, CommandContext, Commands } from "./command.ts";
import { COMMAND_FILES } from "./commands/index.ts";
import { commandHelp, overallHelp } from "./help.ts";
import { parseCommandLine } from "./options.ts";
import { Terminal } from "./terminal.ts";

const EXIT = { done: 0, failed: 1, misused: 2 };

interface Outline {
  /** What is not an option, with its place on the command line. */
  words: { value: string; index: number }[];
  flags: Record<string, unknown>;
}

/** What can be told before the command is known. */
function outline(args: string[]): Outline {
  const options = { library: { type: "string" }, help: { type: "boolean", short: "h" } } as const;
  const { tokens, values } = parseArgs({ args, options, strict: false, tokens: true });
  return { words: tokens.filter((token) => token.kind === "positional"), flags: values };
}

async function loadCommands(word?: string): Promise<Commands> {
  const files = Object.entries(COMMAND_FILES).filter(([name]) => word === undefined || name === word);
  const loaded = await Promise.all(files.map(async ([, load]) => (await load()).commands));
  return Object.assign({}, ...loaded);
}

async function runCommand(command: Command, context: Omit<CommandContext, "open">): Promise<void> {
  const { folders, signal } = context;
  let footnote: Footnote | undefined;
  const open = async ({ watch } = { watch: false }): Promise<Client> => {
    const { openFootnote } = await import("../session/open-footnote.ts");
    footnote ??= await openFootnote({ folders, watch });
    const { call } = footnote;
    return { call: (name, input, options) => call(name, input, { signal, ...options }) };
  };
  try {
    await command.run({ ...context, open });
  } finally {
    await footnote?.close(signal.aborted ? { hurry: true } : undefined);
  }
}

/** Returns the exit code. */
export async function runCli(argv: string[], signal: AbortSignal): Promise<number> {
  const { words, flags } = outline(argv);
  const terminal = new Terminal(flags.json === true, process.stdout, process.stderr);
  const asksForHelp = words[0]?.value === "help";
  const [first, second] = words.slice(asksForHelp ? 1 : 0).map((word) => word.value);
  const showHelp = (help: string): void => terminal.result({ help }, help);
  let command: Command | undefined;
  try {
    if (flags.version) {
      const { VERSION } = await import("../session/version.ts");
      terminal.result({ version: VERSION }, VERSION);
      return EXIT.done;
    }
    const commands = await loadCommands(first);
    const wantsHelp = asksForHelp || flags.help;
    // A group's word alone lists what it holds.
    const names = [`${first} ${second}`, first, ...(second || wantsHelp ? [] : [`${first} list`])];
    const name = names.find((each) => each && Object.hasOwn(commands, each)) ?? "";
    command = commands[name];
    if (command && wantsHelp) showHelp(commandHelp(name, command));
    else if (command) {
      const naming = words.slice(0, name.split(" ").length).map((word) => word.index);
      const { args, options } = parseCommandLine(
        name,
        command,
        argv.filter((_, at) => !naming.includes(at)),
      );
      const library = options.text("library");
      await runCommand(command, { args, options, library, folders: findFolders(), terminal, signal });
    } else if (first === undefined || (wantsHelp && Object.keys(commands).length > 0)) showHelp(overallHelp(commands));
    else {
      const typed = Object.keys(commands).length > 0 && second ? `${first} ${second}` : first;
      throw new FootnoteError("invalid", `"${typed}" is not a command. \`footnote --help\` lists them.`);
    }
    return EXIT.done;
  } catch (error) {
    const failure = toFailure(error);
    if (terminal.json && !command?.ownsStdout) terminal.result({ error: failure }, "");
    else if (!signal.aborted) terminal.note(failure.message);
    return failure.code === "invalid" ? EXIT.misused : EXIT.failed;
  } finally {
    await terminal.flush();
  }
}
