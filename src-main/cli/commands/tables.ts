import path from "node:path";
import { parseRequest } from "../../../src-shared/contract/parse-request.ts";
import { type TableInfo, TableQuery } from "../../../src-shared/contract/tables.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { hasTable, showValue } from "../../../src-shared/show-value.ts";
import type { Commands } from "../command.ts";
import { EXPORT_OPTION, resultExporter } from "../export-result.ts";
import { FILTER_OPTIONS, filterFrom } from "../filter-options.ts";
import { count, excerpt, shortPath, table } from "../format.ts";

const PAGE = 1000;
const CELL_LENGTH = 60;

function parseQuery(json: string): TableQuery {
  let given: unknown;
  try {
    given = JSON.parse(json);
  } catch {
    const example = `'{"tables":[{"path":"costs.csv"}],"measure":{"of":"sum","column":"Amount"}}'`;
    throw new FootnoteError("invalid", `The query is not JSON. Write it like ${example}.`);
  }
  const query = parseRequest(TableQuery, given);
  return { ...query, tables: query.tables.map((each) => ({ ...each, path: path.resolve(each.path) })) };
}

export const commands: Commands = {
  "tables list": {
    summary: "List the tables that can be computed from",
    options: FILTER_OPTIONS,
    async run({ options, library, terminal, open }) {
      const client = await open();
      const tables: TableInfo[] = [];
      for (let offset = 0; tables.length === offset; offset += PAGE)
        tables.push(
          ...(await client.call("tables.list", { library, filter: filterFrom(options), offset, limit: PAGE })).tables,
        );
      const rows = tables.map((each) => [
        shortPath(each.path),
        `table ${each.table}`,
        count(each.rows, "row"),
        excerpt(each.columns.join(", "), 2 * CELL_LENGTH),
      ]);
      terminal.result({ tables, total: tables.length }, table(rows));
    },
  },
  "tables query": {
    summary: "Run a query, given as JSON, on a table",
    args: "<query>",
    options: EXPORT_OPTION,
    async run(context) {
      const { args, library, terminal, open } = context;
      const [query, exportResult] = [parseQuery(args[0] ?? ""), resultExporter(context)];
      const client = await open();
      const result = await client.call("tables.query", { library, query });
      const { figure, description, caveats, remarks, columns, types, rows, rowCount } = result;
      const shown = rows.map((row) => row.map((value, at) => excerpt(showValue(value, types[at]), CELL_LENGTH)));
      const cut =
        rowCount > rows.length &&
        `The first ${rows.length} of ${count(rowCount, "row")} are shown, and --export writes them all.`;
      const parts = [
        figure,
        [`${description}.`, ...caveats, ...remarks].join(" "),
        hasTable(result) && table([columns, ...shown]),
        cut,
      ];
      terminal.result(result, parts.filter(Boolean).join("\n\n"));
      await exportResult(client, query);
    },
  },
};
