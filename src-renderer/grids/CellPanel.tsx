import { Check, FileText, Pencil, Undo2 } from "lucide-react";
import type { ReactNode } from "react";
import type { Grid } from "../../src-shared/contract/grids.ts";
import { describeCell, isRead, showCell } from "../../src-shared/describe-cell.ts";
import { useCall } from "../data/use-call.ts";
import { SourceName } from "../search/SourceName.tsx";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button } from "../ui/Button.tsx";
import { stretchKey } from "../viewer/viewing.ts";
import type { BriefCell } from "./arrange-rows.ts";
import type { Place } from "./GridTable.tsx";
import type { ObeyCommand } from "./use-cell-commands.ts";

function remarksOnCell(cell: BriefCell): string {
  const missed = cell.state === "blank" && !cell.confirmed && !cell.warning && "Unusual wording can be missed.";
  return [cell.reason, describeCell(cell), missed].filter(Boolean).join(" ");
}

interface Props {
  grid: Grid;
  chosen?: Place;
  obey: ObeyCommand;
}

/** The chosen cell in full, with the words it came from. */
export function CellPanel({ grid: { id, columns, rows }, chosen, obey }: Props): ReactNode {
  const { library, go } = useWorkspace();
  const row = rows.find(({ path }) => path === chosen?.path);
  const [column, cell] = [columns[chosen?.column ?? -1], row?.cells[chosen?.column ?? -1]];
  const { data } = useCall("grids.row", { library, id, path: row?.path ?? "" }, { enabled: cell !== undefined });
  const stops = data?.cells[chosen?.column ?? -1]?.citations ?? [];

  if (!chosen || !column || !cell) {
    return (
      <section className="cell-panel" aria-label="Cell">
        <p className="muted">
          {row
            ? row.path
            : "Choose a cell to see its quote. Arrow keys move, Enter opens the source, Space confirms and F2 corrects."}
        </p>
      </section>
    );
  }
  return (
    <section className="cell-panel" aria-label="Cell">
      <div className="row">
        <p className="grow caption" dir="auto">
          {column.question}
        </p>
        {stops.length === 0 && (
          <Button small icon={FileText} onClick={() => obey("open", chosen)}>
            Open the file
          </Button>
        )}
        {isRead(cell) && (
          <Button small icon={cell.confirmed ? Undo2 : Check} onClick={() => obey("confirm", chosen)}>
            {cell.confirmed ? "Take back" : "Confirm"}
          </Button>
        )}
        <Button small icon={Pencil} onClick={() => obey("correct", chosen)}>
          Correct
        </Button>
      </div>
      <p dir="auto">
        {cell.found && cell.value !== stops[0]?.quote && <strong>{showCell(cell)} </strong>}
        <span className="muted">{remarksOnCell(cell)}</span>
      </p>
      {stops.map((stop, index) => (
        <button
          key={stretchKey(stop)}
          type="button"
          className="cell-quote"
          onClick={() => go({ viewing: { kind: "Citation", stops, index } })}
        >
          <q dir="auto">{stop.quote}</q>
          <SourceName location={stop} />
        </button>
      ))}
    </section>
  );
}
