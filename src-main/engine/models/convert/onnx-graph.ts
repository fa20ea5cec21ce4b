import { PbfWriter } from "pbf";

/** The codes of `TensorProto.DataType`. */
export const TYPES = { float: 1, uint8: 2, int64: 7, float16: 10 } as const;

export interface Shape {
  type: keyof typeof TYPES;
  /** A name stands for a size that is known only at run time. */
  dims: (number | string)[];
}

/** A tensor in the file of weights that lies beside the graph. */
export interface Stored extends Shape {
  dims: number[];
  offset: number;
  length: number;
}

type Attributes = Record<string, number | number[] | { float: number }>;
type Fields = [tag: number, value: number | string | Uint8Array][];

const IR_VERSION = 9;
const OPERATOR_SET = 20;

/** The tags are those of `onnx.proto`. */
function message(fields: Fields): Uint8Array {
  const writer = new PbfWriter();
  for (const [tag, value] of fields) {
    if (typeof value === "number") writer.writeVarintField(tag, value);
    else if (typeof value === "string") writer.writeStringField(tag, value);
    else writer.writeBytesField(tag, value);
  }
  return writer.finish();
}

function repeated(tag: number, values: readonly Fields[number][1][]): Fields {
  return values.map((value) => [tag, value]);
}

function pair(first: string | Uint8Array, second: Fields[number][1]): Uint8Array {
  return message([
    [1, first],
    [2, second],
  ]);
}

function attribute(name: string, value: Attributes[string]): Uint8Array {
  if (typeof value === "number")
    return message([
      [1, name],
      [3, value],
      [20, 2],
    ]);
  if (Array.isArray(value)) return message([[1, name], ...repeated(8, value), [20, 7]]);
  const float = new PbfWriter();
  float.writeFloatField(2, value.float);
  return Buffer.concat([
    message([
      [1, name],
      [20, 1],
    ]),
    float.finish(),
  ]);
}

function valueInfo(name: string, { type, dims }: Shape): Uint8Array {
  const sizes = dims.map((dim) => message([[typeof dim === "number" ? 1 : 2, dim]]));
  const tensor = message([
    [1, TYPES[type]],
    [2, message(repeated(1, sizes))],
  ]);
  return pair(name, message([[1, tensor]]));
}

/** Writes an ONNX model. Each method gives the name of the value that it adds. */
export class OnnxGraph {
  readonly #weightsFile: string;
  readonly #fields: Fields = [[2, "model"]];

  constructor(weightsFile: string) {
    this.#weightsFile = weightsFile;
  }

  input(name: string, shape: Shape): string {
    this.#fields.push([11, valueInfo(name, shape)]);
    return name;
  }

  output(name: string, value: string, shape: Shape): void {
    this.#fields.push(
      [
        1,
        message([
          [1, value],
          [2, name],
          [4, "Identity"],
        ]),
      ],
      [12, valueInfo(name, shape)],
    );
  }

  op(operator: string, inputs: string[], attributes: Attributes = {}): string {
    const name = this.#nextName();
    const own = Object.entries(attributes).map(([key, value]) => attribute(key, value));
    this.#fields.push([1, message([...repeated(1, inputs), [2, name], [4, operator], ...repeated(5, own)])]);
    return name;
  }

  byte(value: number): string {
    return this.#tensor({ type: "uint8", dims: [] }, [[9, Uint8Array.of(value)]]);
  }

  integers(values: number | number[]): string {
    const dims = typeof values === "number" ? [] : [values.length];
    return this.#tensor({ type: "int64", dims }, [
      [9, new Uint8Array(BigInt64Array.from([values].flat(), BigInt).buffer)],
    ]);
  }

  float(value: number): string {
    return this.#tensor({ type: "float", dims: [] }, [[9, new Uint8Array(Float32Array.of(value).buffer)]]);
  }

  stored({ offset, length, ...shape }: Stored): string {
    const place = Object.entries({ location: this.#weightsFile, offset, length });
    return this.#tensor(shape, [
      ...repeated(
        13,
        place.map(([key, value]) => pair(key, String(value))),
      ),
      [14, 1],
    ]);
  }

  toBytes(): Uint8Array {
    return message([
      [1, IR_VERSION],
      [7, message(this.#fields)],
      [8, pair("", OPERATOR_SET)],
    ]);
  }

  #tensor({ type, dims }: Shape, data: Fields): string {
    const name = this.#nextName();
    this.#fields.push([5, message([...repeated(1, dims), [2, TYPES[type]], [8, name], ...data])]);
    return name;
  }

  #nextName(): string {
    return `v${this.#fields.length}`;
  }
}
