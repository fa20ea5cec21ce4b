import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@playwright/test";
import { ROOT, TEST_GGUF } from "../support/assets.ts";
import { scratchFolder } from "../support/folders.ts";
import { imitateOllama, OLLAMA_CLOUD } from "../support/ollama.ts";
import { answerDialogs } from "../support/window.ts";
import { button, confirm, copied, scriptedModel, serve, sharedApp, show } from "./support.ts";

const ranges: (string | undefined)[] = [];

const shared = sharedApp(async () => {
  // A mirror that sends the start of any model and then waits, so that a download is always under way.
  const mirror = await serve((request, response) => {
    const { range } = request.headers;
    ranges.push(range);
    const from = Number(/\d+/.exec(range ?? "")?.[0] ?? 0);
    response.writeHead(from ? 206 : 200, from ? { "content-range": `bytes ${from}-${from + 1e9}/*` } : {});
    response.write(Buffer.alloc(3e6));
  });
  const data = scratchFolder({ "nomic.ai/GPT4All/.keep": "" });
  fs.copyFileSync(TEST_GGUF, path.join(data, "nomic.ai/GPT4All/tiny-chat.gguf"), fs.constants.COPYFILE_FICLONE);
  return { env: { HF_ENDPOINT: mirror.url, FOOTNOTE_MODELS: scratchFolder(), XDG_DATA_HOME: data } };
});

test("the first run recommends one model, whose download shows, stops and resumes", async () => {
  const { page } = shared;
  const offer = page.getByRole("region", { name: "Get a chat model" });
  await expect(offer).toContainText(/suits this computer \([\d.]+\s[MG]B, licence: \w/);
  await button(offer, /^Download/).click();
  await expect(offer).toContainText(/\d\s[kM]B of/);

  await show(page, "Models");
  const row = page.getByRole("listitem").filter({ hasText: "Recommended" });
  await expect(row.getByRole("progressbar")).toBeVisible();
  await button(row, "Cancel").click();
  await button(row, /^Resume/).click();
  await expect.poll(() => ranges.at(-1) ?? "").toMatch(/^bytes=[1-9]\d*-$/);

  await button(row, "Cancel").click();
  await button(row, /^Remove/).click();
  await confirm(page, "Remove");
  await expect(button(row, /^Download/)).toBeVisible();
});

test("a file that is no model is refused, and one that another app holds is put to use", async () => {
  const { app, page } = shared;
  const inUse = page.getByRole("region", { name: "Chat model in use" });
  await answerDialogs(app, [path.join(scratchFolder({ "notes.gguf": "not a model" }), "notes.gguf")]);
  await button(page, "Use a .gguf file…").click();
  await expect(page.getByRole("region", { name: "Messages" })).toContainText("notes.gguf");
  await button(page, "Dismiss").click();
  await expect(inUse).toContainText("No chat model");

  await button(page, "Use tiny-chat").click();
  await expect(inUse).toContainText(/Ready · \w/);
  await button(page, "Use quotes only").click();
  await expect(inUse).toContainText("No chat model");
});

test("a server is tried before it is used, and its models are offered", async () => {
  const { page } = shared;
  const [dead, model] = [await serve((request) => request.destroy()), await scriptedModel()];
  const dialog = page.getByRole("dialog");
  await button(page, "Connect…").click();
  await confirm(page, "Try the server", { Address: dead.url });
  await expect(dialog.getByRole("alert")).toContainText("could not be reached");
  await confirm(page, "Try the server", { Address: `127.0.0.1:${model.port}` });
  await expect(dialog.getByLabel("Model", { exact: true })).toHaveValue("scripted");
  await expect(dialog).toContainText("gives this model 8,192 tokens");
  await confirm(page, "Connect", { "Context length": "lots" });
  await expect(dialog.getByLabel("Context length")).toHaveAccessibleDescription(/Enter a whole number/);
  await confirm(page, "Connect", { "Context length": "4k" });
  await expect(page.getByText("a context of 4,096 tokens")).toBeVisible();
  await button(page, "Disconnect").click();
});

test("a cloud model is never preselected, and is shown to leave the computer", async () => {
  const { page } = shared;
  const ollama = imitateOllama({ "big:120b-cloud": OLLAMA_CLOUD, "writer:latest": OLLAMA_CLOUD });
  const { url } = await serve(ollama.listener);
  const dialog = page.getByRole("dialog");
  const [choice, warning] = [dialog.getByLabel("Model", { exact: true }), "are sent to ollama.com"];
  await button(page, "Connect…").click();
  await confirm(page, "Try the server", { Address: url });
  await expect(choice).toHaveValue("");
  ollama.models["small:latest"] = undefined;
  await confirm(page, "Connect");
  await expect(choice).toHaveAccessibleDescription(/Choose a model/);

  await dialog.getByLabel("Key").fill("sk-secret");
  await dialog.getByLabel("Address").fill((await serve(ollama.listener)).url);
  await expect(dialog.getByLabel("Key")).toHaveValue("");
  await confirm(page, "Try the server");
  await expect(choice).toHaveValue("small:latest");
  await expect(dialog).not.toContainText(warning);
  await choice.selectOption({ label: "writer:latest (runs at ollama.com)" });
  await expect(dialog).toContainText(warning);
  await confirm(page, "Connect");
  await expect(page.getByRole("region", { name: "Chat model in use" })).toContainText(warning);
  await button(page, "Disconnect").click();
});

test("the API is switched on, and its tokens are made and revoked", async () => {
  const { page } = shared;
  await show(page, "Settings", "Connections");
  await page.getByLabel("Port").fill("0");
  await page.getByRole("switch", { name: "Serve the API" }).click();
  const url = (await page.getByText(/^Listening at/).innerText()).replace("Listening at ", "");

  await button(page, "New token…").click();
  await confirm(page, "Make token", { Name: "My script" });
  await button(page, "Copy the token").click();
  await expect(button(page, "Copied")).toBeVisible();
  const headers = { authorization: `Bearer ${await copied(shared)}` };
  await button(page, "Done").click();
  expect((await fetch(`${url}/v1/status`, { headers })).status).toBe(200);

  await button(page, "Revoke My script").click();
  await confirm(page, "Revoke");
  await expect(page.getByText("My script")).toHaveCount(0);
  expect((await fetch(`${url}/v1/status`, { headers })).status).toBe(401);
});

test("each assistant has its snippet", async () => {
  const { page } = shared;
  const snippet = page.getByRole("region", { name: "Assistants (MCP)" }).locator("pre");
  expect(JSON.parse(await snippet.innerText()).mcpServers.footnote.args).toContain("mcp");
  await page.getByRole("radio", { name: "VS Code" }).check();
  expect(JSON.parse(await snippet.innerText()).servers.footnote.type).toBe("stdio");
  await page.getByRole("radio", { name: "Claude Code" }).check();
  await expect(snippet).toHaveText(/^claude mcp add footnote .* mcp$/);
});

test("a language for scans is added from a file, and removed", async () => {
  const { app, page } = shared;
  await show(page, "Settings", "Scans and data");
  await answerDialogs(app, [path.join(ROOT, "node_modules/@tesseract.js-data/eng/4.0.0_best_int/eng.traineddata.gz")]);
  await page.getByLabel("Language to add").selectOption({ label: "German" });
  await button(page, "Use a .traineddata file…").click();
  await button(page, "Remove German").click();
  await expect(button(page, "Remove German")).toBeHidden();
});
