import { z } from "zod";
import { Place } from "../document.ts";
import { call, FilePath, InLibrary, Timings } from "./call.ts";

export const MAX_QUERY_LENGTH = 20_000;

export const Turn = z.object({ role: z.enum(["user", "assistant"]), text: z.string().max(100_000) });
export type Turn = z.infer<typeof Turn>;
export const History = z.array(Turn).max(1000);

/** A file must pass every field that is given, and any one value of a list. */
export const Filter = z.object({
  /** Files or folders. */
  paths: z.array(FilePath).max(10_000).optional(),
  /** File extensions, without the dot. */
  types: z.array(z.string().max(20)).max(100).optional(),
  tags: z.array(z.string().max(60)).max(100).optional(),
  /** Days on which the file was last changed, both included. */
  after: z.iso.date().optional(),
  before: z.iso.date().optional(),
});
export type Filter = z.infer<typeof Filter>;

/** A stretch of a document: `[start, end)` in the text that had the content hash `version`. */
export const Location = Place.extend({
  path: z.string(),
  title: z.string(),
  version: z.string(),
  start: z.number(),
  end: z.number(),
});
export type Location = z.infer<typeof Location>;

export const DocumentDate = z.object({
  /** `2025-03-04`, `2025-03` or `2025`. */
  day: z.string(),
  /** Whether the document or its name gives it, or only the disk does. */
  from: z.enum(["text", "name", "disk"]),
});
export type DocumentDate = z.infer<typeof DocumentDate>;

export const SearchResult = Location.extend({
  /** Exactly the document's text from `start` to `end`. */
  text: z.string(),
  headings: z.array(z.string()),
  /** The column names of the table that the passage lies in. */
  columns: z.array(z.string()).optional(),
  score: z.number(),
  /** What each stage made of the passage. */
  scores: z.object({ keyword: z.number(), semantic: z.number(), rerank: z.number() }).partial(),
  /** The query's words, as `[start, end)` in `text`. */
  matches: z.array(z.tuple([z.number(), z.number()])),
  /** Where its file has a date of its own. */
  date: DocumentDate.optional(),
  /** Where its file is an older version or a draft, the path of the one in force. Or that of an amendment or reply that covers the same. */
  newer: z.string().optional(),
  /** Set where its file is a version that was only proposed. */
  draft: z.boolean().optional(),
  /** Set where it does not match the query, and is only the nearest in meaning. */
  related: z.boolean().optional(),
});
export type SearchResult = z.infer<typeof SearchResult>;

export const SearchRequest = InLibrary.extend({
  query: z.string().max(MAX_QUERY_LENGTH),
  history: History.optional(),
  limit: z.number().int().min(1).max(100).default(10),
  mode: z.enum(["hybrid", "keyword", "semantic"]).default("hybrid"),
  rerank: z.boolean().optional(),
  filter: Filter.optional(),
  /** Correct no spelling. */
  asTyped: z.boolean().optional(),
});
export type SearchRequest = z.infer<typeof SearchRequest>;

export const SearchReply = z.object({
  results: z.array(SearchResult),
  timings: Timings,
  /** The files that the query was taken to name. */
  narrowedTo: z.array(z.string()).optional(),
  /** The paths of the filter at which the library has nothing. */
  missing: z.array(z.string()).optional(),
  /** What was searched for, where a word of the query was taken to be misspelt. */
  corrected: z.string().optional(),
  /** Another spelling that was not searched for, since the word may be a name. */
  suggested: z.string().optional(),
  /** Abbreviations that were searched for in their other form too. */
  synonyms: z.array(z.object({ typed: z.string(), other: z.string() })).optional(),
  /** An embedder that knows this library's language, where its own does not. */
  suggestedEmbedder: z.string().optional(),
});
export type SearchReply = z.infer<typeof SearchReply>;

export const Overview = z.object({
  topics: z.array(z.object({ label: z.string(), share: z.number(), passages: z.array(SearchResult) })),
  names: z.array(z.object({ name: z.string(), count: z.number(), related: z.array(z.string()) })),
  questions: z.array(z.string()),
  /** Set where the counts are estimates from a sample of a large library. */
  sampled: z.boolean().optional(),
});
export type Overview = z.infer<typeof Overview>;

export const searchCalls = {
  search: call({
    summary: "Find passages",
    route: "POST /v1/search",
    access: "read",
    input: SearchRequest,
    output: SearchReply,
  }),
  rerank: call({
    summary: "Order texts by how well they answer a query",
    route: "POST /v1/rerank",
    access: "read",
    input: InLibrary.extend({
      query: z.string().min(1).max(MAX_QUERY_LENGTH),
      texts: z.array(z.string().max(100_000)).max(200),
    }),
    output: z.object({ results: z.array(z.object({ index: z.number(), score: z.number() })), timings: Timings }),
  }),
  embed: call({
    summary: "Embed texts with a library's embedder",
    route: "POST /v1/embed",
    access: "read",
    input: InLibrary.extend({ texts: z.array(z.string().max(100_000)).min(1).max(256) }),
    output: z.object({ embedder: z.string(), vectors: z.array(z.array(z.number())), tokens: z.number() }),
  }),
  overview: call({
    summary: "A library's topics, the names that recur in it, and questions to start with",
    route: "GET /v1/overview",
    access: "read",
    input: InLibrary,
    output: Overview,
  }),
};
