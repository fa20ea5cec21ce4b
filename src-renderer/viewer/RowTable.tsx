import { type ReactNode, useRef } from "react";
import type { PlacedBlock } from "../../src-shared/contract/documents.ts";
import { describePlace } from "../../src-shared/describe-place.ts";
import { type Mark, Marked, marksWithin } from "../ui/Marked.tsx";

interface Props {
  columns: string[];
  rows: PlacedBlock[];
  marks: Mark[];
  measure(row: Element | null): void;
}

const SAMPLE_ROWS = 12;
const NUMBER = /^[-+(]?[$€£¥]?\s?[\d.,\s]+[%)€]?$/;

/** In characters. A long cell wraps, and a column's name does so sooner. */
function widthOf(name: string, cells: string[]): number {
  const lengths = [...name.split(" "), ...cells].map((text) => text.length);
  return Math.min(30, Math.max(3, name.length / 2.5, ...lengths)) + 2.5;
}

/** Where each cell's text stands in the document, found by walking along the row's text. */
function cellOffsets({ text, start, cells = [] }: PlacedBlock): number[] {
  let next = 0;
  return cells.map((cell) => {
    const found = Math.max(next, text.indexOf(cell, next));
    next = found + cell.length;
    return start + found;
  });
}

/** The part of a table that is near the screen, under its column names. */
export function RowTable({ columns, rows, marks, measure }: Props): ReactNode {
  const isHeader = ({ cells = [] }: PlacedBlock): boolean =>
    columns.length > 0 && cells.every((cell, at) => cell === (columns[at] ?? ""));
  // The rows that were seen first set the widths, so that scrolling doesn't move the columns.
  const sample = useRef<PlacedBlock[]>([]);
  if (sample.current.length < SAMPLE_ROWS) sample.current = rows.filter((row) => !isHeader(row));
  const valuesAt = (at: number): string[] => sample.current.flatMap(({ cells }) => cells?.[at] || []);
  const count = Math.max(columns.length, ...rows.map(({ cells = [] }) => cells.length));
  const positions = Array.from({ length: count }, (_, position) => position);
  const widths = positions.map((at) => widthOf(columns[at] ?? "", valuesAt(at)));
  const numbered = rows.some(({ row }) => row !== undefined);
  const numberWidth = numbered ? String(rows.at(-1)?.row).length + 2 : 0;
  const total = widths.reduce((sum, width) => sum + width, numberWidth);
  const numeric = positions.map((at) => valuesAt(at).every((value) => NUMBER.test(value)));

  function drawRow(block: PlacedBlock): ReactNode {
    const Cell = isHeader(block) ? "th" : "td";
    const offsets = cellOffsets(block);
    const own = marksWithin(marks, block.start, block.text.length);
    return (
      <tr
        key={block.index}
        ref={measure}
        data-index={block.index}
        data-block={block.index}
        data-place={describePlace(block)}
        data-cited={own[0]?.kind}
      >
        {numbered && <td className="row-number">{block.row}</td>}
        {positions.map((at) => (
          <Cell key={at} dir="auto" data-numeric={numeric[at]}>
            <Marked text={block.cells?.[at] ?? ""} marks={own} offset={(offsets[at] ?? 0) - block.start} />
          </Cell>
        ))}
      </tr>
    );
  }

  const [first] = rows;
  const headed = first !== undefined && isHeader(first);
  return (
    <table className="row-table" style={{ minWidth: `${total * 0.95}ch` }}>
      <colgroup>
        {numbered && <col style={{ width: `${numberWidth}ch` }} />}
        {positions.map((at) => (
          <col key={at} style={{ width: `${((widths[at] ?? 0) / total) * 100}%` }} />
        ))}
      </colgroup>
      {columns.length > 0 && (
        <thead>
          {headed ? (
            drawRow(first)
          ) : (
            <tr>
              {numbered && <td className="row-number" />}
              {positions.map((at) => (
                <th key={at} dir="auto" data-numeric={numeric[at]}>
                  {columns[at]}
                </th>
              ))}
            </tr>
          )}
        </thead>
      )}
      <tbody>{rows.slice(headed ? 1 : 0).map(drawRow)}</tbody>
    </table>
  );
}
