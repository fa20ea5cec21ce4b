import type { ReactNode } from "react";
import type { Computation, Value } from "../../src-shared/contract/tables.ts";
import { showValue } from "../../src-shared/show-value.ts";

const LONGEST_ON_ONE_LINE = 40;

/** Drawn from zero, to the left for what is negative. */
function Bar({ value, least, most }: { value: number; least: number; most: number }): ReactNode {
  const percent = (amount: number): string => `${(100 * amount) / (most - least || 1)}%`;
  return (
    <svg aria-hidden="true" width="100%" height="10">
      <rect x={percent(Math.min(0, value) - least)} width={percent(Math.abs(value))} height="10" rx="2" />
    </svg>
  );
}

/** A result's rows. Groups and comparisons get a bar beside each figure. */
export function ResultTable({ computation: { columns, types, rows, query } }: { computation: Computation }): ReactNode {
  const isOfGroups = query.groupBy.length > 0 || query.versus !== undefined;
  const figureOf = (row: Value[]): number => (typeof row.at(-1) === "number" ? Number(row.at(-1)) : 0);
  const hasBars = isOfGroups && rows.length > 1 && types.at(-1)?.type === "number";
  const range = { least: Math.min(0, ...rows.map(figureOf)), most: Math.max(0, ...rows.map(figureOf)) };
  const places = [...columns.keys()];
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
    <section className="result" aria-label="Result" tabIndex={0}>
      <table>
        <thead>
          <tr>
            {places.map((at) => (
              <th key={at} dir="auto" scope="col" data-type={types[at]?.type}>
                {columns[at]}
              </th>
            ))}
            {hasBars && <td className="result-bar" />}
          </tr>
        </thead>
        <tbody>
          {[...rows.entries()].map(([place, row]) => (
            <tr key={place}>
              {places.map((at) => (
                <td
                  key={at}
                  dir="auto"
                  data-type={types[at]?.type}
                  data-long={String(row[at]).length > LONGEST_ON_ONE_LINE}
                >
                  {showValue(row[at], types[at]) ||
                    (at < query.groupBy.length && <span className="muted">(empty)</span>)}
                </td>
              ))}
              {hasBars && (
                <td className="result-bar">
                  <Bar value={figureOf(row)} {...range} />
                </td>
              )}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
