/** Everything that was set by measurement. docs/search.md says on what, and what each stage adds. */
export const WEIGHTS = {
  /** The share of the fused score that comes from meaning. */
  semantic: 0.5,
  /** The same, for a language that the embedder does not know. */
  foreignSemantic: 0.05,
  span: 1,
  add: 0.15,
  nearest: 1,
  depth: 40,
  unseenKeyword: 0.8,
  unseenSemantic: 1.1,
  plain: 0.5,
  hsmooth: 2,
  hpow: 1,
  sure: 1,
  firstRoom: 1100,
  room: 800,
  short: 600,
  name: 0.15,
  wholeName: 0.6,
  unasked: 0.7,
  absolute: 0,
  outside: 0.9,
  answerShare: 0.25,
  vecShare: 1,
  refute: 0.9,
  refute2: 1.6,
  /** BM25's k1 and b. */
  saturation: 1.2,
  length: 0.6,
  /** Two of the query's words side by side, against the commoner of them alone. */
  pair: 0.2,
  /** The share of the keyword score that comes from a passage together with its neighbours. */
  surroundings: 0.3,
  semanticSurroundings: 0.2,
  /** For a passage whose nearest heading the query says in full. */
  heading: 0.5,
  /** Words such as "please" and "explain", against others. */
  requestWord: 0.15,
  /** Words that named the document, when searching inside it. */
  namingWord: 0.1,
  /** For the passages of the document that fits the query's names best, over those of its look-alikes. */
  namedFile: 0.6,
  /** Earlier turns, for a question that leans on them, and for one that could stand alone. */
  history: 0.5,
  looseHistory: 0.45,
  /** How far a passage falls for repeating a better one. */
  repetition: 0.5,
  samePage: 0.25,
  /** The reranker's share of the final score. */
  rerank: 0.3,
};
