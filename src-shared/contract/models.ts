import { z } from "zod";
import { call, FilePath, Nothing, Progress } from "./call.ts";

export const ModelRole = z.enum(["chat", "embedder", "reranker", "checker", "speech", "ocr"]);
export type ModelRole = z.infer<typeof ModelRole>;

export const ModelInfo = z.object({
  id: z.string(),
  role: ModelRole,
  name: z.string(),
  /** What it is good for, without jargon. */
  description: z.string(),
  bytes: z.number(),
  licence: z.string().optional(),
  installed: z.boolean(),
  /** It ships with the app, and cannot be removed. */
  bundled: z.boolean().optional(),
  /** It is the user's own file. If it is not `installed`, it has been moved or its drive is away. */
  own: z.boolean().optional(),
  /** Of any but a chat model: whether it knows more than English. */
  multilingual: z.boolean().optional(),
  /** Whether it is in use. Every installed checker is. Embedders are chosen by each library. */
  active: z.boolean(),
  recommended: z.boolean(),
  /** Whether this machine has the memory for it. */
  fits: z.boolean(),
  /** Bytes so far, of a download that is running or can be resumed. */
  downloaded: z.number().optional(),
  downloading: z.boolean(),
});
export type ModelInfo = z.infer<typeof ModelInfo>;

export const Endpoint = z.object({
  url: z.url({ protocol: /^https?$/ }).max(2000),
  model: z.string().min(1).max(200),
  /** The context that the server gives this model. Without it the server is asked, and failing that 4,096 is assumed. */
  contextTokens: z.number().int().min(1024).max(1_000_000).optional(),
});
export type Endpoint = z.infer<typeof Endpoint>;

export const ChatRuntime = z.object({
  state: z.enum(["none", "asleep", "loading", "ready", "failed"]),
  model: z.string().optional(),
  /** "CPU", "Metal: Apple M2"… */
  device: z.string().optional(),
  tokensPerSecond: z.number().optional(),
  /** Why it failed, or why it runs on a slower device. */
  notice: z.string().optional(),
  /** Set when answers come from the user's own server. */
  endpoint: Endpoint.extend({
    leavesMachine: z.boolean(),
    /** Where the server has this model run, if not by itself: `ollama.com` for one of Ollama's cloud models. */
    remoteHost: z.string().optional(),
    /** Set where it was not known to run there when it was chosen. Nothing is sent until `models.connect` chooses it again. */
    awaitsConsent: z.boolean().optional(),
    hasKey: z.boolean(),
    reportedContextTokens: z.number().optional(),
  }).optional(),
  /** A server that is set up and not in use. `models.connect` takes it up again, with its key. */
  savedEndpoint: Endpoint.optional(),
});
export type ChatRuntime = z.infer<typeof ChatRuntime>;

export const ServerInfo = z.object({
  url: z.string(),
  /** "Ollama", "LM Studio", "llama.cpp" or "vLLM", where that shows. */
  app: z.string().optional(),
  /** Empty where the server does not list them. */
  models: z.array(
    z.object({
      id: z.string(),
      contextTokens: z.number().optional(),
      /** Set where the server passes its prompts on to that host, as Ollama does for a cloud model. */
      remoteHost: z.string().optional(),
    }),
  ),
});
export type ServerInfo = z.infer<typeof ServerInfo>;

export const FoundModel = z.object({ path: z.string(), name: z.string(), bytes: z.number(), app: z.string() });
export type FoundModel = z.infer<typeof FoundModel>;

const ById = z.object({ id: z.string().max(4200) });

export const modelCalls = {
  "models.list": call({
    summary: "The catalogue, with what is installed and what suits this machine",
    route: "GET /v1/catalogue",
    access: "admin",
    input: Nothing,
    output: z.object({
      models: z.array(ModelInfo),
      machine: z.object({ memoryBytes: z.number(), gpu: z.string().optional(), gpuBytes: z.number().optional() }),
    }),
  }),
  "models.runtime": call({
    summary: "The chat model in use, its device and its speed",
    route: "GET /v1/catalogue/runtime",
    access: "admin",
    input: Nothing,
    output: ChatRuntime,
  }),
  "models.download": call({
    summary: "Download a model, or resume its download. The first chat model is put to use",
    route: "POST /v1/catalogue/download",
    access: "admin",
    input: ById,
    output: ModelInfo,
    events: Progress,
  }),
  "models.cancel": call({
    summary: "Stop a download and keep what has come",
    route: "POST /v1/catalogue/cancel",
    access: "admin",
    input: ById,
    output: Nothing,
  }),
  "models.import": call({
    summary: "Make a `.gguf` file the chat model. It is used where it lies",
    route: "POST /v1/catalogue/import",
    access: "admin",
    input: z.object({ path: FilePath }),
    output: ModelInfo,
  }),
  "models.discover": call({
    summary: "Find the chat models that LM Studio, Ollama or GPT4All hold",
    route: "GET /v1/catalogue/found",
    access: "admin",
    input: Nothing,
    output: z.object({ found: z.array(FoundModel) }),
  }),
  "models.use": call({
    summary: "Put an installed chat model or reranker to use. With `null`, answers are quotes",
    route: "POST /v1/catalogue/use",
    access: "admin",
    input: z.object({ id: ById.shape.id.nullable() }),
    output: ChatRuntime,
  }),
  "models.remove": call({
    summary: "Delete a downloaded model, or forget an imported one",
    route: "POST /v1/catalogue/remove",
    access: "admin",
    input: ById,
    output: Nothing,
  }),
  "models.probe": call({
    summary: "Try an OpenAI-compatible server, and list its models. Nothing is saved",
    route: "POST /v1/catalogue/endpoint/probe",
    access: "admin",
    input: z.object({ url: Endpoint.shape.url, key: z.string().max(4000).optional() }),
    output: ServerInfo,
  }),
  "models.findServers": call({
    summary: "Look for Ollama and LM Studio at their usual ports on this computer",
    route: "POST /v1/catalogue/endpoint/find",
    access: "admin",
    input: Nothing,
    output: z.object({ servers: z.array(ServerInfo) }),
  }),
  "models.connect": call({
    summary:
      "Take answers from an OpenAI-compatible server, or with `null` from this machine again. `state` says whether it answered",
    route: "POST /v1/catalogue/endpoint",
    access: "admin",
    input: z.object({ endpoint: Endpoint.extend({ key: z.string().max(4000).optional() }).nullable() }),
    output: ChatRuntime,
  }),
};
