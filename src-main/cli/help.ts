import type { Command, Commands } from "./command.ts";
import { table } from "./format.ts";
import type { Option } from "./options.ts";
import { COMMON_OPTIONS, usageOf } from "./options.ts";

function optionTable(options: Record<string, Option>): string {
  return table(Object.entries(options).map(([name, { value = "", help }]) => [`  --${name} ${value}`, help]));
}

export function commandHelp(name: string, command: Command): string {
  const options = optionTable({ ...command.options, ...COMMON_OPTIONS });
  return `${command.summary}\n\nUsage: footnote ${usageOf(name, command)} [options]\n\nOptions:\n${options}`;
}

export function overallHelp(commands: Commands): string {
  const rows = Object.entries(commands).map(([name, command]) => [`  ${usageOf(name, command)}`, command.summary]);
  return [
    "Answers from your own files, with a source for every sentence.",
    "Usage: footnote <command> [options]",
    `Commands:\n${table(rows)}`,
    `Options:\n${optionTable({ ...COMMON_OPTIONS, version: { help: "Show the version" } })}`,
  ].join("\n\n");
}
