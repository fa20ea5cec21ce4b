/** The weights that were set by measurement. docs/search.md says on what, and what each stage adds. */
export const WEIGHTS = {
  /** The share of the fused score that comes from meaning. */
  semantic: 0.5,
  /** The same, for a language that the embedder does not know. */
  foreignSemantic: 0.02,
  /** BM25's k1 and b. */
  saturation: 1.2,
  length: 0.6,
  /** Two of the query's words side by side, against the commoner of them alone. */
  pair: 0.2,
  /** In a named document, for a passage whose heading the query says in full. */
  heading: 0.5,
  /** Words such as "please" and "explain", against others. */
  requestWord: 0.15,
  /** Words that named the document, when searching inside it. */
  namingWord: 0.1,
  /** The most by which a look-alike's passages trail those of the document that fits the names best. */
  lookAlike: 0.6,
  /** For a file whose path has a rare word of the query, and more where its name is all that the query says. */
  name: 0.15,
  wholeName: 0.6,
  /** Earlier questions, against the present one. */
  history: 0.5,
  /** What is left of the score of a passage without the name that a follow-up brings in. */
  withoutNewName: 0.6,
  /** The last answer, against earlier questions. */
  lastAnswer: 0.25,
  /** What is left of the keyword score of a passage that has only borrowed words. */
  borrowedOnly: 0.7,
  /** How far a passage falls for repeating a better one, and for sharing its page. */
  repetition: 0.5,
  samePage: 0.25,
  /** What the reranker adds to a passage that it finds relevant, over one that it finds irrelevant. */
  rerank: 0.3,
};
