import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { createHttpClient } from "../../../src-shared/http-client.ts";
import { scratchFolder } from "../../support/folders.ts";
import { LEASES } from "../../support/invoices.ts";
import { LEASE, NOTICE_QUESTION, runCli, startCli, startServeCommand, stop } from "./support.ts";

test("ask --in indexes a folder and prints an answer with its notes", async () => {
  const cwd = scratchFolder({ "flat/lease.md": LEASE });
  const { stdout, stderr, code } = await runCli(scratchFolder(), ["ask", "--in", "flat", NOTICE_QUESTION], { cwd });
  expect(stdout).toMatch(/sixty days.* \[1\].*\n\n\[1\] flat.lease\.md\n +".*sixty days/s);
  expect(stderr).toContain("1 document");
  expect(code).toBe(0);
});

test("commands work through a running server, which ends cleanly on a signal", async () => {
  const home = scratchFolder();
  const cwd = scratchFolder({ "lease.md": LEASE, "bees.txt": "Bees pay no rent.", "blank.txt": "" });
  const { child, url, token, open } = await startServeCommand(home);
  expect(open).toBe(`${url}/#token=${token}`);
  const json = async (args: string[], stdin?: string) =>
    JSON.parse((await runCli(home, ["--library", "Flat", ...args, "--json"], { cwd, stdin })).stdout);

  expect(await json(["add", "."])).toMatchObject({
    documents: 2,
    problems: [{ path: path.join(cwd, "blank.txt"), code: "empty" }],
  });
  await json(["tags", "add", "legal", "lease.md"]);
  expect((await json(["search", "rent", "--tag", "legal"])).results).toMatchObject([
    { path: path.join(cwd, "lease.md") },
  ]);

  const backup = path.join(scratchFolder(), "backup");
  await json(["backup", backup, "--passphrase"], "open sesame\n");
  expect((await json(["backup", backup])).error.message).toContain("--overwrite");
  const upload = await createHttpClient({ url, token }).call("files.upload", {
    library: "Flat",
    name: "a",
    text: "A.",
  });
  expect((await json(["remove", upload.path])).error.message).toContain("--yes");
  await json(["remove", upload.path, "--yes"]);
  expect((await json(["forget", "leese.md", "--yes"])).error.code).toBe("not-found");
  expect(await json(["remove", "bees.txt"])).toMatchObject({ documents: 1 });
  expect((await json(["restore", backup])).error.message).toContain("--yes");
  expect(await json(["restore", backup, "--yes", "--passphrase"], "open sesame")).toEqual({
    uploadsLost: [],
    destinations: [],
  });
  expect(await createHttpClient({ url, token }).call("sync", { library: "Flat" })).toMatchObject({ documents: 2 });

  await stop(child);
  expect(child.exitCode).toBe(0);
});

test("a token is read-only unless it is made with --write", async () => {
  const home = scratchFolder();
  const create = async (...flags: string[]) =>
    JSON.parse((await runCli(home, ["tokens", "create", "script", "--json", ...flags])).stdout);
  expect(await create()).toMatchObject({ readOnly: true });
  expect(await create("--read-only")).toMatchObject({ readOnly: true });
  expect(await create("--write")).toMatchObject({ readOnly: false });
  expect(await create("--write", "--read-only")).toMatchObject({ error: { code: "invalid" } });
});

test("extract prints a value for each file, exports the quotes, and keeps a grid", async () => {
  const [home, cwd] = [scratchFolder(), scratchFolder(LEASES)];
  const run = (...args: string[]) => runCli(home, args, { cwd });
  const columns = ["Rent:amount=How much is the rent?", "Law:Ireland|Scotland=Which law governs the lease?"];
  const { stdout } = await run("extract", "--in", "Leases", ...columns, "--grid", "Flats", "--export", "flats.csv");
  expect(stdout).toMatch(/elm\.md +€900 +Ireland\n.*mill\.md +€1,150 +Scotland\n.*quay\.md +€780 +\(not stated\)/);
  expect(fs.readFileSync(path.join(cwd, "flats.csv"), "utf8")).toContain('900,"€",,"The rent is €900 a month."');
  expect((await run("grids", "show", "flats")).stdout).toBe(stdout);
  expect(await run("extract", "Rent:money=How much?")).toMatchObject({
    stderr: expect.stringContaining('"money" is no type'),
  });
});

test("a table is asked, queried and exported, and no file is written over", async () => {
  const [home, cwd] = [
    scratchFolder(),
    scratchFolder({ "costs.csv": "Item,Kind,Cost\nTea,Food,2.50\nBus,Travel,3\nJam,Food,4" }),
  ];
  const run = (...args: string[]) => runCli(home, args, { cwd });
  const { stdout } = await run("ask", "--in", "costs.csv", "total cost by kind", "--export", "out.csv");
  expect(stdout).toMatch(/Sum of Cost, by Kind: 3 of 3 rows in costs\.csv\. \[1\].*\| Food +\| +6\.50 \|/s);
  expect(fs.readFileSync(path.join(cwd, "out.csv"), "utf8")).toContain('"Food",6.5');
  const query = JSON.stringify({ tables: [{ path: "costs.csv" }], measure: { of: "max", column: "Cost" } });
  expect(await run("tables", "query", query, "--export", "costs.csv")).toMatchObject({
    stdout: expect.stringMatching(/^4\.00\n/),
    stderr: expect.stringContaining("exists already"),
    code: 1,
  });
});

test("a moved folder is located, a damaged database recovered, and a backup searchable once restored", async () => {
  const [home, cwd] = [scratchFolder(), scratchFolder({ "flat/lease.md": LEASE })];
  const run = (...args: string[]) => runCli(home, args, { cwd });
  await run("add", "flat");
  fs.renameSync(path.join(cwd, "flat"), path.join(cwd, "home"));
  expect((await run("locate", "flat", "home")).stdout).toContain("1 document");
  await run("backup", "b.fnb");
  fs.truncateSync(path.join(home, "footnote.sqlite"));
  expect(await run("status")).toMatchObject({ code: 1, stderr: expect.stringContaining("footnote recover") });
  expect((await run("recover", "--empty")).stdout).toContain("Started afresh");
  await run("restore", "b.fnb", "--yes");
  expect((await run("search", "notice")).stdout).toMatch(/home.lease\.md/);
});

describe("read", () => {
  test("gives blocks, and the file's name where there is no title", async () => {
    const cwd = scratchFolder({ "plain notes.txt": "Bees swarm in May." });
    const { stdout } = await runCli(scratchFolder(), ["read", "plain notes.txt", "--json"], { cwd });
    expect(JSON.parse(stdout)).toMatchObject({ title: "plain notes", blocks: [{ text: "Bees swarm in May." }] });
  });

  test("ends quietly when its reader has had enough", async () => {
    const cwd = scratchFolder({ "long.txt": "A line of some length.\n\n".repeat(20_000) });
    const child = startCli(scratchFolder(), ["read", "long.txt"], cwd);
    await once(child.stdout, "data");
    child.stdout.destroy();
    expect(await Promise.all([child.stderr.toArray(), once(child, "exit")])).toEqual([[], [0, null]]);
  });
});

test.each([
  [["frobnicate"], "invalid", 2],
  [["search"], "invalid", 2],
  [["add", ""], "invalid", 2],
  [["search", "x", "--limit", "many"], "invalid", 2],
  [["backup", "file", "--passphrase=shown"], "invalid", 2],
  [["add", "no such folder"], "not-found", 1],
])("%j fails with %s", async (args, error, code) => {
  const ran = await runCli(scratchFolder(), [...args, "--json"]);
  expect([JSON.parse(ran.stdout).error.code, ran.code]).toEqual([error, code]);
});

test("help needs no arguments, and lists a command's options", async () => {
  expect((await runCli(scratchFolder(), [])).stdout).toContain("models import <file.gguf>");
  expect((await runCli(scratchFolder(), ["ask", "--help"])).stdout).toContain("--in PATH");
});
