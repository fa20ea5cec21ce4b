import { z } from "zod";
import { Answer } from "../../../src-shared/contract/answer.ts";
import { call, LibraryName, Nothing } from "../../../src-shared/contract/call.ts";
import { Filter } from "../../../src-shared/contract/search.ts";

const Model = z.object({ id: z.string(), object: z.literal("model"), created: z.number(), owned_by: z.string() });
export type Model = z.infer<typeof Model>;

const Message = z.object({
  role: z.string(),
  content: z.union([z.string(), z.array(z.object({ type: z.string(), text: z.string().optional() }))]).nullish(),
});
export type Message = z.infer<typeof Message>;

/** The part of OpenAI's API that Footnote speaks. Other fields of a request are ignored. */
export const openAiCalls = {
  "openai.models": call({
    summary: "List the libraries as OpenAI models",
    route: "GET /v1/models",
    access: "read",
    input: Nothing,
    output: z.object({ object: z.literal("list"), data: z.array(Model) }),
  }),
  "openai.model": call({
    summary: "Describe one library as an OpenAI model",
    route: "GET /v1/models/{id}",
    access: "read",
    input: Nothing,
    output: Model,
  }),
  "openai.embeddings": call({
    summary: "Embed texts with the embedder of the library that `model` names",
    route: "POST /v1/embeddings",
    access: "read",
    input: z.object({
      model: LibraryName,
      input: z.union([z.string(), z.array(z.string())], "Send text, not token numbers"),
      encoding_format: z.enum(["float", "base64"]).nullish(),
      dimensions: z.number().int().nullish(),
    }),
    output: z.object({
      object: z.literal("list"),
      model: z.string(),
      data: z.array(
        z.object({
          object: z.literal("embedding"),
          index: z.number(),
          embedding: z.union([z.array(z.number()), z.string()]),
        }),
      ),
      usage: z.object({ prompt_tokens: z.number(), total_tokens: z.number() }),
    }),
  }),
  "openai.chat": call({
    summary: "Answer the last message from the library that `model` names. With `stream`, in OpenAI's chunks",
    route: "POST /v1/chat/completions",
    access: "read",
    input: z.object({
      model: LibraryName,
      messages: z.array(Message).min(1),
      stream: z.boolean().nullish(),
      stream_options: z.object({ include_usage: z.boolean().nullish() }).nullish(),
      n: z.literal(1, "There is only one answer").nullish(),
      filter: Filter.optional(),
    }),
    output: z.object({
      id: z.string(),
      object: z.literal("chat.completion"),
      created: z.number(),
      model: z.string(),
      choices: z.array(
        z.object({
          index: z.number(),
          message: z.object({ role: z.literal("assistant"), content: z.string(), refusal: z.null() }),
          logprobs: z.null(),
          finish_reason: z.literal("stop"),
        }),
      ),
      usage: z.object({ prompt_tokens: z.number(), completion_tokens: z.number(), total_tokens: z.number() }),
      footnote: Answer,
    }),
  }),
};

export type OpenAiReply<Name extends keyof typeof openAiCalls> = z.output<(typeof openAiCalls)[Name]["output"]>;
