import { type ReactNode, useState } from "react";
import type { TableQuery } from "../../src-shared/contract/tables.ts";
import { describeQuery } from "../../src-shared/describe-query.ts";
import { hasTable } from "../../src-shared/show-value.ts";
import { useCall } from "../data/use-call.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button } from "../ui/Button.tsx";
import { Dialog } from "../ui/Dialog.tsx";
import { Notice } from "../ui/Notice.tsx";
import { useDebounced } from "../ui/use-debounced.ts";
import { Calculation } from "./Calculation.tsx";
import { Conditions } from "./Conditions.tsx";
import { Order } from "./Order.tsx";
import { ResultTable } from "./ResultTable.tsx";
import { Sources } from "./Sources.tsx";

interface Props {
  query: TableQuery;
  /** `question` is the query in words. */
  onAsk(question: string, query: TableQuery): void;
  onClose(): void;
}

/** Minus signs were ignored because all the rows had one. Without that condition, money in would be added to money out. */
function withConditions(query: TableQuery, change: Partial<TableQuery>): TableQuery {
  const signs = ({ where, versus }: TableQuery): number =>
    [...where, ...(versus?.where ?? [])].filter(({ column, test }) => column === query.unsigned && test === "negative")
      .length;
  const changed = { ...query, ...change };
  return signs(changed) < signs(query) ? { ...changed, unsigned: undefined } : changed;
}

/** Changes a query, and shows its result meanwhile. */
export function QueryDialog({ query: first, onAsk, onClose }: Props): ReactNode {
  const { library } = useWorkspace();
  const [query, setQuery] = useState(first);
  const settled = useDebounced(query);
  const profile = useCall("tables.describe", { library, tables: first.tables }, { forgetAfterMs: 0 });
  const result = useCall("tables.query", { library, query: settled }, { forgetAfterMs: 0, keepPrevious: true });
  const { columns } = profile.data ?? {};
  const error = profile.error ?? result.error;
  const { versus } = query;

  return (
    <Dialog wide title="Change the working" onClose={onClose}>
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          onAsk(
            describeQuery(query, (column) => columns?.find(({ name }) => name === column)?.type ?? "text"),
            query,
          );
          onClose();
        }}
      >
        {columns && (
          <>
            <Calculation query={query} columns={columns} onChange={setQuery} />
            <Conditions
              label="Of the rows where"
              where={query.where}
              columns={columns}
              onChange={(where) => setQuery(withConditions(query, { where }))}
            />
            {versus && (
              <Conditions
                label={versus.as === "share" ? "As a share of the rows where" : "Minus that of the rows where"}
                where={versus.where}
                columns={columns}
                onChange={(where) => setQuery(withConditions(query, { versus: { ...versus, where } }))}
              />
            )}
            <Order query={query} columns={columns} onChange={setQuery} />
            <Sources all={first.tables} query={query} onChange={setQuery} />
          </>
        )}
        {error ? (
          <Notice tone="warning">{error.message}</Notice>
        ) : (
          <output className="preview" aria-busy={query !== settled || result.isFetching}>
            {result.data?.figure && <strong>{result.data.figure}</strong>}
            <span dir="auto">
              {result.data
                ? [`${result.data.description}.`, ...result.data.caveats, ...result.data.remarks].join(" ")
                : "Working it out…"}
            </span>
          </output>
        )}
        {!error && result.data && hasTable(result.data) && <ResultTable computation={result.data} />}
        <div className="row end">
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" disabled={!columns || error !== null}>
            Add to the chat
          </Button>
        </div>
      </form>
    </Dialog>
  );
}
