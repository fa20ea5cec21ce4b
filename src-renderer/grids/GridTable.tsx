import { useVirtualizer } from "@tanstack/react-virtual";
import { ArrowDown, ArrowUp, Check, CircleHelp } from "lucide-react";
import { type KeyboardEvent, memo, type NamedExoticComponent, type ReactNode, useEffect, useId, useRef } from "react";
import type { BriefRow, GridColumn } from "../../src-shared/contract/grids.ts";
import { isDoubted, showCell } from "../../src-shared/describe-cell.ts";
import { FileIcon } from "../ui/FileIcon.tsx";
import { fileName } from "../ui/format.ts";
import { type Arrangement, type BriefCell, FILE_COLUMN } from "./arrange-rows.ts";

export type CellCommand = "open" | "confirm" | "correct";

export interface Place {
  path: string;
  column: number;
}

const ROW_HEIGHT = 38;
const NEAREST: ScrollIntoViewOptions = { block: "nearest", inline: "nearest" };
const COMMANDS: Record<string, CellCommand> = { Enter: "open", " ": "confirm", F2: "correct" };

function CellValue({ cell }: { cell: BriefCell }): ReactNode {
  return (
    <div>
      <bdi className="truncate grow">{showCell(cell)}</bdi>
      {isDoubted(cell) && <CircleHelp role="img" aria-label="In doubt" className="doubted" />}
      {cell.confirmed && <Check role="img" aria-label="Confirmed" className="confirmed" />}
    </div>
  );
}

interface LineProps {
  row: BriefRow;
  index: number;
  /** The column of the chosen cell, if that is in this row. */
  chosen?: number;
  chosenId: string;
}

const Line: NamedExoticComponent<LineProps> = memo(function Line({
  row,
  index,
  chosen,
  chosenId,
}: LineProps): ReactNode {
  const marks = (column: number): object => ({
    "data-column": column,
    "aria-selected": column === chosen,
    id: column === chosen ? chosenId : undefined,
  });
  return (
    <tr aria-rowindex={index + 2} data-path={row.path} style={{ height: ROW_HEIGHT }}>
      <th scope="row" title={row.path} {...marks(FILE_COLUMN)}>
        <div>
          <FileIcon path={row.path} />
          <bdi className="truncate">{fileName(row.path)}</bdi>
        </div>
      </th>
      {[...row.cells.entries()].map(([column, cell]) => (
        <td key={column} data-state={cell.state} {...marks(column)}>
          <CellValue cell={cell} />
        </td>
      ))}
    </tr>
  );
});

interface Props {
  name: string;
  columns: GridColumn[];
  rows: BriefRow[];
  sort: Arrangement["sort"];
  chosen?: Place;
  onSort(column: number): void;
  onChoose(place: Place): void;
  onCommand(command: CellCommand, place: Place): void;
}

/** Draws only the rows in view. The focus stays on the table, so it outlives the rows that scroll away. */
export function GridTable({ name, columns, rows, sort, chosen, onSort, onChoose, onCommand }: Props): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const chosenId = useId();
  const list = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 10,
    paddingStart: ROW_HEIGHT,
    scrollPaddingStart: ROW_HEIGHT,
  });
  const items = list.getVirtualItems();
  const chosenRow = rows.findIndex(({ path }) => path === chosen?.path);

  // The source opens beside the table, and would push the chosen cell out of sight.
  useEffect(() => {
    const observer = new ResizeObserver(() => document.getElementById(chosenId)?.scrollIntoView(NEAREST));
    if (scroller.current) observer.observe(scroller.current);
    return () => observer.disconnect();
  }, [chosenId]);

  function moveTo(row: number, column: number): void {
    const index = Math.max(0, Math.min(rows.length - 1, row));
    const place = {
      path: rows[index]?.path ?? "",
      column: Math.max(FILE_COLUMN, Math.min(columns.length - 1, column)),
    };
    onChoose(place);
    list.scrollToIndex(index);
    scroller.current?.querySelector(`thead [data-column="${place.column}"]`)?.scrollIntoView(NEAREST);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.target !== event.currentTarget || rows.length === 0) return;
    const [row, column] = [chosenRow, chosen?.column ?? 0];
    const page = Math.floor((scroller.current?.clientHeight ?? 0) / ROW_HEIGHT) - 1;
    const far = event.ctrlKey || event.metaKey ? rows.length : 0;
    const moves: Record<string, [number, number]> = {
      ArrowDown: [row + 1, column],
      ArrowUp: [row - 1, column],
      ArrowRight: [row, column + 1],
      ArrowLeft: [row, column - 1],
      PageDown: [row + page, column],
      PageUp: [row - page, column],
      Home: [row - far, FILE_COLUMN],
      End: [row + far, columns.length],
    };
    const [move, command] = [moves[event.key], COMMANDS[event.key]];
    if (move || command) event.preventDefault();
    if (move) moveTo(...move);
    else if (command && chosen && row >= 0) onCommand(command, chosen);
  }

  function placeAt(target: EventTarget): Place | undefined {
    const cell = (target as Element).closest<HTMLElement>("tbody [data-column]");
    return cell ? { path: cell.parentElement?.dataset.path ?? "", column: Number(cell.dataset.column) } : undefined;
  }

  return (
    <div ref={scroller} className="card grid-scroller">
      <table
        // biome-ignore lint/a11y/noNoninteractiveElementToInteractiveRole: a table whose cells are chosen by arrow keys is a grid
        role="grid"
        aria-label={name}
        aria-rowcount={rows.length + 1}
        aria-activedescendant={items.some(({ index }) => index === chosenRow) ? chosenId : undefined}
        tabIndex={0}
        onKeyDown={onKeyDown}
        onClick={({ target }) => {
          const place = placeAt(target);
          if (place) onChoose(place);
        }}
        onDoubleClick={({ target }) => {
          const place = placeAt(target);
          if (place) onCommand("open", place);
        }}
      >
        <thead>
          <tr aria-rowindex={1} style={{ height: ROW_HEIGHT }}>
            {[{ id: 0, name: "File", question: undefined }, ...columns].map(({ id, name: label, question }, at) => {
              const order = sort?.column === at - 1 ? (sort.descending ? "descending" : "ascending") : undefined;
              return (
                <th key={id} scope="col" data-column={at - 1} aria-sort={order}>
                  <button type="button" title={question} onClick={() => onSort(at - 1)}>
                    <bdi className="truncate">{label}</bdi>
                    {order && (order === "descending" ? <ArrowDown aria-hidden /> : <ArrowUp aria-hidden />)}
                  </button>
                </th>
              );
            })}
          </tr>
        </thead>
        <tbody>
          <tr aria-hidden style={{ height: (items[0]?.index ?? 0) * ROW_HEIGHT }} />
          {items.map(({ index }) => {
            const row = rows[index];
            const column = index === chosenRow ? chosen?.column : undefined;
            return row && <Line key={row.path} row={row} index={index} chosen={column} chosenId={chosenId} />;
          })}
          <tr aria-hidden style={{ height: (rows.length - 1 - (items.at(-1)?.index ?? -1)) * ROW_HEIGHT }} />
        </tbody>
      </table>
    </div>
  );
}
