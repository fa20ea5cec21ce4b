import { z } from "zod";
import { capitalise } from "../../../src-shared/capitalise.ts";
import { type Call, call, Nothing } from "../../../src-shared/contract/call.ts";
import { contract } from "../../../src-shared/contract/index.ts";
import { openAiCalls } from "../openai/calls.ts";

const serverCalls = {
  health: call({
    summary: "Whether the server is up, and its version",
    route: "GET /health",
    access: "read",
    input: Nothing,
    output: z.object({ status: z.literal("ok"), version: z.string() }),
  }),
  openapi: call({
    summary: "This reference, as an OpenAPI 3.1 document",
    route: "GET /openapi.json",
    access: "read",
    input: Nothing,
    output: z.object({ openapi: z.string(), paths: z.record(z.string(), z.unknown()) }),
  }),
  mcp: call({
    summary: "The Model Context Protocol, over Streamable HTTP",
    route: "POST /mcp",
    access: "read",
    input: z.object({ jsonrpc: z.literal("2.0"), method: z.string(), params: z.unknown().optional() }),
    output: z.object({ jsonrpc: z.literal("2.0"), result: z.unknown().optional() }),
  }),
};

/** A call goes by the first word of its name. Those that are not listed come last, under that word. */
const GROUPS: Record<string, string[]> = {
  "Search and answers": ["search", "ask", "check", "rerank", "embed", "overview"],
  "Sources and files": ["sources", "status", "sync", "indexing", "stats", "files", "samples"],
  Grids: ["extract", "grids"],
  Documents: ["documents"],
  Libraries: ["libraries", "backup"],
  Chats: ["chats", "answers"],
  "OpenAI-compatible": ["openai"],
  Models: ["models", "ocr"],
  Evaluation: ["evaluation"],
  Server: ["health", "openapi", "mcp", "tokens", "connections", "settings", "watch"],
};

/** Fields that mean the same in every request that has them. */
export const FIELD_NOTES: Record<string, string> = {
  library: "The library's name. Without it: the one that the token is held to, or the default one.",
  history: "The turns so far, oldest first, so that a follow-up is understood.",
  filter: "A file must pass every field that is given, and any one value of a list.",
  chatId: "The chat that supplies the history and keeps the answer.",
  replace: "An answer of that chat. It and those after it give way to this one.",
  fresh: "Skip the cache of answers.",
  rerank: "Reorder the best passages with the reranker. Without it, the library's own choice.",
  sources: "The texts that the answer should rest on. A citation's `source` is an index into them.",
  base64: "The file's bytes, in place of `text`.",
  stream: "Reply with server-sent events.",
  path: "An absolute path on this machine.",
  paths: "Absolute paths on this machine.",
};

export interface Operation extends Call {
  name: string;
  group: string;
  method: string;
  path: string;
}

/** Every route, in the order of the reference. */
export function operations(): Operation[] {
  const words = Object.values(GROUPS).flat();
  const ranked = Object.entries<Call>({ ...contract, ...openAiCalls, ...serverCalls }).map(([name, declared]) => {
    const [word = ""] = name.split(".");
    const [method = "", path = ""] = declared.route.split(" ");
    const listed = Object.keys(GROUPS).find((title) => GROUPS[title]?.includes(word));
    const group = listed ?? capitalise(word);
    return { rank: listed ? words.indexOf(word) : words.length, operation: { ...declared, name, group, method, path } };
  });
  return ranked.sort((a, b) => a.rank - b.rank).map(({ operation }) => operation);
}
