import type { Endpoint } from "../../../../src-shared/contract/models.ts";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import { markerBreaker } from "../chat/plain-text.ts";
import type { GenerateRequest } from "../types.ts";

const THOUGHT_TOKENS = 1024;
const MAX_QUOTED_LENGTH = 300;

export function leavesMachine(url: string): boolean {
  return !/^(localhost|127(\.\d+){3}|\[::1\])$/.test(new URL(url).hostname);
}

/** Takes the server's address with or without `/v1` and `/chat/completions`. */
export function completionsUrl(address: string): URL {
  const url = new URL(address);
  url.pathname = `${url.pathname.replace(/(\/chat\/completions)?\/*$/, "") || "/v1"}/chat/completions`;
  return url;
}

/** The server's tokenizer is unknown, so this errs on the high side: digits and signs are often a token each. */
export function estimateTokens(text: string): number {
  const letters = text.replace(/[^a-z ]/gi, "").length;
  const otherAscii = text.replace(/[a-z \P{ASCII}]/giu, "").length;
  return Math.ceil(letters / 3 + otherAscii + (Buffer.byteLength(text) - letters - otherAscii) / 2);
}

/** The same request from the fullest wording to the plainest, because strict servers refuse fields that they do not know. */
export function requestBodies({ model }: Endpoint, request: GenerateRequest): object[] {
  const { system, turns, maxTokens, temperature, thinking, schema } = request;
  const plain = markerBreaker();
  const messages = [...(system ? [{ role: "system", text: system }] : []), ...turns];
  const base = {
    model,
    stream: true,
    messages: messages.map(({ role, text }) => ({ role, content: plain(text) })),
    ...(schema && { response_format: { type: "json_schema", json_schema: { name: "reply", strict: true, schema } } }),
  };
  const usual = { ...base, temperature, max_tokens: maxTokens + (thinking ? THOUGHT_TOKENS : 0) };
  const template = {
    ...usual,
    stream_options: { include_usage: true },
    chat_template_kwargs: { enable_thinking: thinking },
  };
  // Hosted models that always think take no temperature, and count their thoughts.
  const reasoner = { ...base, max_completion_tokens: maxTokens + THOUGHT_TOKENS };
  return [thinking ? template : { ...template, reasoning_effort: "none" }, template, usual, reasoner];
}

export async function refusal(response: Response, { url, model }: Endpoint, key?: string): Promise<FootnoteError> {
  const { host } = new URL(url);
  const { status } = response;
  const body = await response.text().catch(() => "");
  const advise = (message: string): FootnoteError => new FootnoteError("model", message);
  if (status === 401 || status === 403) return advise(`${host} did not accept the key. Enter it again in Settings.`);
  if (status === 404) return advise(`${host} has no model named ${model} at that address. Check both in Settings.`);
  if (status < 400) return advise(`${host} redirects to another address. Enter that one in Settings, if you trust it.`);
  const said = body.match(/"(?:message|error)"\s*:\s*"((?:[^"\\]|\\.)*)"/)?.[1] ?? response.statusText;
  const quoted = (key ? said.replaceAll(key, "…") : said).slice(0, MAX_QUOTED_LENGTH);
  return advise(`${host} refused the request (${status}: ${quoted}). Check the server and its model.`);
}
