import { z } from "zod";
import { PROBLEM_CODES } from "../errors.ts";
import { call, FilePath, InLibrary, LibraryName, Nothing, Progress } from "./call.ts";

export const Chunking = z.object({
  /** The most tokens in a passage. The embedder's window caps it. */
  tokens: z.number().int().min(32).max(2048),
});
export type Chunking = z.infer<typeof Chunking>;

/** A library's own departures from the search defaults. */
export const SearchTuning = z.object({
  /** The share of the fused score that comes from meaning; the rest comes from keywords. */
  semanticWeight: z.number().min(0).max(1).optional(),
  rerank: z.boolean().optional(),
  /** How many passages an answer draws on. */
  passages: z.number().int().min(1).max(20).optional(),
});
export type SearchTuning = z.infer<typeof SearchTuning>;

export const LibraryInfo = z.object({
  name: z.string(),
  isDefault: z.boolean(),
  embedder: z.string(),
  chunking: Chunking,
  tuning: SearchTuning,
  /** Rules in the syntax of `.gitignore`. */
  ignore: z.array(z.string()),
  /** An `s3://` address, where the index does not live in the data folder. */
  storage: z.string().optional(),
});
export type LibraryInfo = z.infer<typeof LibraryInfo>;

export const Problem = z.object({ path: z.string(), code: z.enum(PROBLEM_CODES), message: z.string() });
export type Problem = z.infer<typeof Problem>;

export const Status = z.object({
  documents: z.number(),
  /** Searchable by keyword. */
  passages: z.number(),
  /** Searchable by meaning too. */
  embedded: z.number(),
  idle: z.boolean(),
  paused: z.boolean(),
  /** Files that are found and not read yet. */
  waiting: z.number(),
  problems: z.number(),
  activity: z.enum(["scanning", "reading", "embedding", "ocr", "rebuilding", "transcribing"]).optional(),
  /** How much of the work under way is done, from 0 to 1. */
  progress: z.number().optional(),
  secondsLeft: z.number().optional(),
  /** What holds indexing up, such as a full disk. */
  obstacle: z.string().optional(),
});
export type Status = z.infer<typeof Status>;

export const SyncReport = z.object({ documents: z.number(), passages: z.number(), problems: z.array(Problem) });
export type SyncReport = z.infer<typeof SyncReport>;

export const Source = z.object({
  path: z.string(),
  kind: z.enum(["file", "folder"]),
  offline: z.boolean(),
  files: z.number(),
  /** Whether what its `.gitignore` files name is left out. */
  gitignore: z.boolean(),
});
export type Source = z.infer<typeof Source>;

/** A link in a folder that leads out of it. It is followed once its `path` is added as a source. */
export const Link = z.object({ path: z.string(), target: z.string() });
export type Link = z.infer<typeof Link>;

export const FileState = z.enum(["waiting", "embedding", "ready", "problem", "offline", "no-text"]);

/** Where a copy was fetched from, and when. */
export const WebOrigin = z.object({ address: z.string(), fetched: z.number() });
export type WebOrigin = z.infer<typeof WebOrigin>;

/** What a page's copy held before it was fetched again, with its first words. */
export const EarlierCopy = z.object({ fetched: z.number(), bytes: z.number(), title: z.string(), opening: z.string() });
export type EarlierCopy = z.infer<typeof EarlierCopy>;

export const FileInfo = z.object({
  path: z.string(),
  title: z.string(),
  format: z.string().optional(),
  bytes: z.number(),
  /** Milliseconds since 1970. */
  modified: z.number(),
  state: FileState,
  pages: z.number().optional(),
  passages: z.number(),
  tags: z.array(z.string()),
  metadata: z.record(z.string(), z.string()).optional(),
  problem: Problem.omit({ path: true }).optional(),
  warnings: z.array(z.string()).optional(),
  /** Its length, how much of that is transcribed, and the subtitles that stand in its place. */
  recording: z.object({ seconds: z.number(), heard: z.number(), subtitles: z.string().optional() }).optional(),
  web: WebOrigin.optional(),
});
export type FileInfo = z.infer<typeof FileInfo>;

export const RestoreEffects = z.object({
  /** The uploads that are here and not in the backup. */
  uploadsLost: z.array(z.string()),
  /** The servers and storage off this machine that the backup sends text to, and the present settings don't. */
  destinations: z.array(z.string()),
});
export type RestoreEffects = z.infer<typeof RestoreEffects>;

const Tags = z.array(z.string().trim().min(1).max(60)).max(50);
export const Paths = z.array(FilePath).min(1).max(10_000);
const LibraryOptions = z.object({
  embedder: z.string().optional(),
  chunking: Chunking.optional(),
  tuning: SearchTuning.optional(),
  ignore: z.array(z.string().max(500)).max(500).optional(),
});
const StatusEvent = Status.extend({ type: z.literal("status") });
const Passphrase = z.string().min(1).max(1000).optional();

export const libraryCalls = {
  "libraries.list": call({
    summary: "List the libraries",
    route: "GET /v1/libraries",
    access: "read",
    input: InLibrary,
    output: z.object({ libraries: z.array(LibraryInfo) }),
  }),
  "libraries.create": call({
    summary: "Make a library",
    route: "POST /v1/libraries",
    access: "admin",
    input: LibraryOptions.extend({ name: LibraryName, storage: z.string().max(2000).optional() }),
    output: LibraryInfo,
  }),
  "libraries.update": call({
    summary: "Change a library. A new embedder or chunking is built while the old index serves",
    route: "POST /v1/libraries/update",
    access: "admin",
    input: InLibrary.extend({ ...LibraryOptions.shape, name: LibraryName.optional() }),
    output: LibraryInfo,
  }),
  "libraries.remove": call({
    summary: "Remove a library and erase its text and chats from the disk",
    route: "POST /v1/libraries/remove",
    access: "admin",
    input: z.object({ library: LibraryName }),
    output: Nothing,
  }),
  "sources.add": call({
    summary: "Add a file or folder. Indexing goes on after the reply. A library that is new is made",
    route: "POST /v1/sources",
    status: 202,
    access: "admin",
    input: InLibrary.extend({
      path: FilePath,
      /** On for a new source, and otherwise as it was. */
      gitignore: z.boolean().optional(),
    }),
    output: Source,
  }),
  "sources.resolve": call({
    summary: "Give the full form of a path as a person types it, with ~ or in quotes, if it leads to what is wanted",
    route: "POST /v1/sources/resolve",
    access: "admin",
    input: z.object({ path: FilePath, wanted: z.enum(["file", "folder", "new-file"]) }),
    output: z.object({ path: z.string() }),
  }),
  "sources.list": call({
    summary: "List a library's sources",
    route: "GET /v1/sources",
    access: "read",
    input: InLibrary,
    output: z.object({
      sources: z.array(Source),
      /** Those that are not followed. */
      links: z.array(Link),
      /** The folder that has its uploads, and the only copies of them that Footnote knows of. */
      uploads: z.string(),
    }),
  }),
  "sources.remove": call({
    summary: "Take a source out of a library. Its files stay on the disk",
    route: "POST /v1/sources/remove",
    access: "write",
    input: InLibrary.extend({ path: FilePath }),
    output: Nothing,
  }),
  "sources.locate": call({
    summary: "Point a source that was moved or renamed at its new place, with all that hangs on its files",
    route: "POST /v1/sources/locate",
    access: "admin",
    input: InLibrary.extend({ path: FilePath, to: FilePath }),
    output: Source,
  }),
  status: call({
    summary: "How far indexing has come",
    route: "GET /v1/status",
    access: "read",
    input: InLibrary,
    output: Status,
  }),
  sync: call({
    summary: "Catch up with the disk, and wait until all is indexed",
    route: "POST /v1/sync",
    access: "write",
    input: InLibrary,
    output: SyncReport,
    events: StatusEvent,
  }),
  "indexing.pause": call({
    summary: "Pause or resume indexing",
    route: "POST /v1/pause",
    access: "write",
    input: InLibrary.extend({ paused: z.boolean() }),
    output: Status,
  }),
  stats: call({
    summary: "A library's totals, formats, tags and disk use",
    route: "GET /v1/stats",
    access: "read",
    input: InLibrary,
    output: z.object({
      documents: z.number(),
      pages: z.number(),
      passages: z.number(),
      sourceBytes: z.number(),
      indexBytes: z.number(),
      /** Counts by file extension, as `filter.types` takes them. */
      types: z.record(z.string(), z.number()),
      tags: z.record(z.string(), z.number()),
    }),
  }),
  "files.list": call({
    summary: "List files with their state, a page at a time",
    route: "POST /v1/files",
    access: "read",
    input: InLibrary.extend({
      /** Part of a path or title. */
      match: z.string().max(500).optional(),
      /** Part of the file's own name. */
      name: z.string().max(500).optional(),
      /** These files alone. */
      paths: Paths.optional(),
      state: FileState.optional(),
      tag: z.string().optional(),
      offset: z.number().int().min(0).default(0),
      limit: z.number().int().min(1).max(1000).default(100),
    }),
    output: z.object({ files: z.array(FileInfo), total: z.number() }),
  }),
  "files.folders": call({
    summary: "List the folders of a library's sources, the outermost first",
    route: "POST /v1/files/folders",
    access: "read",
    input: InLibrary.extend({
      /** Part of the folder's own name. */
      name: z.string().max(500).optional(),
      limit: z.number().int().min(1).max(1000).default(100),
    }),
    output: z.object({ paths: z.array(z.string()) }),
  }),
  "files.whereabouts": call({
    summary:
      "Say where files and folders are now: where they were, where they have moved to, or nowhere in the library",
    route: "POST /v1/files/whereabouts",
    access: "read",
    input: InLibrary.extend({ paths: Paths }),
    output: z.object({ paths: z.array(z.string().nullable()) }),
  }),
  "files.upload": call({
    summary: "Keep a text, or a file in base64, in the data folder and index it",
    route: "POST /v1/files/upload",
    status: 202,
    access: "write",
    input: InLibrary.extend({
      name: z.string().min(1).max(200),
      text: z.string().optional(),
      base64: z.base64().optional(),
      tags: Tags.optional(),
      metadata: z.record(z.string().max(100), z.string().max(2000)).optional(),
    }),
    output: z.object({ path: z.string() }),
  }),
  "files.fetch": call({
    summary:
      "Fetch one web page or PDF, keep a copy and index it. The same address again refreshes that copy, and keeps the earlier one",
    route: "POST /v1/files/fetch",
    status: 202,
    access: "admin",
    input: InLibrary.extend({ address: z.string().trim().min(1).max(4000) }),
    output: WebOrigin.extend({ path: z.string() }),
  }),
  "files.earlierCopies": call({
    summary: "List the earlier copies of a web page, the newest first",
    route: "POST /v1/files/earlier-copies",
    access: "read",
    input: InLibrary.extend({ path: FilePath }),
    output: z.object({ copies: z.array(EarlierCopy) }),
  }),
  "files.revert": call({
    summary: "Go back to the copy of a web page that was fetched at a time. The present one is kept among the earlier",
    route: "POST /v1/files/revert",
    status: 202,
    access: "write",
    input: InLibrary.extend({ path: FilePath, fetched: z.number() }),
    output: WebOrigin.extend({ path: z.string() }),
  }),
  "files.deleteCopies": call({
    summary: "Delete the earlier copy of a web page that was fetched at a time, or without `fetched` all of them",
    route: "POST /v1/files/delete-copies",
    access: "write",
    input: InLibrary.extend({ path: FilePath, fetched: z.number().optional() }),
    output: z.object({ deleted: z.number(), unfinished: z.string().optional() }),
  }),
  "files.untranscribed": call({
    summary: "Count the recordings that wait for a speech model or for consent, with the work that they would take",
    route: "GET /v1/files/untranscribed",
    access: "read",
    input: InLibrary,
    output: z.object({
      recordings: z.number(),
      seconds: z.number(),
      secondsOfWork: z.number(),
      /** Those that are tagged as songs, and not counted above. */
      songs: z.number(),
      /** The speech model in use, or the one to download. */
      model: z.string(),
    }),
  }),
  "files.transcribe": call({
    summary:
      "Transcribe the recordings that wait, songs excepted; or all at or under `paths`. It goes on after the reply",
    route: "POST /v1/files/transcribe",
    status: 202,
    access: "write",
    input: InLibrary.extend({ paths: Paths.optional() }),
    output: z.object({ recordings: z.number() }),
  }),
  "files.tag": call({
    summary: "Add tags to files, or take them off. Case makes no difference",
    route: "POST /v1/files/tag",
    access: "write",
    input: InLibrary.extend({ paths: Paths, add: Tags.default([]), remove: Tags.default([]) }),
    output: Nothing,
  }),
  "files.remove": call({
    summary: "Take files or subfolders out of a library and keep them out. Only uploads leave the disk",
    route: "POST /v1/files/remove",
    access: "write",
    input: InLibrary.extend({ paths: Paths }),
    output: z.object({ deletedUploads: z.array(z.string()) }),
  }),
  "files.removed": call({
    summary: "List the files and folders that were taken out of a library",
    route: "GET /v1/files/removed",
    access: "read",
    input: InLibrary,
    output: z.object({ paths: z.array(z.string()) }),
  }),
  "files.restore": call({
    summary: "Bring removed files back, with their tags",
    route: "POST /v1/files/restore",
    access: "admin",
    input: InLibrary.extend({ paths: Paths }),
    output: Nothing,
  }),
  "files.unlock": call({
    summary: "Give a locked PDF its password. With `remember`, the system's keychain keeps it",
    route: "POST /v1/files/unlock",
    access: "write",
    input: InLibrary.extend({
      path: FilePath,
      password: z.string().min(1).max(1000),
      remember: z.boolean().optional(),
    }),
    output: Nothing,
  }),
  "files.reindex": call({
    summary: "Read files again",
    route: "POST /v1/files/reindex",
    access: "write",
    input: InLibrary.extend({ paths: Paths }),
    output: z.object({ problems: z.array(Problem) }),
  }),
  "backup.create": call({
    summary: "Back the data folder up to one file",
    route: "POST /v1/backup",
    access: "admin",
    input: z.object({
      path: FilePath,
      passphrase: Passphrase,
      /** Replace an earlier backup of that name. */
      overwrite: z.boolean().default(false),
    }),
    output: z.object({ path: z.string(), bytes: z.number() }),
    events: Progress,
  }),
  "backup.inspect": call({
    summary: "Check a backup, and say what restoring it would delete or send away",
    route: "POST /v1/restore/inspect",
    access: "admin",
    input: z.object({ path: FilePath, passphrase: Passphrase }),
    output: RestoreEffects,
    events: Progress,
  }),
  "backup.restore": call({
    summary: "Replace the libraries, chats and settings with those of a backup",
    route: "POST /v1/restore",
    access: "admin",
    input: z.object({
      path: FilePath,
      passphrase: Passphrase,
      /** Use the backup's `destinations`. Otherwise its server is kept unused, and its indexes stay on this machine. */
      allowRemote: z.boolean().default(false),
    }),
    output: RestoreEffects,
    events: Progress,
  }),
};
