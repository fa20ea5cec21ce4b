import path from "node:path";
import type { Column } from "../../../src-shared/contract/columns.ts";
import type { BriefRow, Row } from "../../../src-shared/contract/grids.ts";
import type { Client } from "../../../src-shared/contract/index.ts";
import { isDoubted, showCell } from "../../../src-shared/describe-cell.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { CELL_TYPES, type CellType } from "../../../src-shared/grid-columns.ts";
import { STARTING_COLUMNS } from "../../../src-shared/starting-columns.ts";
import type { CommandContext, Commands } from "../command.ts";
import { exportTarget } from "../export-result.ts";
import { FILTER_OPTIONS, filterFrom } from "../filter-options.ts";
import { count, describeProgress, excerpt, shortPath, table } from "../format.ts";
import { addFirst } from "../indexing.ts";
import type { Option } from "../options.ts";

const CELL_LENGTH = 48;
const NAME_LENGTH = 40;
const EXPORT: Record<string, Option> = {
  export: { value: "FILE", help: "Write the values, with their pages and quotes, to a new .csv or .xlsx file" },
};

/** `question`, `Name=question`, `Name:date=question` or `Name:red|green=question`. */
function parseColumn(text: string): Column {
  const [, name, type, question] = /^([^=:?]+)(?::([^=]+))?=(.+)$/s.exec(text) ?? [];
  if (!name || !question) return { name: excerpt(text, NAME_LENGTH), question: text };
  if (type?.includes("|")) return { name, question, type: "choice", choices: type.split("|") };
  if (type === undefined || Object.hasOwn(CELL_TYPES, type))
    return { name, question, type: type as CellType | undefined };
  const types = Object.keys(CELL_TYPES).filter((each) => each !== "choice");
  throw new FootnoteError("invalid", `"${type}" is no type. Use ${types.join(", ")}, or a list such as red|green.`);
}

function columnsFrom({ args, options }: CommandContext): Column[] {
  const ready = (options.list("ready") ?? []).flatMap((name) => {
    const columns = Object.entries(STARTING_COLUMNS).find(([known]) => known.toLowerCase() === name.toLowerCase())?.[1];
    if (columns) return columns;
    throw new FootnoteError(
      "invalid",
      `--ready takes ${Object.keys(STARTING_COLUMNS).join(", ").toLowerCase()}, not "${name}".`,
    );
  });
  if (ready.length + args.length > 0) return [...ready, ...args.map(parseColumn)];
  throw new FootnoteError("invalid", 'Give a column, such as "Total:amount=What is the total?", or --ready invoices.');
}

function showRows(columns: readonly Column[], rows: readonly (Row | BriefRow)[]): string {
  const lines = rows.map(({ path: file, cells }) => [
    shortPath(file),
    ...cells.map(
      (cell) =>
        (cell.found ? excerpt(showCell(cell), CELL_LENGTH) : `(${showCell(cell).toLowerCase()})`) +
        (isDoubted(cell) ? " (?)" : ""),
    ),
  ]);
  const cells = rows.flatMap((row) => row.cells);
  const failures = new Set(cells.flatMap(({ state, warning }) => (state === "failed" && warning) || []));
  const doubts = cells.some(isDoubted) ? ["(?) marks a cell in doubt. --export and --json give the quotes."] : [];
  return [table([["File", ...columns.map(({ name }) => name)], ...lines]), ...doubts, ...failures].join("\n\n");
}

async function gridNamed(client: Client, { args: [name = ""], library }: CommandContext): Promise<number> {
  const { grids } = await client.call("grids.list", { library });
  const grid =
    grids.find((each) => each.name.toLowerCase() === name.toLowerCase()) ?? grids.find(({ id }) => String(id) === name);
  if (grid) return grid.id;
  throw new FootnoteError("not-found", `There is no grid "${name}". Run "footnote grids list" to see them.`);
}

export const commands: Commands = {
  extract: {
    summary: 'Put the same questions to every file. A column is "question", or "Name:type=question"',
    args: "[column]...",
    options: {
      ready: { value: "SET", help: "Ready columns: contracts, invoices, papers or tone. May be repeated" },
      in: { value: "PATH", help: "Add this file or folder first, and ask only its files. May be repeated" },
      "quotes-only": { help: "Leave the chat model out" },
      grid: { value: "NAME", help: "Keep the result as a grid" },
      ...EXPORT,
      ...FILTER_OPTIONS,
    },
    async run(context) {
      const { options, library, terminal } = context;
      const [columns, target, added, name] = [
        columnsFrom(context),
        exportTarget(context),
        options.list("in"),
        options.text("grid"),
      ];
      const given = filterFrom(options);
      const filter = added ? { ...given, paths: given?.paths ?? added.map((each) => path.resolve(each)) } : given;
      const client = await context.open();
      await addFirst(client, context);
      const { rows, spreadsheet } = await client.call(
        "extract",
        { library, columns, filter, quotesOnly: options.flag("quotes-only"), export: target?.format },
        { onEvent: (event) => event.type === "progress" && terminal.progress(describeProgress(event)) },
      );
      terminal.result({ rows }, rows.length > 0 ? showRows(columns, rows) : "There are no such files in this library.");
      if (name !== undefined) await client.call("grids.create", { library, name, columns, filter });
      if (spreadsheet) await target?.write(spreadsheet.base64);
    },
  },
  "grids list": {
    summary: "List the grids",
    async run({ library, terminal, open }) {
      const { grids } = await (await open()).call("grids.list", { library });
      const lines = grids.map(({ id, name, columns }) => [String(id), name, count(columns.length, "column")]);
      terminal.result({ grids }, table(lines));
    },
  },
  "grids show": {
    summary: "Show a grid as it stands, by its name or number",
    args: "<grid>",
    options: EXPORT,
    async run(context) {
      const { library, terminal, open } = context;
      const [target, client] = [exportTarget(context), await open()];
      const id = await gridNamed(client, context);
      const grid = await client.call("grids.get", { library, id });
      terminal.result(grid, showRows(grid.columns, grid.rows));
      for (const place of grid.missing ?? [])
        terminal.note(`Its filter names ${place}, where the library has nothing.`);
      await target?.write((await client.call("grids.export", { library, id, format: target.format })).base64);
    },
  },
};
