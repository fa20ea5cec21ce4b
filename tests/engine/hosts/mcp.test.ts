import { once } from "node:events";
import path from "node:path";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { openFootnote } from "../../../src-main/session/open-footnote.ts";
import { TEST_MODELS } from "../../support/assets.ts";
import { addFiles } from "../../support/engine.ts";
import { scratchFolder } from "../../support/folders.ts";
import {
  CLI,
  connectMcp,
  connectOverHttp,
  environment,
  LEASE,
  NOTICE_QUESTION,
  OWNER_TOKEN,
  SOON,
  serve,
  startCli,
  withSlowAnswers,
} from "./support.ts";

const READING_TOOLS = [
  "search",
  "ask",
  "read_document",
  "list_libraries",
  "list_documents",
  "list_tables",
  "query_table",
  "extract",
  "compare",
];
const NEWEST_PROTOCOL = { versionNegotiation: { mode: "auto" } };
const LOG = Array.from({ length: 320 }, (_, day) => `Day ${day}.`);

let app;
let home: string;
let folder: string;
beforeAll(async () => {
  home = scratchFolder();
  app = await openFootnote({ folders: { home, models: TEST_MODELS }, watch: false });
  folder = await addFiles(app, { "lease.md": LEASE, "log.md": LOG.join("\n\n") });
});
afterAll(() => app.close());

const overStdio = (args: string[] = []) =>
  connectMcp(
    new StdioClientTransport({ command: process.execPath, args: [CLI, "mcp", ...args], env: environment(home) }),
  );
const toolNames = async (client) => (await client.listTools()).tools.map(({ name }) => name);
const use = async (client, name: string, input = {}) => {
  const { content, structuredContent, isError } = await client.callTool({ name, arguments: input });
  if (!isError) expect(JSON.parse(content[0].text)).toEqual(structuredContent);
  return JSON.parse(content[0].text);
};

test.each([
  ["stdio, while the app owns the folder", () => overStdio()],
  ["HTTP", async () => connectOverHttp((await serve(app)).url)],
  ["HTTP, in the newest protocol", async () => connectOverHttp((await serve(app)).url, OWNER_TOKEN, NEWEST_PROTOCOL)],
])("every reading tool works over %s", async (_, connect) => {
  const client = await connect();
  const lease = path.join(folder, "lease.md");
  expect(await toolNames(client)).toEqual(READING_TOOLS);
  expect((await use(client, "list_libraries")).libraries[0]).toMatchObject({ isDefault: true, documents: 2 });
  const columns = [{ name: "Notice", question: "How much notice must the tenant give?" }];
  const { rows } = await use(client, "extract", { columns });
  expect(rows.map(({ cells }) => cells[0].value)).toEqual(["sixty days", ""]);
  expect(await use(client, "list_tables")).toEqual({ tables: [], total: 0 });
  expect(await use(client, "list_documents", { match: "lease" })).toMatchObject({
    total: 1,
    documents: [{ path: lease }],
  });
  expect((await use(client, "search", { query: "rent" })).results[0].path).toBe(lease);
  expect((await use(client, "search", { query: "rent", filter: { types: ["pdf"] } })).results).toEqual([]);
  expect((await use(client, "ask", { question: NOTICE_QUESTION })).sentences[0].citations[0].quote).toContain("sixty");
  expect((await use(client, "read_document", { path: lease })).blocks[1].text).toContain("900 euros");
});

describe("reading", () => {
  test("a long document comes in parts that join up", async () => {
    const client = await connectOverHttp((await serve(app)).url);
    const file = path.join(folder, "log.md");
    const first = await use(client, "read_document", { path: file });
    const second = await use(client, "read_document", { path: file, offset: first.nextOffset });
    expect([...first.blocks, ...second.blocks].map(({ text }) => text)).toEqual(LOG);
    expect(second.nextOffset).toBeUndefined();
  });

  test("a file outside the libraries is not read", async () => {
    const client = await connectOverHttp((await serve(app)).url);
    const outside = scratchFolder({ "diary.md": "Private." });
    for (const file of [path.join(outside, "diary.md"), `${folder}/../${path.basename(outside)}/diary.md`]) {
      expect(await use(client, "read_document", { path: file })).toMatchObject({ error: { code: "not-found" } });
    }
  });

  test("a client that closes stops its answer", async () => {
    const slow = withSlowAnswers(app);
    const client = await connectOverHttp((await serve(slow)).url);
    client.callTool({ name: "ask", arguments: { question: "q" } }).catch(() => {});
    await expect.poll(() => slow.begun.length, SOON).toBe(1);
    await client.close();
    await expect.poll(() => slow.begun[0].signal.aborted, SOON).toBe(true);
  });
});

describe("adding text", () => {
  const note = { name: "owls", text: "Owls hunt at night.", library: "Notes" };
  beforeAll(() => app.call("libraries.create", { name: "Notes" }));

  test("needs the setting, for as long as it is used, and a token that may write", async () => {
    await app.call("settings.update", { mcpCanAdd: true });
    const { token } = await app.call("tokens.create", { name: "reader", readOnly: true });
    expect(await toolNames(await connectOverHttp((await serve(app)).url, token))).toEqual(READING_TOOLS);

    const client = await overStdio();
    const added = await use(client, "add_text", note);
    await app.call("sync", { library: "Notes" });
    expect((await use(client, "search", { query: "owls", library: "Notes" })).results[0].path).toBe(added.path);
    await app.call("settings.update", { mcpCanAdd: false });
    expect(await use(client, "add_text", note)).toMatchObject({ error: { code: "forbidden" } });
  });

  test("or the flag; and --library holds the client to that library", async () => {
    const client = await overStdio(["--allow-add", "--library", "notes"]);
    expect((await use(client, "add_text", { name: "bats.txt", text: "Bats too." })).path).toMatch(/bats\.txt$/);
    expect((await use(client, "list_libraries")).libraries).toMatchObject([{ name: "Notes" }]);
  });
});

test("the command ends with its input, and writes nothing of its own to stdout", async () => {
  const child = startCli(scratchFolder(), ["mcp", "--json"]);
  child.stdin.end();
  expect(await Promise.all([child.stdout.toArray(), once(child, "exit")])).toEqual([[], [0, null]]);
});
