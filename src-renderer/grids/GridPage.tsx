import { ArrowLeft, SearchX } from "lucide-react";
import { type ReactNode, useMemo, useState } from "react";
import type { Grid } from "../../src-shared/contract/grids.ts";
import { useCall } from "../data/use-call.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { IconButton } from "../ui/Button.tsx";
import { SearchBox } from "../ui/Fields.tsx";
import { count, formatNumber } from "../ui/format.ts";
import { Empty, Failed } from "../ui/Notice.tsx";
import { type Arrangement, arrangeRows, SHOWN } from "./arrange-rows.ts";
import { CellPanel } from "./CellPanel.tsx";
import { GridActions } from "./GridActions.tsx";
import { GridProgress } from "./GridProgress.tsx";
import { GridTable, type Place } from "./GridTable.tsx";
import { useCellCommands } from "./use-cell-commands.ts";

function Back(): ReactNode {
  const { go } = useWorkspace();
  return (
    <IconButton icon={ArrowLeft} label="All grids" onClick={() => go({ gridId: undefined, viewing: undefined })} />
  );
}

function OpenGrid({ grid }: { grid: Grid }): ReactNode {
  const { name, columns, rows } = grid;
  const [arrangement, setArrangement] = useState<Arrangement>({ match: "", shown: "all" });
  const [chosen, setChosen] = useState<Place>();
  const layout = columns.map((column) => column.id).join();
  const [lastLayout, setLastLayout] = useState(layout);
  // Other columns make the sorting and the chosen cell mean something else. An open dialog must outlast them.
  if (layout !== lastLayout) {
    setLastLayout(layout);
    setArrangement({ match: "", shown: "all" });
    setChosen(undefined);
  }
  const shown = useMemo(() => arrangeRows(rows, arrangement), [rows, arrangement]);
  const obey = useCellCommands(grid);
  const noRows = grid.missing?.length
    ? `Its filter names ${grid.missing.join(", ")}, where the library has nothing now. Change the grid's filter, or bring that back.`
    : "No file passes the grid's filter. Change it, or add files.";
  const { match, within, sort } = arrangement;
  const arrange = (change: Partial<Arrangement>): void => setArrangement({ ...arrangement, ...change });

  return (
    <>
      <header className="row">
        <Back />
        <h1 className="grow truncate" dir="auto">
          {name}
        </h1>
        <GridActions grid={grid} shown={shown} />
      </header>
      <GridProgress grid={grid} />
      <div className="row">
        <SearchBox
          className="grow"
          label="Filter the rows"
          value={match}
          onChange={(text) => arrange({ match: text })}
        />
        <select
          aria-label="Look in"
          value={within ?? ""}
          onChange={({ target }) => arrange({ within: target.value ? Number(target.value) : undefined })}
        >
          <option value="">Any column</option>
          {columns.map((column, at) => (
            <option key={column.id} value={at}>
              {column.name}
            </option>
          ))}
        </select>
        <select
          aria-label="Show"
          value={arrangement.shown}
          onChange={({ target }) => arrange({ shown: target.value as Arrangement["shown"] })}
        >
          {Object.entries(SHOWN).map(([value, { label }]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
        <p className="muted">
          {shown.length < rows.length && `${formatNumber(shown.length)} of `}
          {count(rows.length, "file")}
        </p>
      </div>
      {shown.length === 0 ? (
        <Empty icon={SearchX} title="No rows">
          {rows.length > 0 ? "No row fits this filter." : noRows}
        </Empty>
      ) : (
        <>
          <GridTable
            {...{ name, columns, sort, chosen }}
            rows={shown}
            onSort={(column) => arrange({ sort: { column, descending: sort?.column === column && !sort.descending } })}
            onChoose={setChosen}
            onCommand={obey}
          />
          <CellPanel grid={grid} chosen={chosen} obey={obey} />
        </>
      )}
    </>
  );
}

export function GridPage({ id }: { id: number }): ReactNode {
  const { library } = useWorkspace();
  const { data, error } = useCall("grids.get", { library, id });
  return (
    <div className="grid-page">
      {error && <Back />}
      <Failed error={error} />
      {data && !error && <OpenGrid key={id} grid={data} />}
    </div>
  );
}
