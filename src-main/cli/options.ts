import { parseArgs } from "node:util";
import { FootnoteError } from "../../src-shared/errors.ts";

export const COMMON_OPTIONS: Record<string, Option> = {
  library: { value: "NAME", help: "The library to use, in place of the default one" },
  json: { help: "Print the result, or the failure, as one line of JSON" },
  help: { help: "Show how to use a command" },
};

type Values = Record<string, (string | boolean)[] | undefined>;

/** The options that were given. Where one value is wanted, the last one counts. */
export class Options {
  readonly #values: Values;

  constructor(values: Values) {
    this.#values = values;
  }

  flag(name: string): boolean {
    return this.#values[name] !== undefined;
  }

  list(name: string): string[] | undefined {
    return this.#values[name]?.map(String);
  }

  text(name: string): string | undefined {
    return this.list(name)?.at(-1);
  }

  integer(name: string): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (/^\d+$/.test(text)) return Number(text);
    throw new FootnoteError("invalid", `--${name} takes a whole number, not "${text}".`);
  }
}

export function usageOf(name: string, { args }: Syntax): string {
  return [name, args].filter(Boolean).join(" ");
}

function parseStrictly(name: string, command: Syntax, args: string[]): { values: unknown; positionals: string[] } {
  const options = Object.entries({ ...COMMON_OPTIONS, ...command.options }).map(([option, { value }]) => [
    option,
    { type: value ? "string" : "boolean", multiple: true },
  ]);
  try {
    return parseArgs({ args, options: Object.fromEntries(options), allowPositionals: true });
  } catch (error) {
    const [fault] = (error as Error).message.split(/\.\s/);
    throw new FootnoteError("invalid", `${fault}. See \`footnote ${name} --help\`.`);
  }
}

export function parseCommandLine(name: string, command: Syntax, argv: string[]): { args: string[]; options: Options } {
  const { values, positionals: args } = parseStrictly(name, command, argv);
  const declared = command.args?.split(" ") ?? [];
  const least = declared.filter((arg) => arg.startsWith("<")).length;
  const most = command.args?.includes("...") ? Number.POSITIVE_INFINITY : declared.length;
  // An empty path, as from an unset shell variable, would resolve to the whole working folder.
  if (args.length < least || args.length > most || args.includes("")) {
    throw new FootnoteError("invalid", `Use it like this: footnote ${usageOf(name, command)}`);
  }
  return { args, options: new Options(values as Values) };
}

export interface Option {
  help: string;
  /** The name of its value in the help. An option without one is a flag. */
  value?: string;
}

export interface Syntax {
  /** `<one>`, `[optional]`, `<many>...`. It is shown in the help, and enforced. */
  args?: string;
  options?: Record<string, Option>;
}
