import path from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, expect, test } from "vitest";
import { isPrivateIp } from "../../../src-main/engine/network/addresses.ts";
import { fetchPage } from "../../../src-main/engine/network/fetch-page.ts";
import { contract } from "../../../src-shared/contract/index.ts";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import { scratchFolder } from "../../support/folders.ts";
import { serveLocally } from "../../support/models.ts";
import { filesHolding } from "../../support/on-disk.ts";
import { makePdf } from "../../support/pdf.ts";

const engine = await openTestEngine();
afterAll(() => engine.close());

const NEVER = new AbortController().signal;
const html =
  (body: string | Buffer, type = "text/html") =>
  (_, reply) =>
    reply.writeHead(200, { "content-type": type }).end(body);
const redirect = (location: string) => (_, reply) => reply.writeHead(302, { location }).end();

async function site(routes: Record<string, (request, reply) => unknown>) {
  const asked: string[] = [];
  const url = await serveLocally((request, reply) => {
    asked.push(request.url);
    (routes[request.url] ?? (() => reply.writeHead(404).end()))(request, reply);
  });
  return { url, asked, routes };
}
const found = async (query: string) =>
  (await engine.call("search", { query, mode: "keyword" })).results.map(({ text }) => text).join();

test("a page is fetched once with nothing that it names, read offline, and refreshed on request", async () => {
  const page = (hour: string) =>
    html(
      Buffer.from(
        `<title>Tides: a/b</title><link rel="stylesheet" href="/a.css"><img src="/b.png"><iframe src="/c"></iframe><p>The café opens at ${hour}. <a href="/d">More</a>`,
        "latin1",
      ),
      "text/html; charset=iso-8859-1",
    );
  const { url, asked, routes } = await site({ "/old": redirect("/tides"), "/tides": page("seven") });
  const copy = await engine.call("files.fetch", { address: `${url}/old#top` });
  await engine.call("sync", {});
  expect([path.basename(copy.path), await found("café")]).toEqual([
    "Tides_ a_b.html",
    expect.stringContaining("The café opens at seven"),
  ]);
  expect((await engine.call("documents.open", { path: copy.path })).web).toEqual({
    address: `${url}/old`,
    fetched: copy.fetched,
  });

  await addFiles(engine, { "links.md": `Fetch ${url}/e and [this](${url}/f).` });
  await engine.call("files.reindex", { paths: [copy.path] });
  await engine.call("ask", { question: `What does ${url}/g say?` });
  expect(asked).toEqual(["/old", "/tides"]);

  routes["/tides"] = html('<input type="password">');
  await expect(engine.call("files.fetch", { address: `${url}/old` })).rejects.toMatchObject({ code: "locked" });
  expect(await found("café")).toContain("seven");
  routes["/tides"] = page("nine");
  expect((await engine.call("files.fetch", { address: `${url}/old` })).path).toBe(copy.path);
  await engine.call("sync", {});
  expect(await found("café")).toMatch(/^(?!.*seven).*nine/);

  const earlier = async () => (await engine.call("files.earlierCopies", { path: copy.path })).copies;
  await engine.call("files.fetch", { address: `${url}/old` });
  expect(await earlier()).toMatchObject([
    { fetched: copy.fetched, title: "Tides: a/b", opening: expect.stringContaining("seven") },
  ]);
  expect(await engine.call("files.revert", { path: copy.path, fetched: copy.fetched })).toEqual(copy);
  await engine.call("sync", {});
  expect(await found("café")).toMatch(/^(?!.*nine).*seven/);
  expect(await earlier()).toMatchObject([{ opening: expect.stringContaining("nine") }]);
});

test("a PDF is known by its content, and keeps its pages", async () => {
  const { url } = await site({
    "/Annual%20report": html(Buffer.from(makePdf(["One.", "Herons nest here."])), "application/octet-stream"),
  });
  await engine.call("files.fetch", { address: `${url}/Annual%20report` });
  await engine.call("sync", {});
  expect((await engine.call("search", { query: "herons" })).results[0]).toMatchObject({
    path: expect.stringMatching(/Annual report\.pdf$/),
    page: 2,
  });
});

test.each([
  [
    html('<div id="root"></div><noscript>Turn on JavaScript.</noscript><script src="/app.js"></script>'),
    /empty without its scripts/,
  ],
  [html("<h1>Sign in</h1><form><input name=user><input type=password></form>"), /shows a login/],
  [(_, reply) => reply.writeHead(401).end(), /wants a login/],
  [html("PK", "application/zip"), /no web page or PDF/],
  [redirect("/"), /redirects more than 10 times/],
  [redirect("file:///notes.txt"), /redirects to something that is no web page/],
  [(request) => request.destroy(), /could not be reached/],
])("refusal %# names its cause, and nothing is kept", async (reply, cause) => {
  const before = (await engine.call("files.list", {})).total;
  await expect(engine.call("files.fetch", { address: (await site({ "/": reply })).url })).rejects.toThrow(cause);
  await engine.call("sync", {});
  expect((await engine.call("files.list", {})).total).toBe(before);
});

test("a copy's address and date come back with a backup", async () => {
  const origins = async () => (await engine.call("files.list", {})).files.flatMap(({ web }) => web ?? []);
  const [before, backup] = [await origins(), path.join(scratchFolder(), "all.footnote")];
  await engine.call("backup.create", { path: backup });
  await engine.call("backup.restore", { path: backup });
  await engine.call("sync", {});
  expect([before.length, await origins()]).toEqual([2, before]);
  const [page] = (await engine.call("files.list", { match: "Tides" })).files;
  expect((await engine.call("files.earlierCopies", { path: page.path })).copies).toHaveLength(1);
});

test.each(["files.deleteCopies", "files.remove", "files.forget"] as const)("%s erases earlier copies", async (how) => {
  const routes = {};
  const { url } = await site(routes);
  let file = "";
  for (const word of ["quokkaberry", "wombatberry", "nine"]) {
    routes["/ferry"] = html(`<title>Ferry</title><p>The ferry carries ${word} across the bay each day.</p>`);
    file = (await engine.call("files.fetch", { address: `${url}/ferry` })).path;
    await engine.call("sync", {});
  }
  // The index's files are rewritten in their own time.
  const holding = (word) => filesHolding(engine.home, word).filter((each) => !each.includes("index-"));
  expect(holding("quokkaberry")).not.toEqual([]);
  if (how === "files.deleteCopies") {
    const [{ fetched }] = (await engine.call("files.earlierCopies", { path: file })).copies;
    expect(await engine.call(how, { path: file, fetched })).toEqual({ deleted: 1 });
    await expect(engine.call(how, { path: file, fetched })).rejects.toMatchObject({ code: "not-found" });
    expect(await engine.call(how, { path: file })).toEqual({ deleted: 1 });
  } else await engine.call(how, { paths: [file] });
  expect([...holding("quokkaberry"), ...holding("wombatberry")]).toEqual([]);
});

test("only http and https are fetched, and only for a full token", async () => {
  for (const address of ["file:///notes.txt", "ftp://localhost/a", "data:text/html,a", "notes"])
    await expect(engine.call("files.fetch", { address })).rejects.toThrow(/http:.. or https:/);
  expect(contract["files.fetch"].access).toBe("admin");
});

test("size, once unpacked, and time are limited", async () => {
  const { url } = await site({
    "/packed": (_, reply) => reply.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync("a".repeat(500_000))),
    "/slow": (_, reply) => reply.write("<p>"),
  });
  const limits = { bytes: 10_000, ms: 30_000, redirects: 1 };
  await expect(fetchPage(new URL(`${url}/packed`), NEVER, { limits })).rejects.toMatchObject({ code: "too-large" });
  await expect(fetchPage(new URL(`${url}/slow`), NEVER, { limits: { ...limits, ms: 300 } })).rejects.toMatchObject({
    code: "timeout",
  });
});

test("a public page can't redirect into a private network", async () => {
  const inner = await site({ "/": html("Private") });
  const outer = await site({ "/": redirect(inner.url) });
  // Both are on this computer, so the first one is passed off as public.
  const isPrivate = () => outer.asked.length > 0;
  await expect(fetchPage(new URL(outer.url), NEVER, { isPrivate })).rejects.toMatchObject({ code: "forbidden" });
  expect(inner.asked).toEqual([]);

  const privates = [
    "127.8.0.1",
    "10.1.2.3",
    "172.31.0.1",
    "192.168.1.1",
    "169.254.1.1",
    "100.64.0.1",
    "0.0.0.0",
    "::",
    "::1",
    "fd00::1",
    "fe80::1",
    "::ffff:7f00:1",
  ];
  expect(privates.filter((ip) => !isPrivateIp(ip))).toEqual([]);
  expect(["172.32.0.1", "203.0.113.5", "2001:db8::1"].filter(isPrivateIp)).toEqual([]);
});
