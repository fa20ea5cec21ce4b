import type { Table as ArrowTable, Data, DataType } from "apache-arrow";
import { contentOf, ordinalOf } from "../passage-id.ts";
import { unpackRows } from "../passages/table-rows.ts";
import type { Passage, SplitPassage } from "../passages/types.ts";
import type { StoredPassage } from "../types.ts";
import type { Arrow } from "./lance.ts";

/** A passage as a worker hands it over. */
export interface PassageRow {
  id: number;
  /** A hash of `embedText`, by which vectors are used again. */
  key: bigint;
  text: string;
  terms: string;
  embedText: string;
  /** The rest of the `SplitPassage`, as JSON. */
  place: string;
}

export interface VectorRow {
  id: number;
  key: bigint;
  vector: Float32Array;
}

function toTable(arrow: Arrow, rows: readonly { id: number; key: bigint }[], others: Record<string, Data>): ArrowTable {
  const { makeData, Int32, Int64, Field, Schema, Struct, RecordBatch, Table } = arrow;
  const columns: Record<string, Data<DataType>> = {
    id: makeData({ type: new Int64(), data: BigInt64Array.from(rows, ({ id }) => BigInt(id)) }),
    content: makeData({ type: new Int32(), data: Int32Array.from(rows, ({ id }) => contentOf(id)) }),
    key: makeData({ type: new Int64(), data: BigInt64Array.from(rows, ({ key }) => key) }),
    ...others,
  };
  const fields = Object.entries(columns).map(([name, { type }]) => new Field(name, type, true));
  const data = makeData({ type: new Struct(fields), length: rows.length, children: Object.values(columns) });
  return new Table(new RecordBatch(new Schema(fields), data));
}

/** Arrow's own builder takes ten times as long. */
function textColumn({ makeData, Utf8 }: Arrow, texts: string[]): Data {
  const data = Buffer.allocUnsafeSlow(texts.reduce((sum, text) => sum + Buffer.byteLength(text), 0));
  const valueOffsets = new Int32Array(texts.length + 1);
  let end = 0;
  texts.forEach((text, row) => {
    end += data.write(text, end);
    valueOffsets[row + 1] = end;
  });
  return makeData({ type: new Utf8(), length: texts.length, valueOffsets, data });
}

export function passageTable(arrow: Arrow, rows: readonly PassageRow[]): ArrowTable {
  const column = (name: "text" | "terms" | "embedText" | "place"): Data =>
    textColumn(
      arrow,
      rows.map((row) => row[name]),
    );
  const [text, terms, place] = [column("text"), column("terms"), column("place")];
  return toTable(arrow, rows, { text, terms, place, embed_text: column("embedText") });
}

export function vectorTable(arrow: Arrow, rows: readonly VectorRow[], dimensions: number): ArrowTable {
  const { makeData, Field, FixedSizeList, Float32 } = arrow;
  const data = new Float32Array(rows.length * dimensions);
  for (const [row, { vector }] of rows.entries()) data.set(vector, row * dimensions);
  const type = new FixedSizeList(dimensions, new Field("item", new Float32(), true));
  const vector = makeData({ type, length: rows.length, child: makeData({ type: new Float32(), data }) });
  return toTable(arrow, rows, { vector });
}

export function columnOf<Value>(table: ArrowTable, name: string): Value[] {
  return table.numRows === 0 ? [] : Array.from<Value>(table.getChild(name)?.toArray() ?? []);
}

export function idsOf(table: ArrowTable): number[] {
  return columnOf<bigint>(table, "id").map(Number);
}

export function vectorsOf(table: ArrowTable): Float32Array[] {
  return table.batches.flatMap((batch) => {
    const data = batch.getChild("vector")?.data[0];
    const values = data?.children[0]?.values as Float32Array | undefined;
    if (!data || !values) return [];
    return Array.from({ length: data.length }, (_, row) => values.subarray(row * data.stride, (row + 1) * data.stride));
  });
}

export function passagesOf(table: ArrowTable): StoredPassage[] {
  const texts = columnOf<string>(table, "text");
  const places = columnOf<string>(table, "place");
  return idsOf(table).map((id, row) => {
    const text = texts[row] ?? "";
    const { packedRows, ...passage } = JSON.parse(places[row] ?? "") as Passage & Pick<SplitPassage, "packedRows">;
    if (packedRows) passage.rows = unpackRows(packedRows, text, passage.columns);
    return Object.assign(passage, { id, content: contentOf(id), ordinal: ordinalOf(id), text });
  });
}

const SHORTEST_RANGE = 8;
const MOST_RANGES = 32;

/** A filter for these ids. Long runs become ranges, which LanceDB plans far sooner than long lists. */
export function idFilter(ids: readonly number[]): string {
  const runs: number[][] = [];
  for (const id of [...new Set(ids)].filter(Number.isSafeInteger).sort((a, b) => a - b)) {
    const run = runs.at(-1);
    if (run?.at(-1) === id - 1) run.push(id);
    else runs.push([id]);
  }
  const ranges = new Set(runs.filter((run) => run.length >= SHORTEST_RANGE).slice(0, MOST_RANGES));
  const rest = runs.filter((run) => !ranges.has(run)).flat();
  const parts = [...ranges].map((run) => `(id >= ${run[0]} AND id <= ${run.at(-1)})`);
  return [...parts, ...(rest.length > 0 ? [`id IN (${rest.join(",")})`] : [])].join(" OR ") || "false";
}
