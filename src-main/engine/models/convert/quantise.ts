import fs from "node:fs/promises";
import type { Stored } from "./onnx-graph.ts";

/** The byte that stands for 0. */
export const ZERO = 128;

/** A matrix in 8 bits has a scale for each row. Any other weight is in 16 bits, and has none. */
export interface Weight {
  values: Stored;
  scales?: Stored;
}

interface SafeTensor {
  dtype: string;
  shape: number[];
  data_offsets: [number, number];
}

/** So many rows are converted at a time, which keeps the engine's thread free for other work. */
const ROWS_AT_ONCE = 512;
/** ONNX Runtime reads the weights where they lie, so each starts on such a boundary. */
const ALIGNMENT = 64;

function halfToFloat(bits: number): number {
  const [sign, exponent, fraction] = [bits & 0x8000 ? -1 : 1, (bits >> 10) & 31, bits & 1023];
  return sign * (exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25));
}

/** Gives the bytes of some rows, and fills in their `scales`. */
function toBytes(halves: Uint16Array, columns: number, floats: Float32Array, scales: Float32Array): Uint8Array {
  const bytes = new Uint8Array(halves.length);
  for (let start = 0; start < halves.length; start += columns) {
    // Without its sign, a half's bits are in the order of its size.
    let largest = 0;
    for (let at = start; at < start + columns; at++) largest = Math.max(largest, (halves[at] as number) & 0x7fff);
    const scale = Math.fround((floats[largest] as number) / (ZERO - 1)) || 1;
    scales[start / columns] = scale;
    for (let at = start; at < start + columns; at++)
      bytes[at] = (floats[halves[at] as number] as number) / scale + ZERO + 0.5;
  }
  return bytes;
}

/**
 * Writes the 16-bit matrices of a safetensors file in 8 bits, the same bytes on any machine. Vectors, and what `isKept`, are
 * copied. Gives where each weight lies.
 */
export async function quantise(
  { from, to, isKept }: { from: string; to: string; isKept(name: string): boolean },
  signal?: AbortSignal,
): Promise<Map<string, Weight>> {
  const floats = Float32Array.from({ length: 2 ** 16 }, (_, bits) => halfToFloat(bits));
  const [source, target] = [await fs.open(from), await fs.open(to, "w")];
  const read = async (position: number, length: number): Promise<Buffer> =>
    (await source.read(Buffer.alloc(length), 0, length, position)).buffer;
  let end = 0;
  function reserve(type: Stored["type"], dims: number[], length: number): Stored {
    const offset = Math.ceil(end / ALIGNMENT) * ALIGNMENT;
    end = offset + length;
    return { type, dims, offset, length };
  }
  async function write(bytes: Uint8Array, position: number): Promise<void> {
    for (let done = 0; done < bytes.length; )
      done += (await target.write(bytes, done, bytes.length - done, position + done)).bytesWritten;
  }
  async function convert(name: string, shape: number[], start: number, length: number): Promise<Weight> {
    const [rows = 0, columns] = shape;
    if (!columns || isKept(name)) {
      const values = reserve("float16", shape, length);
      await write(await read(start, length), values.offset);
      return { values };
    }
    const weight = { values: reserve("uint8", shape, rows * columns), scales: reserve("float", [rows], 4 * rows) };
    const scales = new Float32Array(rows);
    for (let row = 0; row < rows; row += ROWS_AT_ONCE) {
      signal?.throwIfAborted();
      const { buffer } = await read(start + 2 * row * columns, 2 * Math.min(ROWS_AT_ONCE, rows - row) * columns);
      await write(
        toBytes(new Uint16Array(buffer), columns, floats, scales.subarray(row)),
        weight.values.offset + row * columns,
      );
    }
    await write(new Uint8Array(scales.buffer), weight.scales.offset);
    return weight;
  }
  try {
    const headerLength = Number((await read(0, 8)).readBigUInt64LE());
    const header: Record<string, SafeTensor> = JSON.parse((await read(8, headerLength)).toString());
    const weights = new Map<string, Weight>();
    for (const [name, { dtype, shape, data_offsets: at }] of Object.entries(header))
      if (dtype === "F16") weights.set(name, await convert(name, shape, 8 + headerLength + at[0], at[1] - at[0]));
    await target.sync();
    return weights;
  } finally {
    await Promise.all([source.close(), target.close()]);
  }
}
