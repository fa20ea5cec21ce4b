import path from "node:path";
import type { TableQuery, tableCalls } from "../../../src-shared/contract/tables.ts";
import type { Handlers } from "../handlers.ts";
import type { Libraries } from "../library/types.ts";
import { refOf, type Tables } from "./tables.ts";
import type { AnyTable } from "./types.ts";

export function tableHandlers(libraries: Libraries, tables: Tables): Handlers<keyof typeof tableCalls> {
  const of = (library: string | undefined, query: Pick<TableQuery, "tables">): AnyTable[] =>
    tables.at(libraries.get(library), query.tables);

  return {
    "tables.list": ({ library, filter, offset, limit }) => {
      const all = tables.each(libraries.get(library), filter);
      const shown = all
        .slice(offset, offset + limit)
        .map((each) => ({ ...refOf(each), name: each.name, page: each.page, columns: each.columns, rows: each.rows }));
      return { tables: shown, total: all.length };
    },
    "tables.describe": (request, { signal }) => tables.request("describe", of(request.library, request), {}, signal),
    "tables.query": async ({ library, query }, { signal }) =>
      (await tables.request("compute", of(library, query), { query }, signal)).computation,
    "tables.matches": ({ library, query, path: file }, { signal }) =>
      tables.request("stretches", of(library, query), { query, path: path.resolve(file) }, signal),
    "tables.export": async ({ library, query, format, shown }, { signal }) => {
      const bytes = await tables.request("export", of(library, query), { query, format, shown }, signal);
      const fileName = `${path.parse(query.tables[0]?.path ?? "").name} result.${format}`;
      return { fileName, base64: Buffer.from(bytes).toString("base64") };
    },
  };
}
