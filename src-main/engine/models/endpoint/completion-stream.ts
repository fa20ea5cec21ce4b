import { z } from "zod";
import { complaintIn } from "./refusal.ts";

const MAX_LINE_LENGTH = 1_000_000;

const Content = z.object({ content: z.string().nullish() }).nullish();

/** A piece of a streamed reply, or the whole of one from a server that does not stream. */
const Completion = z.object({
  choices: z.array(z.object({ delta: Content, message: Content, finish_reason: z.string().nullish() })).nullish(),
  usage: z.object({ prompt_tokens: z.number().nullish(), completion_tokens: z.number().nullish() }).nullish(),
  error: z.unknown().optional(),
});

/** What a server said of its own failure, in the middle of a reply. */
export class ReportedError extends Error {}

export interface StreamEnd {
  finishReason?: string;
  promptTokens?: number;
  completionTokens?: number;
}

async function* linesOf(response: Response, onLife: () => void): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  let rest = "";
  for await (const bytes of response.body ?? []) {
    onLife();
    const lines = (rest + decoder.decode(bytes, { stream: true })).split(/\r\n|\r|\n/);
    rest = lines.pop() ?? "";
    if (rest.length > MAX_LINE_LENGTH) throw new Error("A line of the reply has no end.");
    yield* lines;
  }
  yield rest;
}

async function* eventsOf(response: Response, onLife: () => void): AsyncGenerator<string> {
  if (response.headers.get("content-type")?.includes("application/json")) return yield await response.text();
  for await (const line of linesOf(response, onLife)) if (/^data:\s*\S/.test(line)) yield line.slice(5).trim();
}

/** Throws unless the server says that the reply is whole. Thoughts in a field of their own are not read. */
export async function readCompletion(
  response: Response,
  /** Returns true to hang up. */
  onText: (text: string) => boolean,
  onLife: () => void,
  key?: string,
): Promise<StreamEnd> {
  const end: StreamEnd = {};
  try {
    for await (const event of eventsOf(response, onLife)) {
      if (event === "[DONE]") return end;
      const { choices, usage, error } = Completion.parse(JSON.parse(event));
      if (error) throw new ReportedError(await complaintIn(new Response(event), key));
      const choice = choices?.[0];
      const text = (choice?.delta ?? choice?.message)?.content;
      if (text && onText(text)) return end;
      end.finishReason = choice?.finish_reason ?? end.finishReason;
      end.promptTokens = usage?.prompt_tokens ?? end.promptTokens;
      end.completionTokens = usage?.completion_tokens ?? end.completionTokens;
    }
  } catch (error) {
    // What follows the last word is only a count of tokens.
    if (!end.finishReason) throw error;
  }
  if (!end.finishReason) throw new Error("The reply ended early.");
  return end;
}
