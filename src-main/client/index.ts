export type { TokenInfo } from "../../src-shared/contract/access.ts";
export type { Answer, AskEvent, CheckedSentence, Citation, Sentence } from "../../src-shared/contract/answer.ts";
export type { Change, ChangeSide, Comparison } from "../../src-shared/contract/compare.ts";
export type { CallName, CallOptions, Client, EventOf, InputOf, OutputOf } from "../../src-shared/contract/index.ts";
export type { FileInfo, LibraryInfo, Problem, Status } from "../../src-shared/contract/library.ts";
export type { Filter, SearchReply, SearchResult, Turn } from "../../src-shared/contract/search.ts";
export { type ErrorCode, FootnoteError } from "../../src-shared/errors.ts";
export { createHttpClient, type HttpClientOptions } from "../../src-shared/http-client.ts";
