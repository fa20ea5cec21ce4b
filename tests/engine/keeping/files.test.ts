import fs from "node:fs";
import path from "node:path";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import { scratchFolder } from "../../support/folders.ts";
import { openTestLibraries } from "../../support/libraries.ts";
import { makePdf } from "../../support/pdf.ts";
import { citationsOf, FILES } from "../answer/support.ts";

const engine = await openTestEngine();
afterAll(() => engine.close());
const LOCKED = makePdf(["The safe opens with the brass key."], { password: "sesame" });
let made = 0;

/** A library in which the lease is tagged, and cited by a chat. */
async function citedLease(more = {}) {
  const library = `library ${++made}`;
  const folder = await addFiles(engine, { ...FILES, ...more }, library);
  const at = (name: string) => path.join(folder, name);
  await engine.call("files.tag", { library, paths: [at("lease.md")], add: ["home"] });
  const { id } = await engine.call("chats.create", { library });
  await engine.call("ask", { library, chatId: id, question: "How much is the rent?" });
  return {
    library,
    folder,
    at,
    sync: () => engine.call("sync", { library }),
    paths: async () => (await engine.call("files.list", { library })).files.map((file) => file.path),
    tagged: async (tag = "home") => (await engine.call("files.list", { library, tag })).files.map((file) => file.path),
    cited: async () =>
      (await engine.call("chats.get", { library, id })).exchanges.flatMap(({ answer }) => citationsOf(answer))[0]?.path,
  };
}
type Lease = Awaited<ReturnType<typeof citedLease>>;

test.each<[string, string, (lease: Lease) => unknown]>([
  ["is renamed", 'flat "1".md', ({ at }) => fs.renameSync(at("lease.md"), at('flat "1".md'))],
  ["changes its extension", "lease.txt", ({ at }) => fs.renameSync(at("lease.md"), at("lease.txt"))],
  [
    "is renamed and edited at once",
    "flat.md",
    ({ at }) => {
      fs.renameSync(at("lease.md"), at("flat.md"));
      fs.appendFileSync(at("flat.md"), " Pets are welcome.");
    },
  ],
  [
    "is copied, and the first is deleted later",
    "sub/flat.md",
    async ({ at, sync }) => {
      fs.cpSync(at("lease.md"), at("sub/flat.md"));
      await sync();
      fs.rmSync(at("lease.md"));
    },
  ],
  [
    "leaves its folder for a while",
    "lease.md",
    async ({ at, sync }) => {
      const text = fs.readFileSync(at("lease.md"), "utf8");
      fs.rmSync(at("lease.md"));
      await sync();
      fs.writeFileSync(at("lease.md"), `${text} Signed.`);
    },
  ],
  [
    "falls under an ignore rule for a while",
    "lease.md",
    async ({ library, sync }) => {
      await engine.call("libraries.update", { library, ignore: ["*.md"] });
      await sync();
      await engine.call("libraries.update", { library, ignore: [] });
    },
  ],
  [
    "is removed and restored",
    "lease.md",
    async ({ library, at, sync }) => {
      await engine.call("files.remove", { library, paths: [at("lease.md")] });
      await sync();
      expect(await engine.call("files.removed", { library })).toEqual({ paths: [at("lease.md")] });
      await engine.call("files.restore", { library, paths: [at("lease.md")] });
    },
  ],
])("tags and citations follow a file that %s", async (_, name, change) => {
  const lease = await citedLease();
  await change(lease);
  await lease.sync();
  expect([await lease.tagged(), await lease.cited()]).toEqual([[lease.at(name)], lease.at(name)]);
});

test("a new file gets nothing of a deleted one, and a locked file keeps its tags through a rename", async () => {
  const { library, at, sync, tagged } = await citedLease({ "safe.pdf": LOCKED });
  await engine.call("files.tag", { library, paths: [at("safe.pdf")], add: ["secret"] });
  fs.rmSync(at("lease.md"));
  fs.writeFileSync(at("other.md"), "It may well have the same inode.");
  fs.renameSync(at("safe.pdf"), at("vault.pdf"));
  await sync();
  expect([await tagged(), await tagged("secret")]).toEqual([[], [at("vault.pdf")]]);
});

test("a file that was added by itself can be restored too", async () => {
  const [library, file] = ["single", path.join(scratchFolder(FILES), "lease.md")];
  await engine.call("sources.add", { library, path: file });
  await engine.call("sync", { library });
  await engine.call("files.remove", { library, paths: [file] });
  await engine.call("files.restore", { library, paths: (await engine.call("files.removed", { library })).paths });
  expect(await engine.call("sync", { library })).toMatchObject({ documents: 1 });
  await expect(engine.call("files.restore", { library, paths: ["/etc/hostname"] })).rejects.toMatchObject({
    code: "not-found",
  });
});

test.each([false, true])(
  "a renamed source is located, with its tags, citations and removals (added again first: %s)",
  async (addedAgain) => {
    const { library, folder, at, sync, paths, tagged, cited } = await citedLease();
    await engine.call("files.remove", { library, paths: [at("boiler.md")] });
    const to = path.join(scratchFolder(), "renamed");
    const lease = path.join(to, "lease.md");
    fs.renameSync(folder, to);
    if (addedAgain) await engine.call("sources.add", { library, path: to });
    await sync();
    if (addedAgain) {
      expect((await engine.call("search", { library, query: "rent" })).results[0]?.path).toBe(lease);
      await engine.call("files.tag", { library, paths: [lease], add: ["new"] });
    }
    await engine.call("sources.locate", { library, path: folder, to });
    await sync();
    expect([await paths(), await tagged(), await tagged("new"), await cited()]).toEqual([
      [lease],
      [lease],
      addedAgain ? [lease] : [],
      lease,
    ]);
    expect((await engine.call("sources.list", { library })).sources).toEqual([
      { path: to, kind: "folder", offline: false, files: 1, gitignore: true },
    ]);
  },
);

test("after a restart a PDF keeps its text, asks for its password, and can have the keychain remember it", async () => {
  const secrets = new Map<string, string>();
  const keychain = {
    get: async (account: string) => secrets.get(account),
    set: async (account: string, secret: string) => void secrets.set(account, secret),
    delete: async (account: string) => void secrets.delete(account),
  };
  let libraries = await openTestLibraries({ keychain });
  onTestFinished(() => libraries.close());
  const { name, folder, at } = await libraries.libraryOf({ "safe.pdf": LOCKED });
  const library = () => libraries.inLibrary(name, folder);
  const restart = async () => {
    await libraries.close();
    libraries = await openTestLibraries({ keychain, home: libraries.home });
  };
  const draw = () => library().call("documents.page", { path: at("safe.pdf"), page: 1, width: 100 });

  await library().call("files.unlock", { path: at("safe.pdf"), password: "sesame" });
  await restart();
  await expect(draw()).rejects.toMatchObject({ code: "locked" });
  expect((await library().call("files.reindex", { paths: [at("safe.pdf")] })).problems).toMatchObject([
    { code: "locked" },
  ]);
  expect(await library().find("brass")).toEqual(["safe.pdf"]);
  await expect(
    library().call("files.unlock", { path: at("safe.pdf"), password: "no", remember: true }),
  ).rejects.toThrow("doesn't open it");
  await library().call("files.unlock", { path: at("safe.pdf"), password: "sesame", remember: true });
  await restart();
  expect([(await draw()).width, await library().states()]).toEqual([
    100,
    { "safe.pdf": expect.stringMatching(/ready|embedding/) },
  ]);
  await libraries.call("libraries.remove", { library: name ?? "" });
  expect(secrets.size).toBe(0);
});
