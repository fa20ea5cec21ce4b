import { type ReactNode, useId } from "react";
import { capitalise } from "../../src-shared/capitalise.ts";
import type { TableQuery } from "../../src-shared/contract/tables.ts";
import { ENDS } from "../../src-shared/describe-query.ts";
import type { PartProps } from "./Calculation.tsx";
import { Choice } from "./Choice.tsx";

/** The order of a list or of groups, and how many of them are kept. One figure has neither. */
export function Order({ query, columns, onChange }: PartProps): ReactNode {
  const limitId = useId();
  const { measure, groupBy, sort, limit } = query;
  if (measure && groupBy.length === 0) return null;
  const sortable = columns.filter(({ name }) => !measure || groupBy.some(({ column }) => column === name));
  const keys = [...(measure ? [{ name: undefined, type: "number" as const }] : []), ...sortable];
  const orders = keys.flatMap(({ name, type }) =>
    [true, false].map((descending): [string, TableQuery["sort"]] => [
      type === "text"
        ? `${name}, ${descending ? "Z to A" : "A to Z"}`
        : `${capitalise(ENDS[type][Number(descending)] ?? "")} ${name ?? "result"} first`,
      { column: name, descending },
    ]),
  );
  // To sort groups by the column that is measured is to sort them by the result.
  const isByResult = sort && !sortable.some(({ name }) => name === sort.column);
  return (
    <fieldset className="conditions">
      <legend className="eyebrow">Show</legend>
      <div className="row calculation">
        <Choice
          label="Order"
          options={[["In the usual order", undefined], ...orders]}
          value={isByResult ? { descending: sort.descending } : sort}
          onChange={(chosen) => onChange({ ...query, sort: chosen })}
        />
        <label htmlFor={limitId}>and keep</label>
        <input
          id={limitId}
          type="number"
          min={1}
          placeholder="all of them"
          value={limit ?? ""}
          onChange={({ target: { valueAsNumber } }) =>
            onChange({ ...query, limit: valueAsNumber >= 1 ? Math.floor(valueAsNumber) : undefined })
          }
        />
      </div>
    </fieldset>
  );
}
