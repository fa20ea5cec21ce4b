import type { Endpoint } from "../../../../src-shared/contract/models.ts";
import { markerBreaker } from "../chat/plain-text.ts";
import { THINKING_SAMPLING, THOUGHT_TOKENS } from "../thinking.ts";
import type { GenerateRequest } from "../types.ts";

const WAIT_MS = 8000;

export function leavesMachine(url: string): boolean {
  return !/^(localhost|127(\.\d+){3}|\[::1\])$/.test(new URL(url).hostname);
}

/** Takes the server's address with or without `/v1` and `/chat/completions`. */
export function completionsUrl(address: string): URL {
  const url = new URL(address);
  url.pathname = `${url.pathname.replace(/(\/chat\/completions)?\/*$/, "") || "/v1"}/chat/completions`;
  return url;
}

/** Follows no redirect, so the key goes to that address alone. */
export function get(address: URL, key: string | undefined, signal: AbortSignal): Promise<Response> {
  const headers = key ? { authorization: `Bearer ${key}` } : undefined;
  return fetch(address, {
    headers,
    redirect: "manual",
    signal: AbortSignal.any([signal, AbortSignal.timeout(WAIT_MS)]),
  });
}

/** The server's tokenizer is unknown, so this errs on the high side: digits and signs are often a token each. */
export function estimateTokens(text: string): number {
  const letters = text.replace(/[^a-z ]/gi, "").length;
  const otherAscii = text.replace(/[a-z \P{ASCII}]/giu, "").length;
  return Math.ceil(letters / 3 + otherAscii + (Buffer.byteLength(text) - letters - otherAscii) / 2);
}

/** The same request from the fullest wording to the plainest, because strict servers refuse fields that they do not know. */
export function requestBodies({ model }: Endpoint, request: GenerateRequest, thoughtTokens: number): object[] {
  const { system, turns, maxTokens, temperature, thinking, schema, images = [] } = request;
  const plain = markerBreaker();
  const messages = [...(system ? [{ role: "system", text: system }] : []), ...turns];
  const pictures = images.flatMap(({ about, dataUrl }) => [
    { type: "text", text: plain(about) },
    { type: "image_url", image_url: { url: dataUrl } },
  ]);
  const contentOf = (text: string, at: number): string | object[] =>
    at === messages.length - 1 && pictures.length > 0 ? [...pictures, { type: "text", text }] : text;
  const base = {
    model,
    stream: true,
    messages: messages.map(({ role, text }, at) => ({ role, content: contentOf(plain(text), at) })),
    ...(schema && { response_format: { type: "json_schema", json_schema: { name: "reply", strict: true, schema } } }),
  };
  const sampling = thinking
    ? { temperature: THINKING_SAMPLING.temperature, top_p: THINKING_SAMPLING.topP }
    : { temperature };
  const usual = { ...base, ...sampling, max_tokens: maxTokens + thoughtTokens };
  const template = {
    ...usual,
    stream_options: { include_usage: true },
    chat_template_kwargs: { enable_thinking: thinking },
  };
  // Hosted models that always think take no temperature, and count their thoughts.
  const reasoner = { ...base, max_completion_tokens: maxTokens + Math.max(thoughtTokens, THOUGHT_TOKENS) };
  return [thinking ? template : { ...template, reasoning_effort: "none" }, template, usual, reasoner];
}
