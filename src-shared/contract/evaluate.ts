import { z } from "zod";
import { MAX_QUESTIONS_LENGTH } from "../evaluation-limits.ts";
import { call, FilePath, InLibrary, Nothing, Progress } from "./call.ts";
import { Chunking, LibraryInfo, SearchTuning } from "./library.ts";
import { History, MAX_QUERY_LENGTH } from "./search.ts";

export const MAX_QUESTIONS = 5000;

export const Evidence = z.object({
  /** Relative to a source folder. */
  file: FilePath,
  page: z.number().int().min(1).optional(),
  quote: z.string().max(100_000).optional(),
});
export type Evidence = z.infer<typeof Evidence>;

/** One line of a question file. */
export const LabelledQuestion = z.object({
  id: z.string().min(1).max(200),
  question: z.string().trim().min(1).max(MAX_QUERY_LENGTH),
  history: History.optional(),
  /** Any one of them is right. */
  answers: z.array(z.string().max(50_000)).max(50).optional(),
  /** True, or a word for the reason, where the library holds no answer. */
  unanswerable: z.union([z.boolean(), z.string().max(200)]).optional(),
  evidence: z.array(Evidence).max(200),
  modelLabelled: z.boolean().optional(),
});
export type LabelledQuestion = z.infer<typeof LabelledQuestion>;

const SetName = z.string().trim().min(1).max(200);

export const QuestionSet = z.object({
  name: z.string(),
  origin: z.enum(["imported", "generated", "rated"]),
  /** Whether a model wrote any of its questions, so that no person has checked them. */
  modelLabelled: z.boolean(),
  questions: z.number(),
  updated: z.number(),
});
export type QuestionSet = z.infer<typeof QuestionSet>;

/** Each from 0 to 1. docs/evaluation.md defines them. */
export const RetrievalScores = z.object({
  hitRate: z.number(),
  precision: z.number(),
  recall: z.number(),
  mrr: z.number(),
  ndcg: z.number(),
});
export type RetrievalScores = z.infer<typeof RetrievalScores>;

/** Each from 0 to 1, and absent where there is nothing to judge it by. */
export const AnswerScores = z
  .object({
    correctness: z.number(),
    faithfulness: z.number(),
    contextRelevance: z.number(),
    utilisation: z.number(),
    completeness: z.number(),
  })
  .partial();
export type AnswerScores = z.infer<typeof AnswerScores>;

/** Milliseconds. */
export const Latency = z.object({ mean: z.number(), median: z.number(), p95: z.number() });
export type Latency = z.infer<typeof Latency>;

/** A label that does not fit the library. */
export const LabelProblem = z.object({
  questionId: z.string(),
  code: z.enum(["no-evidence", "unknown-file", "ambiguous-file", "unknown-page", "unknown-quote"]),
  message: z.string(),
});
export type LabelProblem = z.infer<typeof LabelProblem>;

export const SearchSetup = z.object({ chunking: Chunking, tuning: SearchTuning });
export type SearchSetup = z.infer<typeof SearchSetup>;

export const QuestionResult = z.object({
  id: z.string(),
  question: z.string(),
  /** `rank` is that of the first result that finds evidence. */
  retrieval: RetrievalScores.extend({ rank: z.number().optional(), milliseconds: z.number() }).optional(),
  answer: AnswerScores.extend({
    text: z.string(),
    milliseconds: z.number(),
    /** Why the chat model gave no answer. It then scores zero. */
    failure: z.string().optional(),
  }).optional(),
});
export type QuestionResult = z.infer<typeof QuestionResult>;

export const RunInfo = z.object({
  id: z.string(),
  kind: z.enum(["score", "trial"]),
  /** The name of its questions. */
  set: z.string(),
  created: z.number(),
});
export type RunInfo = z.infer<typeof RunInfo>;

const AnyRun = RunInfo.extend({
  modelLabelled: z.boolean(),
  /** The library as it was. */
  setup: SearchSetup.extend({ embedder: z.string() }),
  problems: z.array(LabelProblem),
});

export const ScoreRun = AnyRun.extend({
  kind: z.literal("score"),
  /** How many results of each search were judged. */
  limit: z.number(),
  mode: z.enum(["hybrid", "keyword", "semantic"]),
  /** Set if the library was still being indexed. */
  incomplete: z.boolean().optional(),
  retrieval: RetrievalScores.extend({
    questions: z.number(),
    /** The hit rate within the first result, the first two, and so on. */
    hitRateByRank: z.array(z.number()),
    latency: Latency,
  }).optional(),
  /** Without `model`, the answers were quotations. */
  answers: AnswerScores.extend({
    questions: z.number(),
    model: z.string().optional(),
    failed: z.number().optional(),
    latency: Latency,
  }).optional(),
  results: z.array(QuestionResult),
});
export type ScoreRun = z.infer<typeof ScoreRun>;

export const Candidate = SearchSetup.extend({
  /** On the questions that the winner is chosen by. */
  score: z.number(),
  /** Of the median search. */
  milliseconds: z.number(),
});
export type Candidate = z.infer<typeof Candidate>;

export const Comparison = z.object({
  current: z.number(),
  winner: z.number(),
  /** The questions on which the winner does better, and worse. */
  wins: z.number(),
  losses: z.number(),
  /** How often chance alone would give such a lead. */
  pValue: z.number(),
});
export type Comparison = z.infer<typeof Comparison>;

export const TrialRun = AnyRun.extend({
  kind: z.literal("trial"),
  /** The characters of each search's results that count. */
  textBudget: z.number(),
  questions: z.object({ choosing: z.number(), heldOut: z.number() }),
  /** The first is the library's own setup. */
  candidates: z.array(Candidate),
  /** An index into `candidates`. */
  winner: z.number(),
  /** Absent where the library's own setup won. */
  heldOut: Comparison.optional(),
  /** Only then can the winner be applied. */
  better: z.boolean(),
});
export type TrialRun = z.infer<typeof TrialRun>;

export const Run = z.discriminatedUnion("kind", [ScoreRun, TrialRun]);
export type Run = z.infer<typeof Run>;

const QuestionFile = z.string().max(MAX_QUESTIONS_LENGTH);
const BySet = InLibrary.extend({ set: SetName });
const ByRun = InLibrary.extend({ id: z.string().max(100) });
/** With `jsonl`, the questions are those, and `set` only names them. */
export const JobState = z.object({
  /** Set while a job runs. */
  progress: Progress.omit({ type: true }).optional(),
  /** Why the last one failed, if its caller had left. */
  failure: z.string().optional(),
});
export type JobState = z.infer<typeof JobState>;

/** Go on if the caller leaves, until `evaluation.stop`. */
const Detach = z.boolean().optional();

const WithQuestions = BySet.extend({
  detach: Detach,
  jsonl: QuestionFile.optional(),
});
const Exported = z.object({ fileName: z.string(), text: z.string() });

export const evaluateCalls = {
  "evaluation.sets.list": call({
    summary: "List a library's question sets, newest first",
    route: "GET /v1/evaluation/sets",
    access: "read",
    input: InLibrary,
    output: z.object({ sets: z.array(QuestionSet) }),
  }),
  "evaluation.sets.get": call({
    summary: "Read the questions of a set",
    route: "POST /v1/evaluation/sets/get",
    access: "read",
    input: BySet,
    output: z.object({ questions: z.array(LabelledQuestion) }),
  }),
  "evaluation.sets.import": call({
    summary: "Keep the text of a question file as a set. A name that is taken gets a number",
    route: "POST /v1/evaluation/sets/import",
    access: "write",
    input: InLibrary.extend({ name: SetName, jsonl: QuestionFile }),
    output: QuestionSet.extend({ problems: z.array(LabelProblem) }),
  }),
  "evaluation.sets.generate": call({
    summary: "Have the chat model write a question set from the library. It is marked model-labelled",
    route: "POST /v1/evaluation/sets/generate",
    access: "write",
    input: InLibrary.extend({
      name: SetName.optional(),
      count: z.number().int().min(1).max(500).default(40),
      detach: Detach,
    }),
    output: QuestionSet.extend({
      dropped: z.number(),
      /** What ended it early. The questions that were written by then are kept. */
      cutShort: z.string().optional(),
    }),
    events: Progress,
  }),
  "evaluation.sets.grow": call({
    summary: "Bring the set of rated answers up to date",
    route: "POST /v1/evaluation/sets/grow",
    access: "write",
    input: InLibrary,
    output: QuestionSet,
  }),
  "evaluation.sets.export": call({
    summary: "Write a set out as a question file",
    route: "POST /v1/evaluation/sets/export",
    access: "read",
    input: BySet,
    output: Exported,
  }),
  "evaluation.sets.remove": call({
    summary: "Delete a question set and its runs",
    route: "POST /v1/evaluation/sets/remove",
    access: "write",
    input: BySet,
    output: Nothing,
  }),
  "evaluation.score": call({
    summary: "Score the library's searches, and its answers if wanted, on a set or on the text of a question file",
    route: "POST /v1/evaluation/score",
    access: "write",
    input: WithQuestions.extend({
      limit: z.number().int().min(1).max(100).default(10),
      mode: ScoreRun.shape.mode.default("hybrid"),
      rerank: z.boolean().optional(),
      answers: z.boolean().default(false),
    }),
    output: ScoreRun,
    events: Progress,
  }),
  "evaluation.trial": call({
    summary: "Try other search setups on half of the questions, and test the best on the other half",
    route: "POST /v1/evaluation/trial",
    access: "write",
    input: WithQuestions.extend({
      /** Each one indexes the whole library again, in a scratch copy. */
      chunkTokens: z.array(Chunking.shape.tokens).max(6).default([100, 150, 250]),
      semanticWeights: z.array(SearchTuning.shape.semanticWeight.unwrap()).max(11).default([0.1, 0.3, 0.5, 0.7, 0.9]),
      passages: z.array(SearchTuning.shape.passages.unwrap()).max(6).default([3, 10]),
      /** Whether to try the reranker both on and off. */
      reranker: z.boolean().default(true),
    }),
    output: TrialRun,
    events: Progress,
  }),
  "evaluation.job": call({
    summary: "How far the library's running evaluation has come",
    route: "GET /v1/evaluation/job",
    access: "read",
    input: InLibrary,
    output: JobState,
  }),
  "evaluation.stop": call({
    summary: "Stop the library's running evaluation",
    route: "POST /v1/evaluation/stop",
    access: "write",
    input: InLibrary,
    output: Nothing,
  }),
  "evaluation.apply": call({
    summary: "Give the library the winner of a trial. Refused unless it was better on the held-out questions",
    route: "POST /v1/evaluation/apply",
    access: "admin",
    input: ByRun,
    output: LibraryInfo,
  }),
  "evaluation.runs.list": call({
    summary: "List scores and trials, newest first",
    route: "GET /v1/evaluation/runs",
    access: "read",
    input: InLibrary,
    output: z.object({ runs: z.array(RunInfo) }),
  }),
  "evaluation.runs.get": call({
    summary: "Read a score or a trial",
    route: "POST /v1/evaluation/runs/get",
    access: "read",
    input: ByRun,
    output: z.object({ run: Run }),
  }),
  "evaluation.runs.export": call({
    summary: "Write a score or a trial out",
    route: "POST /v1/evaluation/runs/export",
    access: "read",
    input: ByRun.extend({ format: z.enum(["json", "csv"]) }),
    output: Exported,
  }),
  "evaluation.runs.remove": call({
    summary: "Delete a score or a trial",
    route: "POST /v1/evaluation/runs/remove",
    access: "write",
    input: ByRun,
    output: Nothing,
  }),
};
