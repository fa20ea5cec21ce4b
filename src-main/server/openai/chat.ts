import { randomUUID } from "node:crypto";
import path from "node:path";
import type { Answer, Citation } from "../../../src-shared/contract/answer.ts";
import { parseRequest } from "../../../src-shared/contract/parse-request.ts";
import type { Turn } from "../../../src-shared/contract/search.ts";
import { describePlace } from "../../../src-shared/describe-place.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { FootnotedAnswer, withoutFootnotes } from "../../../src-shared/footnoted-answer.ts";
import { readJsonObject } from "../bodies.ts";
import { streamEvents } from "../event-stream.ts";
import { sendJson } from "../replies.ts";
import type { RouteContext } from "../route.ts";
import { type Message, type OpenAiReply, openAiCalls } from "./calls.ts";
import { housekeepingReply } from "./housekeeping.ts";

type Completion = OpenAiReply<"openai.chat">;

/** Chat clients render Markdown, and a quote must not become a link or load an image there. */
function describeCitation(citation: Citation): string {
  const place = [path.basename(citation.path), describePlace(citation)].filter(Boolean).join(", ");
  return `${place}: "${citation.quote}"`.replace(/\s+/g, " ").replace(/[\\`*_[\]<>]/g, "\\$&");
}

/** System and tool messages are left out: the prompt is the engine's own. */
function toConversation(messages: Message[]): { question: string; history: Turn[] } {
  const history = messages.flatMap(({ role, content }): Turn[] => {
    const text = Array.isArray(content) ? content.flatMap((part) => part.text ?? []).join("\n") : (content ?? "");
    if (role === "user") return [{ role, text }];
    return role === "assistant" && text ? [{ role, text: withoutFootnotes(text) }] : [];
  });
  const last = history.pop();
  if (last?.role === "user" && last.text.trim()) return { question: last.text, history };
  throw new FootnoteError("invalid", "End `messages` with a message from the user that holds text.");
}

function setReply(text: string): Answer {
  const usage = { promptTokens: 0, completionTokens: 0 };
  return {
    id: randomUUID(),
    found: true,
    text,
    sentences: [],
    sources: [],
    steps: [],
    method: "reply",
    usage,
    timings: {},
  };
}

function toUsage({ usage: { promptTokens, completionTokens } }: Answer): Completion["usage"] {
  return {
    prompt_tokens: promptTokens,
    completion_tokens: completionTokens,
    total_tokens: promptTokens + completionTokens,
  };
}

export async function completeChat(context: RouteContext): Promise<void> {
  const { request, response, client, limits, signal } = context;
  const body = parseRequest(openAiCalls["openai.chat"].input, await readJsonObject(request, limits.bodyBytes));
  const ask = { ...toConversation(body.messages), library: body.model, filter: body.filter };
  const head = { id: `chatcmpl-${randomUUID()}`, created: Math.floor(Date.now() / 1000), model: body.model };

  async function answerTo(write: (text: string) => void): Promise<Answer> {
    const reply = housekeepingReply(ask.question);
    if (reply) {
      write(reply);
      return setReply(reply);
    }
    const printer = new FootnotedAnswer(write, describeCitation);
    const answer = await client.call("ask", ask, { onEvent: (event) => body.stream && printer.hear(event) });
    signal.throwIfAborted();
    printer.finish(answer);
    return answer;
  }

  if (!body.stream) {
    const parts: string[] = [];
    const answer = await answerTo((text) => parts.push(text));
    const message = { role: "assistant", content: parts.join(""), refusal: null } as const;
    return sendJson(response, 200, {
      ...head,
      object: "chat.completion",
      choices: [{ index: 0, message, logprobs: null, finish_reason: "stop" }],
      usage: toUsage(answer),
      footnote: answer,
    } satisfies Completion);
  }

  return streamEvents(context, async (send) => {
    const chunk = { ...head, object: "chat.completion.chunk" };
    let role: string | undefined = "assistant";
    const sendDelta = (content: string | undefined, finish_reason: string | null, more?: object): void => {
      send({ ...chunk, choices: [{ index: 0, delta: { role, content }, logprobs: null, finish_reason }], ...more });
      role = undefined;
    };
    const answer = await answerTo((text) => sendDelta(text, null));
    sendDelta(undefined, "stop", { footnote: answer });
    if (body.stream_options?.include_usage) send({ ...chunk, choices: [], usage: toUsage(answer) });
    send("[DONE]");
  });
}
