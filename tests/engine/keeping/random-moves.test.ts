import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { openTestEngine } from "../../support/engine.ts";
import { scratchFolder, writeFiles } from "../../support/folders.ts";
import { citationsOf } from "../answer/support.ts";

const KEPT = ["heron", "otter", "badger"];
const [REMOVED, FORGOTTEN] = ["weasel", "stoat"];
const ANIMALS = [...KEPT, REMOVED, FORGOTTEN];
const textOf = (animal: string) => `The ${animal} sleeps in the reeds.`;
const isUnder = (folder: string, file: string) => file === folder || file.startsWith(folder + path.sep);

/** Two sources and an upload, with something of the user's on each file, and what the test knows of where each is. */
async function openWorld() {
  const root = scratchFolder();
  const at = Object.fromEntries([
    ...["one", "two", "one/a", "one/b", "one/a/deep", "two/out"].map((name) => [name, path.join(root, name)]),
    ...ANIMALS.map((animal, n) => [animal, path.join(root, n % 2 ? "one/b" : "one/a", `${n}.txt`)]),
  ]) as Record<string, string>;
  for (const name of ["two/out", "one/b", "one/a/deep"]) fs.mkdirSync(at[name], { recursive: true });
  for (const animal of ANIMALS) fs.writeFileSync(at[animal], textOf(animal));
  const world = { at, root, engine: await openTestEngine(), chatId: "", grid: 0, folderGrid: 0, made: 0 };
  const { call } = world.engine;
  for (const source of ["one", "two"]) await call("sources.add", { path: at[source] });
  at.vole = (await call("files.upload", { name: "vole.txt", text: textOf("vole") })).path;
  await call("sync", {});
  const columns = [{ name: "Who", question: "Who sleeps?" }];
  const grid = await call("grids.create", { name: "All", columns });
  const folderGrid = await call("grids.create", { name: "A", columns, filter: { paths: [at["one/a"]] } });
  for (const { id } of [grid, folderGrid]) await call("grids.update", { id, paused: true });
  const { id: chatId } = await call("chats.create", {});
  for (const animal of [...KEPT, "vole"]) {
    await call("files.tag", { paths: [at[animal]], add: [animal] });
    await call("grids.confirm", { id: grid.id, column: grid.columns[0].id, path: at[animal], value: animal });
    await call("ask", { chatId, question: `Where does the ${animal} sleep?`, filter: { paths: [at[animal]] } });
  }
  await call("files.remove", { paths: [at[REMOVED]] });
  await call("files.forget", { paths: [at[FORGOTTEN]] });
  await call("files.remove", { paths: [at["two/out"]] });
  return Object.assign(world, { alsoOut: ["two/out"], chatId, grid: grid.id, folderGrid: folderGrid.id });
}
type World = Awaited<ReturnType<typeof openWorld>>;

function noteMove({ at }: World, from: string, to: string) {
  for (const [name, place] of Object.entries(at)) if (isUnder(from, place)) at[name] = to + place.slice(from.length);
}
function move(world: World, from: string, to: string) {
  fs.renameSync(from, to);
  noteMove(world, from, to);
}
function swap(world: World, a: string, b: string) {
  if (isUnder(a, b) || isUnder(b, a)) return;
  const aside = path.join(world.root, "aside");
  for (const [from, to] of [
    [a, aside],
    [b, a],
    [aside, b],
  ])
    move(world, from, to);
}
const fileOf = ({ at }: World, n: number) => at[ANIMALS[n % ANIMALS.length]];
const folderOf = ({ at }: World, n: number) => at[["one/a", "one/b", "one/a/deep", "one", "two"][n % 5]];
const fresh = (world: World, folder: string, ending = ".txt") => path.join(folder, `new ${++world.made}${ending}`);

async function check(world: World) {
  const { at, chatId, engine } = world;
  await engine.call("sync", {});
  const own = [...KEPT, "vole"];
  const { files } = await engine.call("files.list", {});
  const { rows } = await engine.call("grids.get", { id: world.grid });
  const { exchanges } = await engine.call("chats.get", { id: chatId });
  const byName = (pairs: string[][]) => pairs.toSorted(([a], [b]) => own.indexOf(a) - own.indexOf(b));
  const expected = own.map((animal) => [animal, at[animal]]);
  expect({
    tags: byName(files.flatMap((file) => file.tags.map((tag) => [tag, file.path]))),
    corrections: byName(rows.flatMap((row) => (row.cells[0].confirmed ? [[row.cells[0].value, row.path]] : []))),
    citations: exchanges.map(({ answer }, n) => [own[n], citationsOf(answer)[0]?.path]),
    filters: exchanges.map(({ filter }, n) => [own[n], ...(filter?.paths ?? [])]),
  }).toEqual({ tags: expected, corrections: expected, citations: expected, filters: expected });
  expect((await engine.call("grids.get", { id: world.folderGrid })).filter).toEqual({ paths: [at["one/a"]] });
  const out = [REMOVED, FORGOTTEN, ...world.alsoOut].map((name) => at[name]).filter(fs.existsSync);
  expect((await engine.call("files.removed", {})).paths.filter(fs.existsSync)).toEqual(out.sort());
  const onDisk = fs.readdirSync(world.root, { recursive: true }).map((name) => path.join(world.root, String(name)));
  expect(files.flatMap((file) => (file.state === "ready" ? file.path : [])).sort()).toEqual(
    [at.vole, ...onDisk.filter((file) => file.includes(".txt") && !out.some((each) => isUnder(each, file)))].sort(),
  );
}

const STEPS: Record<string, (world: World, a: number, b: number) => unknown> = {
  move: (world, a, b) => move(world, fileOf(world, a), fresh(world, folderOf(world, b))),
  swap: (world, a, b) => swap(world, fileOf(world, a), fileOf(world, b)),
  renameFolder: (world, a) =>
    move(world, folderOf(world, a % 3), fresh(world, path.dirname(folderOf(world, a % 3)), "")),
  moveFolder: (world, a, b) => move(world, folderOf(world, a % 3), fresh(world, folderOf(world, 3 + (b % 2)), "")),
  swapFolders: (world, a, b) => swap(world, folderOf(world, a % 3), folderOf(world, b % 3)),
  edit: (world, a) => fs.appendFileSync(fileOf(world, a), ` Line ${++world.made}.`),
  giveItsNameAway(world, a) {
    const file = fileOf(world, a);
    move(world, file, fresh(world, path.dirname(file)));
    fs.writeFileSync(file, `Another file, number ${world.made}.`);
  },
  // A file that is itself both renamed and replaced between two scans can't be known again.
  async saveByReplacing(world, a) {
    await check(world);
    writeFiles(world.root, { draft: `${fs.readFileSync(fileOf(world, a))} Line ${++world.made}.` });
    fs.renameSync(path.join(world.root, "draft"), fileOf(world, a));
    await check(world);
  },
  async saveWithBackup(world, a, b) {
    await check(world);
    const [file, backup] = [fileOf(world, a), `${fileOf(world, a)}.${++world.made}`];
    (b % 3 ? fs.renameSync : fs.copyFileSync)(file, backup);
    fs.writeFileSync(file, `${fs.readFileSync(backup)} Line ${world.made}.`);
    const isOut = a % ANIMALS.length >= KEPT.length;
    // A copy of a file that is only removed is a file like any other.
    if (isOut && (b % 3 || file === world.at[FORGOTTEN])) world.alsoOut.push(`backup ${world.made}`);
    world.at[`backup ${world.made}`] = backup;
    await check(world);
    if (b % 2) fs.rmSync(backup);
    await check(world);
  },
  async saveAndRenameFolder(world, a, b) {
    await check(world);
    const file = fileOf(world, a);
    writeFiles(world.root, { draft: `${fs.readFileSync(file)} Line ${++world.made}.` });
    fs.renameSync(path.join(world.root, "draft"), file);
    await STEPS[b % 2 ? "renameFolder" : "swapFolders"](world, a, b);
    await check(world);
  },
  async editThenCopyAndDelete(world, a, b) {
    await STEPS.edit(world, a, b);
    await check(world);
    const [from, to] = [fileOf(world, a), fresh(world, folderOf(world, b))];
    fs.copyFileSync(from, to);
    fs.rmSync(from);
    noteMove(world, from, to);
    await check(world);
  },
  async addSourceAgain(world, a) {
    await check(world);
    for (const call of ["sources.remove", "sources.add"] as const)
      await world.engine.call(call, { path: folderOf(world, 3 + (a % 2)) });
    await check(world);
  },
  async dropIntoRemovedFolder(world, a) {
    await check(world);
    if (a % 2) move(world, world.at["two/out"], fresh(world, path.dirname(world.at["two/out"]), ""));
    fs.writeFileSync(fresh(world, world.at["two/out"]), `Latecomer ${world.made}.`);
  },
  async locate(world, a, b) {
    await check(world);
    const [from, to] = [folderOf(world, 3 + (a % 2)), fresh(world, world.root, "")];
    // To another drive, where each file has another inode.
    if (b % 2) fs.cpSync(from, to, { recursive: true });
    if (b % 2) fs.rmSync(from, { recursive: true });
    else fs.renameSync(from, to);
    noteMove(world, from, to);
    if (b % 3 === 0) await world.engine.call("sync", {});
    await world.engine.call("sources.locate", { path: from, to });
    await check(world);
  },
  check,
  async restart(world) {
    await world.engine.close();
    world.engine = await openTestEngine({ home: world.engine.home });
  },
  async restoreElsewhere(world) {
    const [backup, { home }] = [path.join(scratchFolder(), "backup"), world.engine];
    await world.engine.call("backup.create", { path: backup });
    await world.engine.close();
    world.engine = await openTestEngine();
    await world.engine.call("backup.restore", { path: backup });
    noteMove(world, home, world.engine.home);
  },
};

test("through any renames, moves, swaps, edits, restarts and restores, all that the user made stays on its file", async () => {
  const weights = { restart: 1, restoreElsewhere: 1, check: 8 };
  const name = fc.oneof(
    ...Object.keys(STEPS).map((each) => ({ arbitrary: fc.constant(each), weight: weights[each] ?? 3 })),
  );
  const steps = fc.array(fc.tuple(name, fc.nat(29), fc.nat(29)), { minLength: 40, maxLength: 40 });
  await fc.assert(
    fc.asyncProperty(steps, async (chosen) => {
      const world = await openWorld();
      try {
        for (const [step, a, b] of [...chosen, ["restoreElsewhere", 0, 0] as const]) await STEPS[step](world, a, b);
        await check(world);
      } finally {
        await world.engine.close();
      }
    }),
    { seed: 5, numRuns: Number(process.env.FOOTNOTE_MOVES ?? 2), endOnFailure: true },
  );
}, 600_000);
