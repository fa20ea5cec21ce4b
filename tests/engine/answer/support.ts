import { json } from "node:stream/consumers";
import { expect, onTestFinished } from "vitest";
import type { Engine } from "../../../src-main/engine/engine.ts";
import type { Answer, AskEvent } from "../../../src-shared/contract/answer.ts";
import type { InputOf } from "../../../src-shared/contract/index.ts";
import { documentText } from "../../../src-shared/document.ts";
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

/**
 * Until the test ends, answers come from a local server that says what it is told: no real model can be made to
 * err on cue. With `then`, it hangs or breaks off after its words.
 */
export async function useScriptedModel(engine: Engine, reply: string, then?: "hang" | "break") {
  const prompts: string[] = [];
  const event = (choice: object) => `data: ${JSON.stringify({ choices: [choice] })}\n\n`;
  const url = await serveLocally(async (request, response) => {
    const { messages } = (await json(request)) as { messages: { content: string }[] };
    prompts.push(messages.map(({ content }) => content).join("\n"));
    for (const content of reply.match(/.{1,3}/gs) ?? []) response.write(event({ delta: { content } }));
    if (then === "break") response.write("", () => response.destroy());
    if (!then) response.end(`${event({ delta: {}, finish_reason: "stop" })}data: [DONE]\n\n`);
  });
  await engine.call("models.connect", { endpoint: { url, model: "scripted" } });
  onTestFinished(async () => void (await engine.call("models.connect", { endpoint: null })));
  return prompts;
}
