import { expect, test } from "vitest";
import { snippetFor } from "../../../src-renderer/settings/snippets.ts";

test("the command for Claude Code quotes what a shell would act on", () => {
  const launch = { command: "/opt/My Apps/footnote", args: ["mcp"], env: { FOOTNOTE_HOME: "/data/it's $HOME" } };
  expect(snippetFor("code", launch)).toBe(
    "claude mcp add footnote --scope user --env 'FOOTNOTE_HOME=/data/it'\\''s $HOME' -- '/opt/My Apps/footnote' mcp",
  );
});

test("a Windows path keeps its backslashes", () => {
  const launch = { command: "C:\\Program Files\\Footnote\\Footnote.exe", args: ["mcp"], env: {} };
  expect(snippetFor("code", launch)).toContain(`-- "${launch.command}" mcp`);
  expect(JSON.parse(snippetFor("vscode", launch)).servers.footnote.command).toBe(launch.command);
});
