import type { ReactNode } from "react";
import type { Grouping, Measure, TableProfile, TableQuery } from "../../src-shared/contract/tables.ts";
import { describeGrouping } from "../../src-shared/describe-query.ts";
import { AGGREGATES, DATE_UNITS } from "../../src-shared/query-terms.ts";

interface Props {
  query: TableQuery;
  columns: TableProfile["columns"];
  onChange(query: TableQuery): void;
}

const LIST = "list";

/** What is taken of the rows, and what they are grouped by. */
export function Calculation({ query, columns, onChange }: Props): ReactNode {
  const { measure, groupBy, versus } = query;
  const suited = (of: Measure["of"]): string[] =>
    columns
      .filter(({ type }) => of === "distinct" || type === "number" || (type === "date" && /^m(?:in|ax)/.test(of)))
      .map(({ name }) => name);
  const groupings = columns.flatMap(({ name, type }): Grouping[] => [
    { column: name },
    ...(type === "date" ? DATE_UNITS.map((by) => ({ column: name, by })) : []),
  ]);
  // An order belongs to the list or the groups that it was for.
  const plain = { ...query, sort: undefined, limit: undefined, meanOfGroups: undefined };

  function take(of: Measure["of"] | typeof LIST): void {
    if (of === LIST) return void onChange({ ...plain, measure: undefined, groupBy: [] });
    const column = suited(of).find((name) => name === measure?.column) ?? suited(of)[0];
    const times = column === measure?.column ? measure?.times : undefined;
    onChange({ ...(measure ? query : plain), measure: of === "count" ? { of } : { of, column, times } });
  }

  return (
    <fieldset className="conditions">
      <legend className="eyebrow">Work out</legend>
      <div className="row calculation">
        <select
          aria-label="Calculation"
          value={measure?.of ?? LIST}
          onChange={(event) => take(event.target.value as Measure["of"])}
        >
          {!versus && <option value={LIST}>List of rows</option>}
          {(Object.keys(AGGREGATES) as Measure["of"][])
            .filter((of) => of === "count" || suited(of).length > 0)
            .map((of) => (
              <option key={of} value={of}>
                {AGGREGATES[of]}
              </option>
            ))}
        </select>
        {measure && measure.of !== "count" && (
          <select
            aria-label="Of column"
            value={measure.column}
            onChange={(event) => onChange({ ...query, measure: { of: measure.of, column: event.target.value } })}
          >
            {suited(measure.of).map((name) => (
              <option key={name} value={name}>
                {name}
                {name === measure.column && measure.times && ` × ${measure.times}`}
              </option>
            ))}
          </select>
        )}
        {measure && !versus && (
          <select
            aria-label="Grouping"
            value={groupings.findIndex(({ column, by }) => column === groupBy[0]?.column && by === groupBy[0].by)}
            onChange={(event) =>
              onChange({ ...plain, groupBy: groupings.filter((_, at) => at === Number(event.target.value)) })
            }
          >
            <option value={-1}>in all</option>
            {[...groupings.entries()].map(([at, grouping]) => (
              <option key={at} value={at}>
                by {describeGrouping(grouping)}
              </option>
            ))}
          </select>
        )}
      </div>
    </fieldset>
  );
}
