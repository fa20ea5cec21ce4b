import fs from "node:fs";
import path from "node:path";
import { removeScratchFolders, scratchFolder } from "../tests/support/folders.ts";
import { openTestLibraries } from "../tests/support/libraries.ts";
import { type Benchmark, median, milliseconds } from "./figure.ts";
import { millisecondsToIdle } from "./library/run-engine.ts";

const FILES = 100_000;
const FILES_PER_FOLDER = 50;
/** A start does not look into files, so most are copies, which makes the first indexing quicker. */
const DISTINCT_TEXTS = 1000;
const ROUNDS = 5;

function bareWalk(folder: string): void {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    const file = path.join(folder, entry.name);
    if (entry.isDirectory()) bareWalk(file);
    else fs.statSync(file);
  }
}

function makeFiles(): string {
  const root = scratchFolder();
  for (let file = 0; file < FILES; file++) {
    const group = Math.floor(file / FILES_PER_FOLDER);
    const folder = path.join(root, `shelf ${group % 40}`, `box ${group}`);
    if (file % FILES_PER_FOLDER === 0) fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(path.join(folder, `note ${file}.txt`), `Note number ${file % DISTINCT_TEXTS}.`);
  }
  return root;
}

/** The slowest of the ways in which the window asks for a page of files. */
async function slowestListing(home: string): Promise<number> {
  const shelf = await openTestLibraries({ home });
  const times = [];
  for (const request of [
    {},
    { offset: FILES - 100 },
    { match: "note 99" },
    { state: "ready" as const },
    { tag: "a" },
  ]) {
    times.push(await milliseconds(() => shelf.call("files.list", request)));
  }
  await shelf.close();
  return Math.max(...times);
}

export const run: Benchmark = async () => {
  try {
    const [folder, home] = [makeFiles(), scratchFolder()];
    await millisecondsToIdle(home, folder);
    const [walks, starts]: [number[], number[]] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      walks.push(await milliseconds(() => bareWalk(folder)));
      starts.push(await millisecondsToIdle(home));
    }
    const [walk, start] = [median(walks), median(starts)];
    return [
      {
        what: "a start with 100,000 unchanged files, against a bare walk that stats each",
        value: start / walk,
        target: { atMost: 2 },
        detail: `${start.toFixed(0)} ms against ${walk.toFixed(0)} ms`,
      },
      {
        what: "milliseconds for a page of those files",
        value: await slowestListing(home),
        target: { atMost: 100 },
        detail: "the slowest of first page, last page, and by name, state and tag",
      },
    ];
  } finally {
    removeScratchFolders();
  }
};
