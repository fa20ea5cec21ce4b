import { basename } from "node:path";
import { json } from "node:stream/consumers";
import { expect, onTestFinished } from "vitest";
import type { Engine } from "../../../src-main/engine/engine.ts";
import type { Answer, AskEvent } from "../../../src-shared/contract/answer.ts";
import type { InputOf } from "../../../src-shared/contract/index.ts";
import { documentText } from "../../../src-shared/document-text.ts";
import { serveLocally } from "../../support/models.ts";

export const RENT = "The rent is 900 euros a month.";
export const NOTICE = "The tenant must give sixty days of notice before moving out.";
export const FILES = {
  "lease.md": `# Elm Road lease\n\nThis lease lets the flat at Elm Road to Maria Okafor. ${RENT}\n\n## Ending the lease\n\n${NOTICE} The deposit is returned within two weeks.`,
  "boiler.md":
    "# Boiler manual\n\nThe boiler heats water for the radiators. Its pressure should stay between 1 and 2 bar. Error E119 means that the pressure is low.",
};

export async function askWithEvents(engine: Engine, request: InputOf<"ask">) {
  const events: AskEvent[] = [];
  const answer = await engine.call("ask", request, { onEvent: (event) => events.push(event) });
  const streamed = events.map((event) => (event.type === "token" ? event.text : "")).join("");
  return { answer, events, streamed };
}

export const citationsOf = (answer: Answer) => answer.sentences.flatMap(({ citations }) => citations);

/** Each sentence lies where it says in the answer, and each quote where it says in its file. */
export async function expectExactPlaces(answer: Answer) {
  const { readFile } = await import("../../../src-main/engine/read/read-file.ts");
  for (const { text, start, end } of answer.sentences) expect(answer.text.slice(start, end)).toBe(text);
  for (const { path, start, end, quote } of citationsOf(answer)) {
    const { blocks } = await readFile(path, { modelFolder: "" });
    expect(documentText(blocks).slice(start, end)).toBe(quote);
  }
}

interface Script {
  /** What it says, or how it gets that from the prompt. */
  reply: string | ((prompt: string) => string);
  /** It hangs or breaks off after its words. */
  ending?: "hang" | "break";
  /** Its reply to a request with a schema. Without one it refuses those, as some real servers do. */
  plan?: object | string | ((prompt: string) => object | Promise<object>);
  /** The tool that it calls, with its arguments. */
  call?: { tool: string; text?: string; files?: string; language?: string };
  contextTokens?: number;
}

/**
 * Until the test ends, answers come from a local server that says what it is told: no real model can be made to
 * err on cue, and none here is as capable as those that people use. Returns the prompts as they come.
 */
export async function useScriptedModel(engine: Engine, given: string | Script) {
  const script = typeof given === "string" ? { reply: given } : given;
  const prompts = Object.assign([] as string[], { plans: [] as string[], calls: [] as string[], script });
  const event = (choice: object) => `data: ${JSON.stringify({ choices: [choice] })}\n\n`;
  const url = await serveLocally(async (request, response) => {
    if (request.method === "GET") return void response.writeHead(404).end();
    const body = (await json(request)) as { messages: { content: string }[]; response_format?: object };
    const prompt = body.messages.map(({ content }) => content).join("\n");
    const { reply, ending, plan, call } = script;
    const isCall = prompt.startsWith("Choose the tool");
    (isCall ? prompts.calls : body.response_format ? prompts.plans : prompts).push(prompt);
    if (body.response_format && !plan && !call) return void response.writeHead(400).end();
    const filled = isCall ? { text: "", files: "", language: "English", ...call } : (plan ?? {});
    const shaped = body.response_format && (typeof filled === "function" ? await filled(prompt) : filled);
    const planned = shaped && (typeof shaped === "string" ? shaped : JSON.stringify(shaped));
    const text = planned ?? (typeof reply === "string" ? reply : reply(prompt));
    for (const content of text.match(/.{1,3}/gs) ?? []) response.write(event({ delta: { content } }));
    if (ending === "break") response.write("", () => response.destroy());
    if (!ending) response.end(`${event({ delta: {}, finish_reason: "stop" })}data: [DONE]\n\n`);
  });
  const contextTokens = script.contextTokens ?? 16_384;
  await engine.call("models.connect", { endpoint: { url, model: "scripted", contextTokens } });
  onTestFinished(async () => void (await engine.call("models.connect", { endpoint: null })));
  return prompts;
}

export const namesCited = (answer: Answer) => [...new Set(citationsOf(answer).map((each) => basename(each.path)))];

/** The files that a prompt holds text of. */
export const namesIn = (prompt = "") => [...prompt.matchAll(/^<source file="([^"]+)"/gm)].map(([, name]) => name);

export function mail(from: string, date: string, subject: string, body: string) {
  return `From: ${from} <someone@example.org>\nTo: me@example.org\nDate: ${date} 09:00:00 +0000\nSubject: ${subject}\nContent-Type: text/plain; charset=utf-8\n\n${body}\n`;
}
