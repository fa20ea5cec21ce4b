import { once } from "node:events";
import http from "node:http";
import { expect, type Locator, type Page, test } from "@playwright/test";
import axe from "axe-core";
import { removeScratchFolders } from "../support/folders.ts";
import { launchApp } from "../support/launch-app.ts";
import { callEngine, resizeWindow } from "../support/window.ts";

/** One launch for a whole file, whose tests run in order. An error in the page fails the test that caused it. */
export function sharedApp(options: () => Parameters<typeof launchApp>[0] | Promise<object> = () => ({})) {
  const faults: string[] = [];
  const shared = {} as Awaited<ReturnType<typeof launchApp>> & { restart(): Promise<void> };

  async function launch(home?: string) {
    Object.assign(shared, await launchApp({ ...(await options()), ...(home && { home }) }));
    shared.page.on("pageerror", (error) => faults.push(error.message));
    shared.page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    await resizeWindow(shared.app, 1400, 900);
  }
  shared.restart = async () => {
    await shared.close();
    await launch(shared.home);
  };

  test.describe.configure({ mode: "serial" });
  test.beforeAll(() => launch());
  test.afterEach(() => expect(faults.splice(0)).toEqual([]));
  test.afterAll(async () => {
    await shared.close();
    removeScratchFolders();
  });
  return shared;
}

export const button = (within: Page | Locator, name: string | RegExp) =>
  within.getByRole("button", { name, exact: true });
export const viewer = (page: Page) => page.getByRole("complementary", { name: "Source" });
export const lastTurn = (page: Page) => page.getByRole("article").last();
export const citations = (within: Page | Locator) => button(within, /^Source \d+:/);
export const copied = ({ app }) => app.evaluate(({ clipboard }) => clipboard.readText());

export async function show(page: Page, view: string, tab?: string) {
  await button(page.getByRole("navigation"), view).click();
  if (tab) await page.getByRole("radio", { name: tab }).check();
}

export async function choose(page: Page, menu: string | RegExp, item: string) {
  await button(page, menu).click();
  await page.getByRole("menu").getByText(item, { exact: true }).click();
}

/** Fills the open dialog's fields, by their labels, and presses its button. */
export async function confirm(page: Page, action: string, fields: Record<string, string> = {}) {
  const dialog = page.getByRole("dialog");
  for (const [label, value] of Object.entries(fields)) await dialog.getByLabel(label, { exact: true }).fill(value);
  await button(dialog, action).click();
}

export async function send(page: Page, question: string) {
  await page.getByLabel("Your question").fill(question);
  await page.getByLabel("Your question").press("Enter");
  await expect(lastTurn(page).getByRole("heading", { level: 2 })).toHaveText(question);
}

/** Asks in a new chat, and waits until the answer is saved. */
export async function ask(page: Page, question: string) {
  await button(page, "New chat").first().click();
  await send(page, question);
  await expect(button(lastTurn(page), "Regenerate")).toBeVisible({ timeout: 90_000 });
  return lastTurn(page);
}

export async function indexed(page: Page, documents: number, library?: string) {
  await expect
    .poll(() => callEngine(page, "status", { library }), { timeout: 90_000, intervals: [100] })
    .toMatchObject({ idle: true, documents });
}

export async function expectAccessible(page: Page) {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  for (const theme of ["light", "dark"] as const) {
    await callEngine(page, "settings.update", { theme });
    await expect(page.locator("html")).toHaveCSS("color-scheme", theme);
    const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"], preload: false }));
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    expect.soft(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${theme}, ${id}: ${html}`))).toEqual([]);
  }
}

export async function serve(listener: http.RequestListener) {
  const server = http.createServer(listener).listen(0, "127.0.0.1").unref();
  await once(server, "listening");
  const { port } = server.address() as { port: number };
  return { port, url: `http://127.0.0.1:${port}` };
}

/** A model server that says what the test tells it to, since no real model can be made to. A promise holds it up. */
export async function scriptedModel() {
  const model = { says: [] as (string | Promise<unknown>)[], requests: [] as string[] };
  const address = await serve(async (request, response) => {
    if (request.method === "GET") return void response.end('{"data":[{"id":"scripted","max_model_len":8192}]}');
    const body = Buffer.concat(await request.toArray()).toString();
    if (JSON.parse(body).response_format) return void response.writeHead(400).end();
    model.requests.push(body);
    response.writeHead(200, { "content-type": "text/event-stream" });
    const send = (choice: object) => response.write(`data: ${JSON.stringify({ choices: [choice] })}\n\n`);
    for (const part of model.says) {
      if (typeof part === "string") send({ delta: { content: part } });
      else await part;
    }
    send({ delta: {}, finish_reason: "stop" });
    response.end("data: [DONE]\n\n");
  });
  return Object.assign(model, address);
}
