import { OnnxGraph, TYPES } from "./onnx-graph.ts";
import { type Weight, ZERO } from "./quantise.ts";

/** What is read here of a DeBERTa v3 model's `config.json`. */
export interface DebertaConfig {
  hidden_size: number;
  num_attention_heads: number;
  num_hidden_layers: number;
  layer_norm_eps: number;
  max_position_embeddings: number;
  position_buckets: number;
}

/**
 * The input of each layer's last matrix has a few huge values, which leave no precision to the rest in 8 bits. That changes one
 * verdict in ten, so these stay as floats, as do the classifier's own.
 */
export function needsFloats(name: string): boolean {
  return /\d\.output\.dense|^(?:pooler|classifier)\./.test(name);
}

/** For each distance between two tokens, from the most negative on: its row among the relative embeddings. */
function rowsByDistance({ max_position_embeddings: longest, position_buckets: buckets }: DebertaConfig): number[] {
  const exact = buckets / 2;
  return Array.from({ length: 2 * longest - 1 }, (_, at) => {
    const distance = at - longest + 1;
    const size = Math.abs(distance);
    const far = Math.ceil((Math.log(size / exact) / Math.log((longest - 1) / exact)) * (exact - 1)) + exact;
    return buckets + Math.sign(distance) * Math.min(size <= exact ? size : far, buckets - 1);
  });
}

/**
 * DeBERTa v3 with a classifier, for one unpadded input: `input_ids` gives `logits`. It is written out here since its makers
 * publish no graph that keeps its verdicts in 8 bits, and exporting one would need Python.
 */
export function debertaGraph(
  config: DebertaConfig,
  weights: ReadonlyMap<string, Weight>,
  weightsFile: string,
): Uint8Array {
  const { hidden_size: width, num_attention_heads: heads, num_hidden_layers: layers } = config;
  const graph = new OnnxGraph(weightsFile);
  const op = graph.op.bind(graph);
  const integers = graph.integers.bind(graph);

  function weight(name: string): Weight {
    const found = weights.get(name);
    if (!found) throw new Error(`The model has no weight named ${name}.`);
    return found;
  }
  const toFloats = (input: string): string => op("Cast", [input], { to: TYPES.float });
  const floats = (name: string): string => toFloats(graph.stored(weight(name).values));
  const [zero, step] = [graph.byte(ZERO), graph.float(1 / (ZERO - 1))];
  /** Each token is scaled to 8 bits by itself. */
  function dense(name: string, input: string): string {
    const [{ values, scales }, bias] = [weight(`${name}.weight`), floats(`${name}.bias`)];
    if (!scales) return op("Gemm", [input, toFloats(graph.stored(values)), bias], { transB: 1 });
    const largest = op("ReduceMax", [op("Abs", [input]), integers([1])]);
    const bytes = op("QuantizeLinear", [op("Div", [input, largest]), step, zero]);
    const sums = op("MatMulInteger", [bytes, op("Transpose", [graph.stored(values)]), zero, zero]);
    return op("Add", [
      op("Mul", [op("Mul", [toFloats(sums), op("Mul", [graph.stored(scales), step])]), largest]),
      bias,
    ]);
  }
  function lookUp(name: string, rows: string): string {
    const { values, scales } = weight(name);
    const found = toFloats(op("Gather", [graph.stored(values), rows]));
    if (!scales) return found;
    const own = op("Unsqueeze", [op("Gather", [graph.stored(scales), rows]), integers([1])]);
    return op("Mul", [op("Sub", [found, graph.float(ZERO)]), own]);
  }
  const normalise = (name: string, input: string): string =>
    op("LayerNormalization", [input, floats(`${name}.LayerNorm.weight`), floats(`${name}.LayerNorm.bias`)], {
      epsilon: { float: config.layer_norm_eps },
    });
  const range = (end: string): string => op("Range", [integers(0), end, integers(1)]);
  const slice = (input: string, axis: number, start = integers([0]), end = integers([1])): string =>
    op("Slice", [input, start, end, integers([axis])]);
  const byHead = (input: string, perm: number[]): string =>
    op("Transpose", [op("Reshape", [input, integers([-1, heads, width / heads])])], { perm });
  /** Heads × tokens × numbers, and heads × numbers × tokens. */
  const [asRows, asColumns] = [
    [1, 0, 2],
    [1, 2, 0],
  ];

  const ids = op("Squeeze", [graph.input("input_ids", { type: "int64", dims: [1, "tokens"] }), integers([0])]);
  const places = range(op("Size", [ids]));
  const distances = op("Sub", [op("Unsqueeze", [places, integers([1])]), places]);
  const rows = op("Gather", [
    integers(rowsByDistance(config)),
    op("Add", [distances, integers(config.max_position_embeddings - 1)]),
  ]);
  // A short input needs only the middle of the relative embeddings.
  const nearest = op("Reshape", [op("ReduceMin", [rows]), integers([1])]);
  const furthest = op("Add", [op("Reshape", [op("ReduceMax", [rows]), integers([1])]), integers(1)]);
  const forQueries = op("Expand", [op("Sub", [rows, nearest]), integers([heads, 1, 1])]);
  const forKeys = op("Transpose", [forQueries], { perm: [0, 2, 1] });
  const relative = normalise(
    "deberta.encoder",
    lookUp("deberta.encoder.rel_embeddings.weight", range(integers(2 * config.position_buckets))),
  );

  /** The classifier reads the first token alone, so the last layer works out no other. */
  function layer(name: string, tokens: string, isLast: boolean): string {
    const project = (part: string, input: string): string => dense(`${name}.attention.self.${part}_proj`, input);
    const wanted = (input: string, axis: number): string => (isLast ? slice(input, axis) : input);
    const byPlace = (content: string, part: string, index: string): string => {
      const table = slice(byHead(project(part, relative), asColumns), 2, nearest, furthest);
      return op("GatherElements", [op("MatMul", [content, table]), index], { axis: 2 });
    };
    const own = wanted(tokens, 0);
    const [queries, keys] = [byHead(project("query", own), asRows), project("key", tokens)];
    const scores = op("Sum", [
      op("MatMul", [queries, byHead(keys, asColumns)]),
      byPlace(queries, "key", wanted(forQueries, 1)),
      op("Transpose", [byPlace(byHead(keys, asRows), "query", wanted(forKeys, 2))], { perm: [0, 2, 1] }),
    ]);
    const shares = op("Softmax", [op("Mul", [scores, graph.float(1 / Math.sqrt((3 * width) / heads))])]);
    const mixed = op("Transpose", [op("MatMul", [shares, byHead(project("value", tokens), asRows)])], { perm: asRows });
    const attended = dense(`${name}.attention.output.dense`, op("Reshape", [mixed, integers([-1, width])]));
    const middle = normalise(`${name}.attention.output`, op("Add", [attended, own]));
    const fed = dense(`${name}.output.dense`, op("Gelu", [dense(`${name}.intermediate.dense`, middle)]));
    return normalise(`${name}.output`, op("Add", [fed, middle]));
  }

  let tokens = normalise("deberta.embeddings", lookUp("deberta.embeddings.word_embeddings.weight", ids));
  for (let at = 0; at < layers; at++) tokens = layer(`deberta.encoder.layer.${at}`, tokens, at === layers - 1);
  const logits = dense("classifier", op("Gelu", [dense("pooler.dense", tokens)]));
  graph.output("logits", logits, { type: "float", dims: [1, "labels"] });
  return graph.toBytes();
}
