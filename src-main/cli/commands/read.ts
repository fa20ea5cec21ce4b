import { once } from "node:events";
import path from "node:path";
import { describePlace } from "../../../src-shared/describe-place.ts";
import type { Block } from "../../../src-shared/document.ts";
import type { Commands } from "../command.ts";
import { askSecret } from "../prompts.ts";

function describeBlocks(blocks: Block[]): string[] {
  let lastPlace = "";
  return blocks.map((block) => {
    const place = describePlace({ ...block, row: undefined });
    const rule = place && place !== lastPlace ? `\n--- ${place} ---\n` : "";
    lastPlace = place;
    return `${rule}${block.kind === "heading" ? `${"#".repeat(block.level ?? 1)} ` : ""}${block.text}`;
  });
}

export const commands: Commands = {
  read: {
    summary: "Show what Footnote reads in a file, without adding it",
    args: "<file>",
    options: { password: { help: "Ask for the file's password, or read it from stdin" } },
    async run({ args: [file = ""], options, folders, terminal, signal }) {
      const password = options.flag("password") ? await askSecret("Password", signal) : undefined;
      const { readFile } = await import("../../engine/read/read-file.ts");
      // The reader's process ends with this one.
      const interrupted = once(signal, "abort").then(() => Promise.reject(signal.reason));
      const reading = readFile(path.resolve(file), { password, modelFolder: folders.models });
      const document = await Promise.race([reading, interrupted]);
      const title = document.title || path.parse(file).name;
      const blocks = document.blocks.map(({ spans: _boxes, ...block }) => block);
      terminal.result({ ...document, title, blocks }, [`${title}\n`, ...describeBlocks(blocks)].join("\n"));
      for (const warning of document.warnings ?? []) terminal.note(warning);
    },
  },
};
