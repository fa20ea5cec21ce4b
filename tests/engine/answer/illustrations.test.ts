import fs from "node:fs";
import path from "node:path";
import { json } from "node:stream/consumers";
import { createCanvas, loadImage } from "@napi-rs/canvas";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { CAPTION, chartPage } from "../../support/chart.ts";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import { serveLocally } from "../../support/models.ts";
import { makePdf } from "../../support/pdf.ts";

const engine = await openTestEngine();
afterAll(() => engine.close());

const folder = await addFiles(engine, { "study.pdf": makePdf([chartPage()]) });
const file = path.join(folder, "study.pdf");
const ask = (question: string, more = {}) => engine.call("ask", { question, fresh: true, ...more });
const NAMED = "In fig 4, what share are math errors?";
const NOT_READ = "Only the words of the figure on page 1 were read.";

/** Returns the pictures of each request for an answer. With `refusal`, that is its status for any that has one. */
async function useServer(content: string, refusal?: number) {
  const requests: string[][] = [];
  const url = await serveLocally(async (request, response) => {
    if (request.method === "GET") return void response.writeHead(404).end();
    const { messages, response_format } = (await json(request)) as { messages; response_format? };
    if (response_format) return void response.writeHead(400).end();
    const pictures = messages.flatMap(({ content }) => content).flatMap((part) => part.image_url?.url ?? []);
    requests.push(pictures);
    if (refusal && pictures.length > 0) return void response.writeHead(refusal).end('{"error":"no image input"}');
    response.end(
      `data: ${JSON.stringify({ choices: [{ delta: { content }, finish_reason: "stop" }] })}\n\ndata: [DONE]\n\n`,
    );
  });
  await engine.call("models.connect", { endpoint: { url, model: "scripted" } });
  onTestFinished(async () => void (await engine.call("models.connect", { endpoint: null })));
  return requests;
}

test.each([NAMED, "What does Figure 4 show?", "What is the share of each kind of error?"])(
  "“%s” gets the figure's place, and is told what was not read",
  async (question) => {
    const answer = await ask(question);
    expect(answer.illustrations).toMatchObject([{ path: file, page: 1, quote: CAPTION }]);
    expect(answer.notice).toContain(NOT_READ);
  },
);

test.each(["Who paid for the work?", "Who paid for the work in figure 41?"])("“%s” rests on none", async (question) => {
  expect((await ask(question)).illustrations).toBeUndefined();
});

test("a server is sent the figure alone, cut from its page", async () => {
  const requests = await useServer("Math errors are about 48% of the wrong answers.");
  const answer = await ask(NAMED);
  expect(requests.map(({ length }) => length)).toEqual([1]);
  const image = await loadImage(requests[0]?.[0] ?? "");
  expect(image.width / image.height).toBeCloseTo(281 / 173, 1);
  const pixels = createCanvas(100, 100).getContext("2d");
  pixels.drawImage(image, 0, 0, 100, 100);
  const [red = 0, green = 0] = pixels.getImageData(26, 50, 1, 1).data;
  expect(red - green).toBeGreaterThan(120);
  expect(answer.illustrations).toMatchObject([{ sent: true }]);
  expect(answer.notice).toContain("What it read from the drawing can't be checked.");
  expect(answer.confidence?.level).not.toBe("high");
});

test.each([400, 415, 500])("a server that refuses pictures with %i still answers", async (status) => {
  const requests = await useServer("Figure 4 shows the share of each kind of error among the wrong answers.", status);
  const answer = await ask("Which figure shows the share of each kind of error among the wrong answers?");
  expect([requests[0]?.length, requests.at(-1)?.length]).toEqual([1, 0]);
  expect(answer).toMatchObject({
    method: "model",
    sentences: [{ support: "supported" }],
    confidence: { level: "medium" },
  });
  expect(answer.illustrations?.map(({ sent }) => sent)).toEqual([undefined]);
  expect(answer.notice).toContain(NOT_READ);
});

test("nothing is cut from a file that has changed, and Forget takes the caption out of a chat", async () => {
  const { id } = await engine.call("chats.create", {});
  const [{ version, box }] = (await ask(NAMED, { chatId: id })).illustrations ?? [];
  fs.writeFileSync(file, makePdf(["Something private."]));
  await expect(engine.call("documents.page", { path: file, page: 1, width: 400, box, version })).rejects.toThrow(
    "has changed",
  );
  await engine.call("files.forget", { paths: [file] });
  expect(JSON.stringify(await engine.call("chats.get", { id }))).not.toContain("each kind of error");
});
