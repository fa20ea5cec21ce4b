import readline from "node:readline";
import { Writable } from "node:stream";
import { FootnoteError } from "../../src-shared/errors.ts";
import type { CommandContext } from "./command.ts";
import type { Option } from "./options.ts";

export const YES_OPTION: Record<string, Option> = { yes: { help: "Do not ask first" } };

/** Empty at the end of the input. */
function readLine(question: string, signal: AbortSignal, { hidden }: { hidden: boolean }): Promise<string> {
  const terminal = process.stdin.isTTY === true;
  const output = hidden ? new Writable({ write: (_chunk, _encoding, done) => done() }) : process.stderr;
  const lines = readline.createInterface({ input: process.stdin, output, terminal, prompt: question, signal });
  if (terminal && hidden) process.stderr.write(question);
  lines.prompt();
  return new Promise<string>((resolve, reject) => {
    const stopped = (): void => reject(new FootnoteError("cancelled", "Stopped."));
    lines
      .once("line", resolve)
      .once("SIGINT", stopped)
      .once("close", () => (signal.aborted ? stopped() : resolve("")));
  }).finally(() => {
    lines.close();
    if (terminal && hidden) process.stderr.write("\n");
  });
}

/** From the keyboard or a pipe: a command line would show it to other users and keep it in the shell's history. */
export async function askSecret(name: string, signal: AbortSignal): Promise<string> {
  const secret = await readLine(`${name}: `, signal, { hidden: true });
  if (!secret) throw new FootnoteError("invalid", "Nothing was entered. Type it, or pipe it in.");
  return secret;
}

export async function confirm(warning: string, { options, signal }: CommandContext): Promise<void> {
  if (options.flag("yes")) return;
  if (!process.stdin.isTTY) throw new FootnoteError("invalid", `${warning} Add --yes to go on.`);
  if (!(await askYesOrNo(`${warning} Go on?`, signal))) throw new FootnoteError("cancelled", "Nothing was changed.");
}

export async function askYesOrNo(question: string, signal: AbortSignal): Promise<boolean> {
  return /^y(es)?$/i.test((await readLine(`${question} [y/N] `, signal, { hidden: false })).trim());
}
