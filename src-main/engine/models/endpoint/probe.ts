import { z } from "zod";
import type { ServerInfo } from "../../../../src-shared/contract/models.ts";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import { mayBeOllama, OLLAMA_PORT, remoteHostOf, TAGS_ROUTE } from "./ollama-cloud.ts";
import { complaintIn, refusal } from "./refusal.ts";
import { completionsUrl, get } from "./request.ts";

const USUAL_SERVERS = ["http://127.0.0.1:11434/v1", "http://127.0.0.1:1234/v1"];
/** By what each gives as a model's owner. */
const APPS = new Map(
  Object.entries({ library: "Ollama", organization_owner: "LM Studio", llamacpp: "llama.cpp", vllm: "vLLM" }),
);

const Tokens = z.number().int().min(256).optional().catch(undefined);
const Listed = z.object({
  data: z.array(
    z.object({
      id: z.string(),
      owned_by: z.string().nullish(),
      max_model_len: Tokens,
      context_length: Tokens,
      loaded_context_length: Tokens,
    }),
  ),
});
const LlamaSettings = z.object({ default_generation_settings: z.object({ n_ctx: Tokens }) });
const OllamaLoaded = z.object({ models: z.array(z.object({ name: z.string(), context_length: Tokens })) });

/** The context that each model really has, which is often far less than it was trained for. Each app has its own route. */
async function contextsAt(
  app: string | undefined,
  ask: (route: string) => Promise<unknown>,
): Promise<(id: string) => number | undefined> {
  if (app === "llama.cpp") {
    const settings = LlamaSettings.safeParse(await ask("../props")).data;
    return () => settings?.default_generation_settings.n_ctx;
  }
  if (app === "Ollama") {
    const loaded = OllamaLoaded.safeParse(await ask("../api/ps")).data?.models;
    return (id) => loaded?.find(({ name }) => name === id)?.context_length;
  }
  const listed = app === "LM Studio" ? Listed.safeParse(await ask("../api/v0/models")).data?.data : [];
  return (id) => listed?.find((model) => model.id === id)?.loaded_context_length;
}

/** Throws, with the cause, unless the server answers and takes the key. No text of the user's is sent. */
export async function probeServer(url: string, key: string | undefined, signal: AbortSignal): Promise<ServerInfo> {
  const list = new URL("../models", completionsUrl(url));
  const response = await get(list, key, signal).catch((cause: unknown) => {
    signal.throwIfAborted();
    throw new FootnoteError("network", `${list.host} could not be reached. Start the server, or check its address.`, {
      cause,
    });
  });
  // Some servers answer questions, and list nothing.
  if (!response.ok && ![400, 404, 405, 501].includes(response.status))
    throw refusal(response.status, await complaintIn(response, key), { url, model: "" }, key);
  const listed = Listed.safeParse(await response.json().catch(() => undefined)).data?.data ?? [];
  const app = list.port === OLLAMA_PORT ? "Ollama" : APPS.get(listed[0]?.owned_by ?? "");
  const ask = (route: string): Promise<unknown> =>
    get(new URL(route, list), key, signal)
      .then((reply) => reply.json())
      .catch(() => undefined);
  const mayForward = mayBeOllama(url, app);
  const [contextOf, tags] = await Promise.all([contextsAt(app, ask), mayForward ? ask(TAGS_ROUTE) : undefined]);
  const models = listed
    .filter(({ id }) => !/embed|rerank/i.test(id))
    .map(({ id, max_model_len, context_length }) => ({
      id,
      contextTokens: contextOf(id) ?? max_model_len ?? context_length,
      remoteHost: mayForward ? remoteHostOf(id, tags) : undefined,
    }));
  return { url, app, models };
}

/** Those that run, and list a model or say what they are. */
export async function findServers(
  signal: AbortSignal,
  addresses: readonly string[] = USUAL_SERVERS,
): Promise<ServerInfo[]> {
  const found = await Promise.all(addresses.map((url) => probeServer(url, undefined, signal).catch(() => undefined)));
  return found.flatMap((server) => (server && (server.app || server.models.length > 0) ? server : []));
}
