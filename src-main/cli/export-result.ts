import fs from "node:fs/promises";
import path from "node:path";
import type { Client } from "../../src-shared/contract/index.ts";
import type { TableQuery } from "../../src-shared/contract/tables.ts";
import { FootnoteError } from "../../src-shared/errors.ts";
import type { CommandContext } from "./command.ts";
import type { Option } from "./options.ts";

export const EXPORT_OPTION: Record<string, Option> = {
  export: { value: "FILE", help: "Write a computed result to a new .csv or .xlsx file" },
};

export interface ExportTarget<Format extends string = "csv" | "xlsx"> {
  format: Format;
  write(base64: string): Promise<void>;
}

/** Checks `--export` at once. Nothing, if it was not given. */
export function exportTargetFor<Format extends string>(
  formats: readonly Format[],
  { options, terminal }: CommandContext,
): ExportTarget<Format> | undefined {
  const file = options.text("export");
  if (file === undefined) return undefined;
  const format = formats.find((each) => path.extname(file).toLowerCase() === `.${each}`);
  if (!format) throw new FootnoteError("invalid", `--export needs a file name that ends in .${formats.join(" or .")}.`);
  const write = async (base64: string): Promise<void> => {
    // The name could be that of the very sheet that was asked about.
    await fs.writeFile(file, Buffer.from(base64, "base64"), { flag: "wx" }).catch((error: NodeJS.ErrnoException) => {
      if (error.code === "EEXIST") throw new FootnoteError("conflict", `${file} exists already. Choose another name.`);
      throw error.code === "ENOENT"
        ? new FootnoteError("not-found", `The folder of ${file} does not exist. Make it first.`)
        : error;
    });
    terminal.note(`Wrote ${file}.`);
  };
  return { format, write };
}

export function exportTarget(context: CommandContext): ExportTarget | undefined {
  return exportTargetFor(["csv", "xlsx"], context);
}

/** The result writes a query's result to the file of `--export`, if one was asked for. */
export function resultExporter(
  context: CommandContext,
): (client: Client, query: TableQuery | undefined) => Promise<void> {
  const target = exportTarget(context);
  return async (client, query) => {
    if (!target) return;
    if (!query)
      throw new FootnoteError("invalid", "This answer was not computed from a table, so there is nothing to export.");
    const { base64 } = await client.call("tables.export", { library: context.library, query, format: target.format });
    await target.write(base64);
  };
}
