import type { OutputOf } from "../../src-shared/contract/index.ts";

type Launch = OutputOf<"connections">["mcp"];

export const ASSISTANTS = { desktop: "Claude Desktop", code: "Claude Code", vscode: "VS Code" };
export type Assistant = keyof typeof ASSISTANTS;

export const WHERE_TO_PASTE: Record<Assistant, string> = {
  desktop: "Put this in claude_desktop_config.json (Settings, Developer, Edit Config), then restart Claude.",
  code: "Run this in a terminal.",
  vscode: "Put this in .vscode/mcp.json.",
};

function quoted(word: string, windows: boolean): string {
  if (/^[\w./:=-]+$/.test(word)) return word;
  return windows ? `"${word}"` : `'${word.replaceAll("'", "'\\''")}'`;
}

export function snippetFor(assistant: Assistant, { command, args, env }: Launch): string {
  const server = { command, args, ...(Object.keys(env).length > 0 && { env }) };
  if (assistant === "desktop") return JSON.stringify({ mcpServers: { footnote: server } }, null, 2);
  if (assistant === "vscode") return JSON.stringify({ servers: { footnote: { type: "stdio", ...server } } }, null, 2);
  const variables = Object.entries(env).flatMap(([name, value]) => ["--env", `${name}=${value}`]);
  const windows = /^[a-z]:\\/i.test(command);
  const words = ["claude", "mcp", "add", "footnote", "--scope", "user", ...variables, "--", command, ...args];
  return words.map((word) => quoted(word, windows)).join(" ");
}
