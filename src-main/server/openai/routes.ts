import querystring from "node:querystring";
import { parseRequest } from "../../../src-shared/contract/parse-request.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { readJsonObject } from "../bodies.ts";
import { sendJson } from "../replies.ts";
import type { RouteContext, Routes } from "../route.ts";
import { type Model, type OpenAiReply, openAiCalls } from "./calls.ts";
import { completeChat } from "./chat.ts";

async function models({ client }: RouteContext): Promise<Model[]> {
  const { libraries } = await client.call("libraries.list", {});
  return libraries.map(({ name }) => ({ id: name, object: "model", created: 0, owned_by: "footnote" }));
}

async function listModels(context: RouteContext): Promise<void> {
  sendJson(context.response, 200, { object: "list", data: await models(context) });
}

async function getModel(context: RouteContext): Promise<void> {
  const name = querystring.unescape(context.url.pathname.split("/").at(-1) ?? "");
  const model = (await models(context)).find(({ id }) => id === name);
  if (!model) throw new FootnoteError("not-found", "No library has this name. /v1/models lists them.");
  sendJson(context.response, 200, model);
}

function toBase64(vector: number[]): string {
  return Buffer.from(Float32Array.from(vector).buffer).toString("base64");
}

async function embed({ request, response, client, limits }: RouteContext): Promise<void> {
  const body = parseRequest(openAiCalls["openai.embeddings"].input, await readJsonObject(request, limits.bodyBytes));
  const { vectors, tokens } = await client.call("embed", { library: body.model, texts: [body.input].flat() });
  const dimensions = vectors[0]?.length;
  if ((body.dimensions ?? dimensions) !== dimensions) {
    throw new FootnoteError(
      "invalid",
      `This library's vectors have ${dimensions} dimensions. Leave \`dimensions\` out.`,
    );
  }
  sendJson(response, 200, {
    object: "list",
    model: body.model,
    data: vectors.map((vector, index) => ({
      object: "embedding",
      index,
      embedding: body.encoding_format === "base64" ? toBase64(vector) : vector,
    })),
    usage: { prompt_tokens: tokens, total_tokens: tokens },
  } satisfies OpenAiReply<"openai.embeddings">);
}

/** A library stands as a model. */
export const openAiRoutes: Routes = {
  [openAiCalls["openai.models"].route]: listModels,
  [openAiCalls["openai.model"].route]: getModel,
  [openAiCalls["openai.embeddings"].route]: embed,
  [openAiCalls["openai.chat"].route]: completeChat,
};
