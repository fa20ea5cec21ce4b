import path from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { operations } from "../../../src-main/server/reference/catalogue.ts";
import { allRoutes } from "../../../src-main/server/routes.ts";
import { contract } from "../../../src-shared/contract/index.ts";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import { connectOverHttp, LEASE, request, serve } from "./support.ts";

const SECRET = "zanzibar";
const QUESTION = "What is the code word of the vault?";

let engine;
let held: string;
/** Fits most requests, and points at the library that the held token must not see. */
let prying;

beforeAll(async () => {
  engine = await openTestEngine();
  const folder = await addFiles(engine, { "vault.md": `# Vault\n\nThe code word of the vault is ${SECRET}.` });
  await addFiles(engine, { "lease.md": LEASE }, "Open");
  held = (await engine.call("tokens.create", { name: "held", library: "Open", readOnly: false })).token;
  const chat = await engine.call("chats.create", { title: SECRET });
  const answer = await engine.call("ask", { question: QUESTION, chatId: chat.id });
  expect(answer.text).toContain(SECRET);
  const file = path.join(folder, "vault.md");
  const common = { query: QUESTION, question: QUESTION, path: file, paths: [file], text: "code word", title: "Mine" };
  const rest = { page: 1, width: 200, format: "json", rating: "up", add: ["mine"] };
  prying = [
    { ...common, ...rest, id: chat.id, chatId: chat.id },
    { ...common, ...rest, id: answer.id, filter: { paths: [folder] } },
  ];
});
afterAll(() => engine.close());

const everyRoute = () => Object.keys(allRoutes(engine));
const callsOf = (...access: string[]) => Object.values(contract).filter((call) => access.includes(call.access));
const routesOf = (...access: string[]) => callsOf(...access).map(({ route }) => route);

/** The routes that reply with any other status. */
async function strays(url: string, routes: string[], status: number, options: object) {
  const replies = await Promise.all(routes.map(async (route) => [route, (await request(url, route, options)).status]));
  return replies.filter((reply) => reply[1] !== status);
}

test("the reference lists every route, and no two calls share one", () => {
  expect(
    operations()
      .map(({ route }) => route)
      .sort(),
  ).toEqual(everyRoute().sort());
});

test("no route answers without a good token", async () => {
  const { url } = await serve(engine);
  for (const token of ["", "wrong", held.slice(0, -1)]) {
    expect(await strays(url, everyRoute(), 401, { token })).toEqual([]);
  }
  expect((await request(url, `GET /v1/status?token=${held}`, { token: "" })).status).toBe(401);
});

test.each([
  { origin: "https://elsewhere.example" },
  { origin: "null" },
  { origin: "http://127.0.0.1:1" },
  { host: "elsewhere.example" },
  { host: "localhost.elsewhere.example" },
  { host: "elsewhere.example", origin: "http://elsewhere.example" },
])("nothing answers with the headers %j, even with a token", async (headers) => {
  const routes = [...everyRoute(), "GET /", "GET /docs", "OPTIONS /v1/search"];
  expect(await strays((await serve(engine)).url, routes, 403, { headers })).toEqual([]);
});

test("another host's name is let in only while the settings allow it, and still needs a token", async () => {
  const { url } = await serve(engine);
  const status = async (host: string, more = {}) =>
    (await request(url, "GET /v1/status", { headers: { host }, ...more })).status;
  await engine.call("settings.update", { apiHosts: ["host.docker.internal"] });
  expect(await status("host.docker.internal:4817")).toBe(200);
  expect(await status("host.docker.internal:4817", { token: "" })).toBe(401);
  expect(await status("host.docker.internal.example")).toBe(403);
  await engine.call("settings.update", { apiHosts: [] });
  expect(await status("host.docker.internal:4817")).toBe(403);
});

test("the interface's own origin is let in", async () => {
  const { url } = await serve(engine);
  expect((await request(url, "GET /v1/status", { headers: { origin: url } })).status).toBe(200);
});

test("a read-only token is refused by every route that writes or administers", async () => {
  const { token } = await engine.call("tokens.create", { name: "reader", readOnly: true });
  expect(await strays((await serve(engine)).url, routesOf("write", "admin"), 403, { token })).toEqual([]);
});

test("every call that a held token may make takes a library", () => {
  expect(callsOf("read", "write").filter(({ input }) => !input.shape?.library)).toEqual([]);
});

test("a held token is refused another library on every route", async () => {
  const { url } = await serve(engine);
  const { name: other } = (await engine.call("libraries.list", {})).libraries.find(({ isDefault }) => isDefault);
  const asking = routesOf("read", "write").map((route) => `${route}?library=${encodeURIComponent(other)}`);
  expect(await strays(url, [...asking, ...routesOf("admin")], 403, { token: held })).toEqual([]);
  const posts = routesOf("read", "write").filter((route) => route.startsWith("POST"));
  const body = { library: other, model: other, input: "x", messages: [{ role: "user", content: QUESTION }] };
  const openAi = ["POST /v1/embeddings", "POST /v1/chat/completions"];
  expect(await strays(url, [...posts, ...openAi], 403, { token: held, body })).toEqual([]);
  expect((await request(url, "GET /v1/models", { token: held })).json.data).toMatchObject([{ id: "Open" }]);
  expect((await request(url, `GET /v1/models/${encodeURIComponent(other)}`, { token: held })).status).toBe(404);
});

test("paths and ids from another library get a held token nothing, and change nothing there", async () => {
  const { url } = await serve(engine);
  const state = async () => [await engine.call("files.list", {}), await engine.call("chats.get", { id: prying[0].id })];
  const before = await state();
  for (const route of routesOf("read", "write").filter((route) => route !== contract["samples.add"].route)) {
    for (const body of prying) {
      const { text, status } = await request(url, route, { token: held, body });
      expect(text, route).not.toContain(SECRET);
      expect(status, `${route}: ${text}`).not.toBe(500);
    }
  }
  expect(await state()).toEqual(before);
});

test("no MCP tool takes a held token outside its library", async () => {
  await engine.call("settings.update", { mcpCanAdd: true });
  const client = await connectOverHttp((await serve(engine)).url, held);
  const { name: other } = (await engine.call("libraries.list", {})).libraries.find(({ isDefault }) => isDefault);
  const { tools } = await client.listTools();
  expect(tools).toHaveLength(10);
  for (const { name, inputSchema } of tools) {
    const input = {
      ...prying[1],
      name: "note",
      ...(name === "extract" && { columns: [{ name: "Rent", question: "How much is the rent?" }] }),
      ...(name === "compare" && { before: "/a.txt", after: "/b.txt" }),
      ...(name === "query_table" && { query: { tables: [{ path: "/a.csv" }] } }),
    };
    expect(JSON.stringify(await client.callTool({ name, arguments: input })), name).not.toContain(SECRET);
    const elsewhere = await client.callTool({ name, arguments: { ...input, library: other } });
    if (inputSchema.properties?.library) expect(elsewhere.content[0].text, name).toContain("forbidden");
    else expect(elsewhere.structuredContent).toMatchObject({ libraries: [{ name: "Open" }] });
  }
});
