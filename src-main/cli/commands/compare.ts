import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import type { Change, Comparison } from "../../../src-shared/contract/compare.ts";
import { describeChange } from "../../../src-shared/describe-change.ts";
import { describePlace } from "../../../src-shared/describe-place.ts";
import type { ReadFile } from "../../engine/compare/compare-documents.ts";
import { unlessStopped } from "../../engine/support/unless-stopped.ts";
import type { CommandContext, Commands } from "../command.ts";
import { exportTargetFor } from "../export-result.ts";

interface TwoFiles {
  compare(): Promise<Comparison> | Comparison;
  export(): Promise<{ base64: string }>;
}

async function read(file: string, { folders, signal }: CommandContext): Promise<ReadFile> {
  const { readFile } = await import("../../engine/read/read-file.ts");
  const document = await unlessStopped(readFile(file, { modelFolder: folders.models }), signal);
  const hash = createHash("sha256");
  await pipeline(fs.createReadStream(file), hash, { signal });
  return {
    file: { path: file, title: document.title || path.parse(file).name, version: hash.digest("hex") },
    document,
  };
}

async function onDisk(before: string, after: string, context: CommandContext): Promise<TwoFiles> {
  const { compareDocuments, exportComparison } = await import("../../engine/compare/compare-documents.ts");
  const files = await Promise.all([read(before, context), read(after, context)]);
  return { compare: () => compareDocuments(files), export: () => exportComparison(files) };
}

async function inLibrary(before: string, after: string, { library, open }: CommandContext): Promise<TwoFiles> {
  const [client, request] = [await open(), { library, before, after }];
  return { compare: () => client.call("compare", request), export: () => client.call("compare.export", request) };
}

function lineFor(change: Change): string {
  const places = [change.before, change.after].flatMap((side) => (side && describePlace(side)) || []);
  const notes = [...change.flags, [...new Set(places)].join(" → ")].filter(Boolean);
  return `- ${describeChange(change)}${notes.length > 0 ? ` [${notes.join(", ")}]` : ""}`;
}

export const commands: Commands = {
  compare: {
    summary: "List what changed from one file to another, without adding them",
    args: "<before> <after>",
    options: { export: { value: "FILE", help: "Write the changes to a new .docx file, as tracked changes" } },
    async run(context) {
      const { args, library, terminal } = context;
      const [before = "", after = ""] = args.map((file) => path.resolve(file));
      const target = exportTargetFor(["docx"], context);
      // Only a library has the text of a file in an archive, or on a drive that is away.
      const isOnDisk = library === undefined && [before, after].every((file) => fs.existsSync(file));
      const files = await (isOnDisk ? onDisk : inLibrary)(before, after, context);
      const comparison = await files.compare();
      terminal.result(comparison, [comparison.summary, ...comparison.changes.map(lineFor)].join("\n"));
      for (const warning of comparison.warnings) terminal.note(warning);
      await target?.write((await files.export()).base64);
    },
  },
};
