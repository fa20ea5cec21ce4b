import type { ReactNode } from "react";
import type { TableRef } from "../../src-shared/contract/tables.ts";
import { Tick } from "../ui/Fields.tsx";
import { nameAmong } from "../ui/format.ts";
import type { PartProps } from "./Calculation.tsx";

/** Which of several tables that are asked as one count. The last one that is left can't be taken away. */
export function Sources({ all, query, onChange }: Omit<PartProps, "columns"> & { all: TableRef[] }): ReactNode {
  const paths = [...new Set(all.map(({ path }) => path))];
  const nameOf = (ref: TableRef): string =>
    nameAmong(ref.path, paths) +
    (all.some((other) => other !== ref && other.path === ref.path) ? `, table ${ref.table + 1}` : "");

  function include(ref: TableRef, on: boolean): void {
    const tables = all.filter((each) => (each === ref ? on : query.tables.includes(each)));
    if (tables.length > 0) onChange({ ...query, tables });
  }

  return (
    <fieldset className="conditions">
      <legend className="eyebrow">From</legend>
      <div className="row calculation query-sources">
        {[...all.entries()].map(([at, ref]) =>
          all.length === 1 ? (
            <span key={at}>{nameOf(ref)}</span>
          ) : (
            <Tick
              key={at}
              label={nameOf(ref)}
              checked={query.tables.includes(ref)}
              onChange={(on) => include(ref, on)}
            />
          ),
        )}
      </div>
    </fieldset>
  );
}
