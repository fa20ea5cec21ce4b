/** The weights that were set by measurement. docs/fitting.md says on what, and what each stage adds. */
export const WEIGHTS = {
  /** The share of the fused score that comes from meaning. */
  semantic: 0.5,
  /** The same, for a language that the embedder does not know. */
  foreignSemantic: 0.02,
  /** BM25's k1 and b. */
  saturation: 1.2,
  length: 0.6,
  /** In a named document, for a passage with a heading, or a row's label, that the query says in full. */
  heading: 0.5,
  /** Words that named the document, when searching inside it. */
  namingWord: 0.1,
  /** The most by which a look-alike's passages trail those of the document that fits the names best. */
  lookAlike: 0.6,
  /** For a file whose path has a rare word of the query, and more where its name is all that the query says. */
  name: 0.15,
  wholeName: 0.6,
  /** An abbreviation's long form, or the reverse, against what was typed. */
  synonym: 0.5,
  /** For a file whose own date is one that the query names, and where the query asks for nothing else. */
  dated: 0.3,
  onlyDated: 2,
  /** How far the newest version of a passage is ahead of an older one. */
  newer: 0.01,
  /** The share of the best score within which "latest" goes by date. */
  nearlyAsGood: 0.75,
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
