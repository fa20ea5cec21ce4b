import { z } from "zod";
import { PageBox } from "../document.ts";
import { call, InLibrary, Nothing, Progress, Timings } from "./call.ts";
import { GridPlan } from "./columns.ts";
import { DocumentDate, Filter, History, Location, MAX_QUERY_LENGTH, SearchResult } from "./search.ts";
import { Computation, TableQuery } from "./tables.ts";

export const AnswerStyle = z.enum(["concise", "standard", "detailed", "technical"]);
export type AnswerStyle = z.infer<typeof AnswerStyle>;

/** How long an answer may take, and so how much the chat model reads for it. */
export const Effort = z.enum(["quick", "normal", "thorough"]);
export type Effort = z.infer<typeof Effort>;

/** How many of the files, or of one file's pages, rows or paragraphs, were read in full. */
export const Coverage = z.object({
  read: z.number(),
  of: z.number(),
  unit: z.enum(["files", "pages", "rows", "paragraphs"]),
});
export type Coverage = z.infer<typeof Coverage>;

export const Citation = Location.extend({ quote: z.string() });
export type Citation = z.infer<typeof Citation>;

const Verdict = z.object({
  text: z.string(),
  /** Where the sentence stands in the answer's text. */
  start: z.number(),
  end: z.number(),
  /** `none` is for a sentence that claims nothing, or is `unchecked`. */
  support: z.enum(["supported", "unsupported", "none"]),
  /** What the sources do not bear out. */
  reason: z.string().optional(),
  /** How its figures follow from those that it cites: "1,200 − 1,150 = 50". */
  calculations: z.array(z.string()).optional(),
  /** Set where a supported sentence is close to its sources, but the checker could not confirm all of it. */
  loose: z.boolean().optional(),
  /** Set where no installed checker knows its language, or its source's. Its citations are only the closest in wording. */
  unchecked: z.boolean().optional(),
});

export const Sentence = Verdict.extend({
  citations: z.array(Citation),
  /** Set where an unsupported sentence contradicts its source: the quotes that say otherwise. */
  contradicts: z.array(Citation).optional(),
});
export type Sentence = z.infer<typeof Sentence>;

const GivenQuotes = z.array(z.object({ source: z.number(), quote: z.string(), start: z.number(), end: z.number() }));

export const CheckedSentence = Verdict.extend({ citations: GivenQuotes, contradicts: GivenQuotes.optional() });
export type CheckedSentence = z.infer<typeof CheckedSentence>;

export const DatedCitation = Citation.extend({ date: DocumentDate });
export type DatedCitation = z.infer<typeof DatedCitation>;

/** A chart, a diagram or a picture. Its quote is its caption. `documents.page` cuts it from its page. */
export const Illustration = Citation.extend({
  page: z.number().int(),
  box: PageBox,
  /** Set where the user's own server was sent it. */
  sent: z.boolean().optional(),
});
export type Illustration = z.infer<typeof Illustration>;

/** Something to try for a better answer. */
export const Offer = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("spelling"), question: z.string() }),
  z.object({ kind: z.literal("all-files") }),
  z.object({ kind: z.literal("thorough") }),
  /** `libraries.update` takes the embedder. */
  z.object({ kind: z.literal("multilingual"), embedder: z.string(), languages: z.array(z.string()) }),
  /** `models.download` takes the model. */
  z.object({ kind: z.literal("checker"), model: z.string() }),
  z.object({ kind: z.literal("search"), query: z.string() }),
]);
export type Offer = z.infer<typeof Offer>;

export const Answer = z.object({
  id: z.string(),
  found: z.boolean(),
  /** Markdown. It takes the place of the streamed text, from which it differs after a fall back on quotes. */
  text: z.string(),
  sentences: z.array(Sentence),
  /** Where the answer cites any, passages of the cited files alone. The trace has the others that were read. */
  sources: z.array(SearchResult),
  /** What the files say nearest to the question, where the chat model's words are in doubt. */
  closest: z.array(Citation).optional(),
  /** Where files answer the question differently: what each says, the newest first. */
  disagreement: z.array(DatedCitation).optional(),
  /** Those that it rests on, or that the question names. */
  illustrations: z.array(Illustration).optional(),
  /** Where no answer was found, or a language stood in the way: what may find one, the likeliest first. */
  offers: z.array(Offer).optional(),
  /** What was done, in words. */
  steps: z.array(z.string()).optional(),
  /** Set where the answer is about the whole of a file, of a part of one, or of several. */
  coverage: Coverage.optional(),
  /** Who worded it: the chat model, the files themselves, the list of files, a set reply, a calculation, a cell from each file, the working of a sum or a match of documents, or a comparison. */
  method: z.enum(["model", "quotes", "catalogue", "reply", "computed", "each-file", "worked-out", "compared"]),
  computation: Computation.optional(),
  /** Where it asks back about a table: the query as far as it was understood. */
  proposal: TableQuery.optional(),
  /** Where the question was put to each file, or is offered as a grid: what `grids.create` takes to make that. */
  grid: GridPlan.optional(),
  /** Where it rests on a comparison: the two files. */
  comparison: z.object({ before: z.object({ path: z.string() }), after: z.object({ path: z.string() }) }).optional(),
  /** What the user should know about how it was made. */
  notice: z.string().optional(),
  confidence: z.object({ level: z.enum(["high", "medium", "low"]), reason: z.string() }).optional(),
  stopped: z.boolean().optional(),
  cached: z.boolean().optional(),
  /** Set where the disk was full. It lasts until Footnote closes. */
  unsaved: z.boolean().optional(),
  usage: z.object({
    promptTokens: z.number(),
    /** How many of those the chat model had read before, where it tells. */
    cachedTokens: z.number().optional(),
    completionTokens: z.number(),
    tokensPerSecond: z.number().optional(),
  }),
  timings: Timings,
});
export type Answer = z.infer<typeof Answer>;

export const AskRequest = InLibrary.extend({
  question: z.string().trim().min(1).max(MAX_QUERY_LENGTH),
  history: History.optional(),
  /** The chat that supplies the history and keeps the answer. */
  chatId: z.string().max(100).optional(),
  /** An exchange of that chat. This becomes a new version of it, and those after it stay with the old one. */
  replace: z.string().max(100).optional(),
  /** The id that the answer is to have. An unfinished answer of the chat that has it is stopped, and not kept. */
  answerId: z.uuid().optional(),
  filter: Filter.optional(),
  style: AnswerStyle.optional(),
  effort: Effort.optional(),
  /** What to compute. The question then only names the answer in its chat. */
  query: TableQuery.optional(),
  /** Skip the cache of answers. */
  fresh: z.boolean().optional(),
  stream: z.boolean().optional(),
});
export type AskRequest = z.infer<typeof AskRequest>;

export const AskEvent = z.discriminatedUnion("type", [
  z.object({ type: z.literal("step"), text: z.string() }),
  z.object({ type: z.literal("sources"), sources: z.array(SearchResult) }),
  z.object({ type: z.literal("token"), text: z.string() }),
  Sentence.extend({ type: z.literal("sentence") }),
  Progress,
]);
export type AskEvent = z.infer<typeof AskEvent>;

export const Rating = z.enum(["up", "down"]);
export type Rating = z.infer<typeof Rating>;

/** A question and its answer. It goes by the answer's id. */
export const Exchange = z.object({
  question: z.string(),
  filter: Filter.optional(),
  answer: Answer,
  rating: Rating.optional(),
  asked: z.number(),
  /** Where it was asked again or edited: the ids of all its versions, the oldest first. */
  versions: z.array(z.string()).optional(),
});
export type Exchange = z.infer<typeof Exchange>;

export const Chat = z.object({
  id: z.string(),
  title: z.string(),
  updated: z.number(),
  /** What its last question was held to. */
  filter: Filter.optional(),
});
export type Chat = z.infer<typeof Chat>;

export const Trace = z.object({
  passages: z.array(SearchResult),
  prompt: z.string().optional(),
  model: z.string().optional(),
  timings: Timings,
});
export type Trace = z.infer<typeof Trace>;

const ById = InLibrary.extend({ id: z.string().max(100) });

export const answerCalls = {
  ask: call({
    summary: "Answer a question, with a source for each sentence",
    route: "POST /v1/ask",
    access: "read",
    input: AskRequest,
    output: Answer,
    events: AskEvent,
  }),
  check: call({
    summary: "Check each sentence of any answer against its sources",
    route: "POST /v1/check",
    access: "read",
    input: InLibrary.extend({
      answer: z.string().max(50_000),
      sources: z.array(z.string().max(200_000)).max(100),
      /** What was asked. Its words need no source. */
      question: z.string().max(MAX_QUERY_LENGTH).optional(),
    }),
    output: z.object({ sentences: z.array(CheckedSentence) }),
  }),
  "answers.prepare": call({
    summary: "Load the models ahead of a question, so that its answer starts sooner",
    route: "POST /v1/answers/prepare",
    access: "read",
    input: InLibrary,
    output: Nothing,
  }),
  "answers.trace": call({
    summary: "How an answer was made",
    route: "POST /v1/answers/trace",
    access: "read",
    input: ById,
    output: Trace,
  }),
  "answers.rate": call({
    summary: "Give an answer a thumbs up or down, or take it back",
    route: "POST /v1/answers/rate",
    access: "write",
    input: ById.extend({ rating: Rating.nullable() }),
    output: Nothing,
  }),
  "chats.create": call({
    summary: "Start a chat. Without a title it takes that of its first question",
    route: "POST /v1/chats",
    access: "write",
    input: InLibrary.extend({ title: z.string().max(200).optional() }),
    output: Chat,
  }),
  "chats.list": call({
    summary: "List chats, newest first, or those that hold all the words of a text, in any order",
    route: "GET /v1/chats",
    access: "read",
    input: InLibrary.extend({ match: z.string().max(500).optional() }),
    output: z.object({ chats: z.array(Chat) }),
  }),
  "chats.get": call({
    summary: "Read a chat",
    route: "POST /v1/chats/get",
    access: "read",
    input: ById,
    output: Chat.extend({ exchanges: z.array(Exchange) }),
  }),
  "chats.show": call({
    summary: "Show another version of an exchange, with the exchanges that followed it",
    route: "POST /v1/chats/show",
    access: "write",
    input: ById.extend({ answer: z.string().max(100) }),
    output: Nothing,
  }),
  "chats.rename": call({
    summary: "Rename a chat",
    route: "POST /v1/chats/rename",
    access: "write",
    input: ById.extend({ title: z.string().trim().min(1).max(200) }),
    output: Chat,
  }),
  "chats.remove": call({
    summary: "Delete a chat",
    route: "POST /v1/chats/remove",
    access: "write",
    input: ById,
    output: Nothing,
  }),
  "chats.export": call({
    summary: "Write a chat out, with its citations",
    route: "POST /v1/chats/export",
    access: "read",
    input: ById.extend({ format: z.enum(["markdown", "json", "docx"]) }),
    output: z.object({
      fileName: z.string(),
      text: z.string(),
      /** The Word file, of which `text` is the Markdown. */
      base64: z.string().optional(),
    }),
  }),
};
