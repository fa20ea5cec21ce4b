import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import ignore, { type Ignore } from "ignore";
import { isPlaceholder } from "../../read/base/placeholder.ts";
import { GITIGNORE, type GitRules, isGitIgnored, readGitRules } from "./gitignore.ts";
import { decodeName, diskPath, isWithin, realPath, stampOf, statIfPossible } from "./paths.ts";
import { isCloudDrive, isProgramFolder, isSystemLibrary } from "./system-folders.ts";

/** Links to folders are followed through so many others. */
const MAX_LINKS = 4;

export interface Entry {
  path: string;
  bytes: number;
  modified: number;
  stamp: string;
  /** Its inode and birth time. The inode alone may be one that a deleted file had. */
  inode: string | null;
  inCloud: boolean;
}

export interface FolderState {
  path: string;
  digest: string;
  device: string;
  inode?: string | null;
}

/** One that leads out of its source. */
export interface FoundLink {
  path: string;
  target: string;
  isFollowed: boolean;
}

export interface WalkRequest {
  root: string;
  kind: "file" | "folder";
  ignore: readonly string[];
  gitignore?: boolean;
  /** Paths that belong to other sources. */
  skip: string[];
  /** Real paths that are never entered, by whatever way they are reached. */
  forbidden: string[];
  known: FolderState[];
  /** The real paths outside the source that links are followed to. Without it, all are. */
  followed?: string[];
  /** Look only where these paths could have made a difference. */
  changed?: string[];
}

/** Only what differs from `known` is reported. A listing's entries come ahead of it, in as many parts as it takes. */
export type Finding =
  | { type: "entries"; entries: Entry[] }
  | { type: "listed"; folder: FolderState; links: FoundLink[] }
  | { type: "offline"; path: string }
  /** `isOutermost` unless the folder that it lay in has gone too. */
  | { type: "gone"; path: string; isOutermost: boolean };

/** Between findings it yields nothing now and then, for the caller to show that it is alive. */
type Steps<Result = void> = Generator<Finding | undefined, Result>;

const ENTRIES_PER_FINDING = 1000;
const FILES_BETWEEN_PAUSES = 500;

interface Listed {
  name: string;
  dirent: fs.Dirent<string | Buffer>;
}

interface Seen {
  name: string;
  file: string;
  stats?: fs.Stats;
}

interface Folder {
  path: string;
  /** From the root, with forward slashes and one at the end, as ignore rules take it. */
  relative: string;
  real: string;
  /** The real paths of the root and of each link on the way here. */
  trees: string[];
  /** Whether all that lies under it is to be looked at. */
  whole: boolean;
  /** Those of the folders above it, and once it is listed its own. */
  gitRules: readonly GitRules[];
}

function list(folder: string): Listed[] {
  const dirents = fs.readdirSync(diskPath(folder), { withFileTypes: true });
  if (!dirents.some(({ name }) => name.includes("\ufffd")))
    return dirents.map((dirent) => ({ name: dirent.name, dirent }));
  return fs
    .readdirSync(diskPath(folder), { withFileTypes: true, encoding: "buffer" })
    .map((dirent) => ({ name: decodeName(dirent.name), dirent }));
}

/** A listing on Windows calls every reparse point a link, and each folder of OneDrive or Dropbox is one. */
function isReallyLink(file: string): boolean {
  try {
    return fs.lstatSync(diskPath(file)).isSymbolicLink();
  } catch {
    // Taking it for one keeps the guard against loops.
    return true;
  }
}

function childOf(folder: string, name: string): string {
  return folder.endsWith(path.sep) ? folder + name : folder + path.sep + name;
}

/** Of all that makes the files' stamps. Writing those numbers out would take as long as getting them. */
function digestOf(salt: string, files: Seen[]): string {
  const numbers = new Float64Array(files.length * 3);
  files.forEach(({ stats }, at) => {
    numbers[at * 3] = stats?.size ?? -1;
    numbers[at * 3 + 1] = stats?.mtimeMs ?? 0;
    numbers[at * 3 + 2] = stats?.ctimeMs ?? 0;
  });
  const names = files.map(({ name }) => name).join("/");
  return createHash("sha1").update(`${salt}/${names}/`).update(numbers).digest("base64");
}

function inodeOf(stats: fs.Stats | undefined): string | null {
  return stats?.ino && stats.birthtimeMs ? `${stats.ino}:${stats.birthtimeMs}` : null;
}

/** Where a link leads, even if nothing is there now. */
function targetOf(link: string, realFolder: string): string {
  try {
    return statIfPossible(link)
      ? realPath(link)
      : path.resolve(realFolder, decodeName(fs.readlinkSync(diskPath(link), "buffer")));
  } catch {
    return path.join(realFolder, path.basename(link));
  }
}

function toEntry({ file, stats }: Seen): Entry {
  return {
    path: file,
    bytes: stats?.isFile() ? stats.size : 0,
    modified: Math.floor(stats?.mtimeMs ?? 0),
    stamp: stampOf(stats),
    inode: inodeOf(stats),
    inCloud: stats !== undefined && isPlaceholder(path.basename(file), stats),
  };
}

class Walk {
  readonly #request: WalkRequest;
  readonly #rules: Ignore;
  readonly #skip: Set<string>;
  readonly #known: Map<string, FolderState>;
  readonly #changed: Set<string>;
  readonly #followed?: Set<string>;
  /** The folders with a change somewhere under them. */
  readonly #aboveChanges = new Set<string>();
  /** Makes every digest differ once the rules do. */
  readonly #salt: string;
  readonly #listed = new Set<string>();
  /** Folders that were not entered, and stay as they are with all that is under them. */
  readonly #kept = new Set<string>();

  constructor(request: WalkRequest) {
    this.#request = request;
    this.#rules = ignore({ allowRelativePaths: true }).add(request.ignore);
    this.#skip = new Set(request.skip);
    this.#known = new Map(request.known.map((folder) => [folder.path, folder]));
    this.#changed = new Set(request.changed);
    this.#followed = request.followed && new Set(request.followed);
    this.#salt = createHash("sha1").update(JSON.stringify(request.ignore)).digest("base64");
    for (const changed of this.#changed) {
      for (let above = path.dirname(changed); !this.#aboveChanges.has(above); above = path.dirname(above)) {
        this.#aboveChanges.add(above);
      }
    }
  }

  *run(): Steps {
    const { root, kind, changed } = this.#request;
    if (kind === "file") yield* this.#visitFile(root);
    else {
      const real = realPath(root);
      yield* this.#visit({
        path: root,
        relative: "",
        real,
        trees: [real],
        gitRules: [],
        whole: !changed || this.#changed.has(root),
      });
    }
    for (const folder of this.#known.keys()) {
      if (this.#listed.has(folder) || this.#isKept(folder)) continue;
      yield { type: "gone", path: folder, isOutermost: this.#listed.has(path.dirname(folder)) };
    }
  }

  #isKept(folder: string): boolean {
    const parent = path.dirname(folder);
    return this.#kept.has(folder) || (parent !== folder && !this.#listed.has(folder) && this.#isKept(parent));
  }

  /** Nothing where the folder can't be listed, or is the empty mount point of a drive that has gone. */
  #open(folder: string, knownAs: string): { listing: Listed[]; device: string; inode: string | null } | undefined {
    try {
      const listing = list(folder);
      const stats = fs.statSync(diskPath(folder));
      const device = String(stats.dev);
      const before = this.#known.get(knownAs)?.device;
      if (listing.length > 0 || !before || before === device) return { listing, device, inode: inodeOf(stats) };
    } catch {
      // Whatever the reason, what was read from it is kept.
    }
    return undefined;
  }

  *#markOffline(folder: string): Steps {
    this.#kept.add(folder);
    yield { type: "offline", path: folder };
  }

  /** A file that is missing from a folder that is there has been deleted. Without its folder, it is offline. */
  *#visitFile(file: string): Steps {
    const stats = statIfPossible(file);
    const device = stats ? String(stats.dev) : this.#open(path.dirname(file), file)?.device;
    if (device === undefined) yield* this.#markOffline(file);
    else yield* this.#compare({ path: file, device }, stats ? [{ name: "", file, stats }] : [], [], () => false);
  }

  /** Returns whether the folder could be listed, or was once. */
  *#visit(entered: Folder): Steps<boolean> {
    const opened = this.#open(entered.path, entered.path);
    const folder = this.#withGitRules(entered, opened?.listing ?? []);
    if (!opened) {
      const isKnown = this.#known.has(folder.path) || folder.relative === "";
      if (isKnown) yield* this.#markOffline(folder.path);
      return isKnown;
    }
    const files: Seen[] = [];
    const links: FoundLink[] = [];
    const onlyCloudDrives = folder.relative !== "" && isSystemLibrary(folder.path);
    for (const { name, dirent } of opened.listing) {
      const file = childOf(folder.path, name);
      if (this.#skip.has(file) || (onlyCloudDrives && !isCloudDrive(name))) continue;
      const stats = dirent.isDirectory() ? undefined : statIfPossible(file);
      const isLink = dirent.isSymbolicLink() && isReallyLink(file);
      if (isLink && !this.#mayFollow(folder, name, stats?.isDirectory() === true, links)) continue;
      // A folder that can't be listed goes in as a file, so that it is shown with its problem.
      if ((dirent.isDirectory() || stats?.isDirectory()) && (yield* this.#enter(folder, name, isLink))) continue;
      if (files.push({ name, file, stats }) % FILES_BETWEEN_PAUSES === 1) yield;
    }
    const isLeftOut = (name: string): boolean => this.#ignores(folder, folder.relative + name);
    yield* this.#compare(
      { path: folder.path, device: opened.device, inode: opened.inode },
      files,
      links,
      isLeftOut,
      folder.gitRules.map(({ text }) => text).join("\0"),
    );
    return true;
  }

  /** Adds the link to `outward` if it leads out of the source, to something that the rules would take. */
  #mayFollow(folder: Folder, name: string, isFolder: boolean, outward: FoundLink[]): boolean {
    const link = childOf(folder.path, name);
    const target = targetOf(link, folder.real);
    if (this.#isForbidden(target) || this.#ignores(folder, folder.relative + name + (isFolder ? "/" : "")))
      return false;
    // A link to a folder in a tree that is being walked adds nothing, and one to a folder above it is a loop.
    if (folder.trees.some((tree) => isWithin(tree, target) || isWithin(target, tree))) return !isFolder;
    const isFollowed = this.#followed?.has(target) ?? true;
    outward.push({ path: link, target, isFollowed });
    return isFollowed;
  }

  #withGitRules(folder: Folder, listing: readonly Listed[]): Folder {
    if (!this.#request.gitignore) return folder;
    const own = listing.some(({ name }) => name === GITIGNORE) ? readGitRules(folder.path, folder.relative) : undefined;
    const whole = folder.whole || this.#changed.has(childOf(folder.path, GITIGNORE));
    return { ...folder, whole, gitRules: own ? [...folder.gitRules, own] : folder.gitRules };
  }

  #ignores({ gitRules }: Folder, relative: string): boolean {
    return this.#rules.ignores(relative) || isGitIgnored(gitRules, relative);
  }

  /** Returns whether the folder is accounted for. */
  *#enter(parent: Folder, name: string, isLink: boolean): Steps<boolean> {
    const folder = childOf(parent.path, name);
    const relative = `${parent.relative}${name}/`;
    if (this.#ignores(parent, relative) || isProgramFolder(folder)) return true;
    const whole = parent.whole || this.#changed.has(folder) || !this.#known.get(folder)?.digest;
    if (!whole && !this.#aboveChanges.has(folder)) {
      this.#kept.add(folder);
      return true;
    }
    const real = isLink ? realPath(folder) : childOf(parent.real, name);
    if (this.#isForbidden(real)) return true;
    if (isLink && parent.trees.length > MAX_LINKS) return false;
    return yield* this.#visit({
      path: folder,
      relative,
      real,
      trees: isLink ? [...parent.trees, real] : parent.trees,
      whole,
      gitRules: parent.gitRules,
    });
  }

  #isForbidden(real: string): boolean {
    return this.#request.forbidden.some((forbidden) => isWithin(forbidden, real));
  }

  *#compare(
    folder: Omit<FolderState, "digest">,
    files: Seen[],
    links: FoundLink[],
    isLeftOut: (name: string) => boolean,
    rules = "",
  ): Steps {
    this.#listed.add(folder.path);
    const digest = digestOf([this.#salt, rules, folder.device, folder.inode, JSON.stringify(links)].join(), files);
    if (digest === this.#known.get(folder.path)?.digest) return;
    const all = files.filter(({ name }) => !isLeftOut(name)).map(toEntry);
    for (let start = 0; start < all.length; start += ENTRIES_PER_FINDING) {
      yield { type: "entries", entries: all.slice(start, start + ENTRIES_PER_FINDING) };
    }
    yield { type: "listed", folder: { ...folder, digest }, links };
  }
}

/** Compares a source with what is known of it. It blocks, which is several times quicker: call it in a worker. */
export function walk(request: WalkRequest): Steps {
  return new Walk(request).run();
}
