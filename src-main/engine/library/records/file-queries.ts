import path from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { RequestOf } from "../../../../src-shared/contract/index.ts";
import type { FileInfo, Problem } from "../../../../src-shared/contract/library.ts";
import type { Filter } from "../../../../src-shared/contract/search.ts";
import type { ProblemCode } from "../../../../src-shared/errors.ts";
import { READING_WORK } from "../indexing/progress.ts";
import type { IndexedFile, UnreadFile } from "../types.ts";
import { PHOTO_TYPES, RECORDING_TYPES } from "./file-records.ts";
import { KnownFiles } from "./known-files.ts";
import { insideBounds, type Sql, type SqlValue } from "./sql.ts";

export interface FileDetails extends FileInfo {
  content?: number;
  version?: string;
  stamp: string;
}

export interface FileCounts {
  read: number;
  waiting: number;
  /** What reading the waiting files will take, in the unit of `Progress`. */
  waitingWork: number;
  /** The same for those that wait for OCR. */
  ocrWork: number;
  problems: number;
}

type IndexedTuple = [
  path: string,
  title: string,
  content: number,
  version: string,
  passages: number,
  modified: number,
  dated: number | null,
];

interface DetailsRow extends Pick<FileDetails, "path" | "bytes" | "modified" | "state" | "stamp"> {
  title: string | null;
  format: string | null;
  pages: number | null;
  passages: number | null;
  tags: string | null;
  metadata: string | null;
  warnings: string | null;
  problem_code: ProblemCode | null;
  problem_message: string | null;
  content: number | null;
  hash: string | null;
  seconds: number | null;
  heard: number | null;
  subtitles: string | null;
  address: string | null;
  fetched: number | null;
}

/** A piece of a WHERE clause, with its values. */
type Condition = [text: string, ...values: SqlValue[]];

const FILES_PER_TURN = 4000;
const LISTED = "(SELECT value FROM json_each(?))";
const HAS_TAG = `files.id IN (SELECT file FROM known_files INDEXED BY known_tagged WHERE tags IS NOT NULL AND file IS NOT NULL
  AND EXISTS (SELECT 1 FROM json_each(tags) WHERE lower_case(value) IN (SELECT lower_case(value) FROM json_each(?))))`;
const OFFLINE = "folder IN (SELECT id FROM folders WHERE offline)";
/** One that is about to be tried again does not count. */
const HAS_PROBLEM = `problem_code IS NOT NULL AND (pending IS NULL OR ${OFFLINE})`;
/** A photo, or a recording without speech, is no fault to be put right. */
const HAS_NO_TEXT = `(problem_code = 'empty' AND files.bytes > 0 AND (files.type IN ${PHOTO_TYPES} OR files.type IN ${RECORDING_TYPES}))`;
const NEEDS_ATTENTION = `${HAS_PROBLEM} AND NOT ${HAS_NO_TEXT}`;
const AWAITS_OCR = `(pending = 'ocr' AND NOT ${OFFLINE})`;
const UNSPLIT = "SELECT content FROM ledger INDEXED BY ledger_unsplit WHERE index_id = ?1 AND passages IS NULL";
const UNEMBEDDED =
  "SELECT content FROM ledger INDEXED BY ledger_unembedded WHERE index_id = ?1 AND embedded < passages";
const STATE = `CASE WHEN ${OFFLINE} THEN 'offline' WHEN pending IS NOT NULL THEN 'waiting'
  WHEN ${HAS_NO_TEXT} THEN 'no-text' WHEN problem_code IS NOT NULL THEN 'problem' WHEN files.content IN (${UNSPLIT}) THEN 'waiting'
  WHEN files.content IN (${UNEMBEDDED}) THEN 'embedding' ELSE 'ready' END`;

function titleOf(file: string, ownTitle: string | null): string {
  return ownTitle || path.parse(file).name;
}

/** Days are those of the user's own clock. */
function startOfDay(date: string, daysLater = 0): number {
  const day = new Date(`${date}T00:00:00`);
  return day.setDate(day.getDate() + daysLater);
}

function filterConditions(sql: Sql, library: number, { paths, types, tags, after, before }: Filter): Condition[] {
  const conditions: Condition[] = [];
  if (paths?.length) {
    const resolved = new KnownFiles(sql, library).whereNow(paths).flatMap((each) => each ?? []);
    const inside = `SELECT inside.id FROM json_each(?) CROSS JOIN files AS inside
      ON inside.library = ? AND inside.path > value ->> 0 AND inside.path < value ->> 1`;
    const bounds = JSON.stringify(resolved.map(insideBounds));
    conditions.push([`(path IN ${LISTED} OR files.id IN (${inside}))`, JSON.stringify(resolved), bounds, library]);
  }
  if (types?.length) {
    const extensions = types.map((type) => type.replace(/^\./, "").toLowerCase());
    conditions.push([`files.type IN ${LISTED}`, JSON.stringify(extensions)]);
  }
  if (tags?.length) conditions.push([HAS_TAG, JSON.stringify(tags)]);
  if (after) conditions.push(["modified >= ?", startOfDay(after)]);
  if (before) conditions.push(["modified < ?", startOfDay(before, 1)]);
  return conditions;
}

/** SQLite's LIKE knows the cases of ASCII letters alone, so each letter is matched as a set of both. */
function globContaining(text: string): string {
  const sets = [...text].map((letter) => {
    const cases = [...new Set([letter, letter.toLowerCase(), letter.toUpperCase()])].filter((c) => [...c].length === 1);
    return cases.length > 1 || "*?[".includes(letter) ? `[${cases.join("")}]` : letter;
  });
  return `*${sets.join("")}*`;
}

function holding(text: string): [test: string, pattern: string] {
  return /^[ -~]*$/.test(text)
    ? ["LIKE ? ESCAPE '\\'", `%${text.replace(/[\\%_]/g, "\\$&")}%`]
    : ["GLOB ?", globContaining(text)];
}

function matchCondition(match: string): Condition {
  const [test, pattern] = holding(match);
  return [
    `(path ${test} OR content IN (SELECT id FROM contents WHERE title != '' AND title ${test}))`,
    pattern,
    pattern,
  ];
}

/** The first test is the quick one. */
function nameCondition(column: string, name: string): Condition {
  const [test, pattern] = holding(name);
  return [`${column} ${test} AND file_name(${column}) ${test}`, pattern, pattern];
}

function allOf(conditions: Condition[]): Condition {
  return [conditions.map(([text]) => text).join(" AND "), ...conditions.flatMap(([, ...values]) => values)];
}

function toDetails(row: DetailsRow): FileDetails {
  const parse = <Value>(json: string | null): Value | undefined => (json ? (JSON.parse(json) as Value) : undefined);
  const { path: file, bytes, modified, state, stamp, problem_code: code, problem_message: message } = row;
  return {
    path: file,
    title: titleOf(file, row.title),
    format: row.format ?? undefined,
    bytes,
    modified,
    state,
    pages: row.pages ?? undefined,
    passages: row.passages ?? 0,
    tags: parse(row.tags) ?? [],
    metadata: parse(row.metadata),
    problem: code && message && state !== "waiting" && state !== "no-text" ? { code, message } : undefined,
    warnings: parse(row.warnings),
    ...(row.seconds !== null && {
      recording: { seconds: row.seconds, heard: row.heard ?? row.seconds, subtitles: row.subtitles ?? undefined },
    }),
    ...(row.address !== null && { web: { address: row.address, fetched: row.fetched ?? 0 } }),
    content: row.content ?? undefined,
    version: row.hash ?? undefined,
    stamp,
  };
}

/** Questions about a library's files, as one index holds them. */
export class FileQueries {
  readonly #sql: Sql;
  readonly #library: number;
  readonly #index: number;

  constructor(sql: Sql, library: number, index: number) {
    this.#sql = sql;
    this.#library = library;
    this.#index = index;
  }

  indexed(filter: Filter = {}, contents?: readonly number[]): IndexedFile[] {
    // The plus keeps SQLite from going through the whole library for a few contents.
    const scope: Condition = contents
      ? [`+files.library = ? AND files.content IN ${LISTED}`, this.#library, JSON.stringify(contents)]
      : ["files.library = ?", this.#library];
    // Of a content's files the first is cited, and one that can be opened is the better.
    return this.#indexed(
      allOf([scope, ...filterConditions(this.#sql, this.#library, filter)]),
      -1,
      contents ? `${OFFLINE}, path` : "path",
    );
  }

  unread(filter: Filter = {}): UnreadFile[] {
    const [where, ...values] = allOf([
      [
        `(content IS NULL OR content IN (${UNSPLIT}) OR ${AWAITS_OCR}) AND library = ? AND kept_out IS NULL`,
        this.#index,
        this.#library,
      ],
      ...filterConditions(this.#sql, this.#library, filter),
    ]);
    const problem = `CASE WHEN ${HAS_PROBLEM} THEN problem_message
      WHEN content IS NULL AND ${OFFLINE} THEN 'Its drive or folder is offline. Connect it again.' END`;
    return this.#sql
      .json<[string, string | null]>(
        `SELECT json_group_array(json_array(path, ${problem})) FROM files WHERE ${where}`,
        ...values,
      )
      .map(([file, message]) => ({ path: file, problem: message ?? undefined }));
  }

  unembedded(): number[] {
    return this.#sql.column(UNEMBEDDED, this.#index);
  }

  async allIndexed(): Promise<IndexedFile[]> {
    const files: IndexedFile[] = [];
    for (;;) {
      const page = this.#indexed(
        ["files.library = ? AND path > ?", this.#library, files.at(-1)?.path ?? ""],
        FILES_PER_TURN,
      );
      files.push(...page);
      if (page.length < FILES_PER_TURN) return files;
      await nextTurn();
    }
  }

  #indexed([where, ...values]: Condition, limit: number, order = "path"): IndexedFile[] {
    return this.#sql
      .json<IndexedTuple>(
        `SELECT json_group_array(json_array(path, title, content, hash, passages, modified, dated)) FROM
         (SELECT path, title, files.content, hash, passages, modified, dated FROM files
          CROSS JOIN contents ON contents.id = files.content
          CROSS JOIN ledger ON index_id = ? AND ledger.content = files.content
          WHERE passages IS NOT NULL AND ${where} ORDER BY ${order} LIMIT ?)`,
        this.#index,
        ...values,
        limit,
      )
      .map(([file, title, content, version, passages, modified, dated]) => ({
        path: file,
        title: titleOf(file, title),
        content,
        version,
        passages,
        modified,
        ...(dated && { dated }),
      }));
  }

  details(file: string): FileDetails | undefined {
    return this.#details(["files.library = ? AND files.path = ? AND kept_out IS NULL", this.#library, file])[0];
  }

  list({ match, name, paths, state, tag, offset, limit }: RequestOf<"files.list">): {
    files: FileInfo[];
    total: number;
  } {
    // The first condition gives the index its number, which STATE refers to.
    const conditions: Condition[] = [["?1 AND library = ? AND kept_out IS NULL", this.#index, this.#library]];
    if (match) conditions.push(matchCondition(match));
    if (name) conditions.push(nameCondition("path", name));
    if (paths) conditions.push([`path IN ${LISTED}`, JSON.stringify(paths.map((each) => path.resolve(each)))]);
    if (state) conditions.push([`${state === "problem" ? "problem_code IS NOT NULL AND" : ""} ${STATE} = ?`, state]);
    if (tag) conditions.push([HAS_TAG, JSON.stringify([tag])]);
    const [where, ...values] = allOf(conditions);
    const page = `SELECT id FROM files WHERE ${where} ORDER BY path LIMIT ? OFFSET ?`;
    const ids = this.#sql.column<number>(page, ...values, limit, offset);
    const isLastPage = ids.length < limit && (ids.length > 0 || offset === 0);
    return {
      files: this.#details([`files.id IN ${LISTED}`, JSON.stringify(ids)]).map(
        ({ content: _content, version: _version, stamp: _stamp, ...file }) => file,
      ),
      total: isLastPage
        ? offset + ids.length
        : this.#sql.number(`SELECT count(*) FROM files WHERE ${where}`, ...values),
    };
  }

  folders({ name = "", limit }: RequestOf<"files.folders">): string[] {
    const [named, ...values] = nameCondition("folders.path", name);
    return this.#sql.column(
      `SELECT DISTINCT folders.path FROM sources JOIN folders ON source = sources.id
        WHERE library = ? AND kind = 'folder' AND ${named}
        ORDER BY length(folders.path) - length(replace(folders.path, ?, '')), folders.path LIMIT ?`,
      ...[this.#library, ...values, path.sep, limit],
    );
  }

  tags(): Record<string, number> {
    const tags = this.#sql.json<[string, number]>(
      `SELECT json_group_array(json_array(value, files)) FROM
       (SELECT min(value) AS value, count(DISTINCT file) AS files FROM known_files INDEXED BY known_tagged, json_each(tags)
        WHERE library = ? AND tags IS NOT NULL AND file IS NOT NULL AND removed IS NULL GROUP BY lower_case(json_each.value))`,
      this.#library,
    );
    return Object.fromEntries(tags);
  }

  #details([where, ...values]: Condition): FileDetails[] {
    return this.#sql
      .all<DetailsRow>(
        `SELECT files.path, files.bytes, files.modified, files.stamp, tags, metadata, seconds, heard, address, fetched,
            (SELECT path FROM files AS other WHERE other.id = subtitles) AS subtitles, problem_code, problem_message, files.content,
           contents.hash, title, format, pages, warnings, passages, ${STATE} AS state
         FROM files LEFT JOIN contents ON contents.id = files.content
          LEFT JOIN recordings ON recordings.file = files.id AND recordings.stamp = files.stamp
          LEFT JOIN known_files ON known_files.file = files.id
          LEFT JOIN web_pages ON web_pages.file = files.id
         LEFT JOIN ledger ON index_id = ?1 AND ledger.content = files.content WHERE ${where} ORDER BY files.path`,
        this.#index,
        ...values,
      )
      .map(toDetails);
  }

  problems(): Problem[] {
    return this.#sql.json(
      `SELECT json_group_array(json_object('path', path, 'code', problem_code, 'message', problem_message))
       FROM files INDEXED BY files_with_problems WHERE library = ? AND ${NEEDS_ATTENTION}`,
      this.#library,
    );
  }

  /** Files that are offline can't be read, so they are not waited for. */
  counts(): FileCounts {
    const count = (from: string): number => this.#sql.number(`SELECT count(*) FROM ${from}`, this.#library);
    const waiting = this.#sql.get<{ waiting: number; waitingWork: number; ocrWork: number }>(
      `SELECT count(*) AS waiting, total(iif(pending = 'ocr', 0, ${READING_WORK})) AS waitingWork,
         total(iif(pending = 'ocr', ${READING_WORK}, 0)) AS ocrWork FROM files INDEXED BY files_pending
       WHERE library = ? AND pending IS NOT NULL AND NOT ${OFFLINE}`,
      this.#library,
    );
    return {
      read: count("files INDEXED BY files_by_content WHERE library = ? AND content IS NOT NULL"),
      problems: count(`files INDEXED BY files_with_problems WHERE library = ? AND ${NEEDS_ATTENTION}`),
      waiting: 0,
      waitingWork: 0,
      ocrWork: 0,
      ...waiting,
    };
  }

  totals(): { pages: number; sourceBytes: number; types: Record<string, number>; tags: Record<string, number> } {
    const types = this.#sql.all<{ type: string; files: number; bytes: number }>(
      "SELECT type, count(*) AS files, sum(bytes) AS bytes FROM files NOT INDEXED WHERE library = ? AND content IS NOT NULL GROUP BY type",
      this.#library,
    );
    return {
      pages: this.#sql.number("SELECT sum(pages * files) FROM contents NOT INDEXED WHERE library = ?", this.#library),
      sourceBytes: types.reduce((sum, { bytes }) => sum + bytes, 0),
      types: Object.fromEntries(types.map(({ type, files }) => [type, files])),
      tags: this.tags(),
    };
  }
}
