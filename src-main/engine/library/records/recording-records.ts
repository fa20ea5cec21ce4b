import type { Heard, SpokenLine } from "../../sound/listen.ts";
import type { PendingFile } from "./file-records.ts";
import type { Sql } from "./sql.ts";

export interface RecordingFacts {
  seconds: number;
  isMusic: boolean;
}

export interface Untranscribed extends RecordingFacts {
  id: number;
  path: string;
  /** Whether it has been passed over for its subtitles. */
  isPassedOver: boolean;
  subtitles: number | null;
}

const RECORDINGS = "recordings CROSS JOIN files ON files.id = file AND files.stamp = recordings.stamp";
/** One that is to be transcribed waits among the scans, and joins their queue when it is whole. */
const QUEUED = `${RECORDINGS} WHERE library = ? AND pending = 'ocr' AND heard IS NOT NULL
  AND folder NOT IN (SELECT id FROM folders WHERE offline)`;

/** A library's recordings, and their transcripts while those are made. */
export class RecordingRecords {
  readonly #sql: Sql;
  readonly #library: number;

  constructor(sql: Sql, library: number) {
    this.#sql = sql;
    this.#library = library;
  }

  /** Takes up a transcript of the same sound that was under way, and returns whether it did. Otherwise it starts afresh. */
  note({ id, stamp, pending }: PendingFile, { seconds, isMusic }: RecordingFacts): boolean {
    const same = "library = ?1 AND sound = rtrim(?2, '0123456789.') AND seconds = ?3";
    return this.#sql.transaction(() => {
      const begun =
        pending === "reread"
          ? undefined
          : this.#sql.get<{ heard: number | null; lines: string }>(
              `SELECT heard, lines FROM transcripts_under_way WHERE ${same}
               UNION ALL SELECT heard, lines FROM interrupted_transcripts WHERE ${same} ORDER BY heard DESC NULLS FIRST LIMIT 1`,
              ...[this.#library, stamp, seconds],
            );
      this.#sql.run(`DELETE FROM interrupted_transcripts WHERE ${same}`, this.#library, stamp, seconds);
      this.#sql.run("DELETE FROM recordings WHERE file = ?", id);
      const noted = this.#sql.run(
        "INSERT INTO recordings SELECT id, ?, ?, ?, NULL, ? FROM files WHERE id = ? AND kept_out IS NULL",
        ...[stamp, seconds, Number(isMusic), begun ? begun.heard : 0, id],
      );
      if (!begun || noted === 0) return false;
      this.#sql.run("INSERT INTO spoken_lines SELECT ?, value ->> 0, value ->> 1 FROM json_each(?)", id, begun.lines);
      return true;
    });
  }

  /** Those of recordings that left up to a time. Returns whether there were any. */
  dropInterrupted(upTo: number): boolean {
    return (
      this.#sql.run("DELETE FROM interrupted_transcripts WHERE library = ? AND left_at <= ?", this.#library, upTo) > 0
    );
  }

  /** Those that are neither transcribed nor queued. */
  untranscribed(): Untranscribed[] {
    return this.#sql.json(
      `SELECT json_group_array(json_object('id', file, 'path', path, 'seconds', seconds, 'subtitles', subtitles,
          'isMusic', json(iif(is_music, 'true', 'false')), 'isPassedOver', json(iif(problem_code = 'empty', 'true', 'false'))))
        FROM ${RECORDINGS} WHERE library = ? AND pending IS NULL AND heard IS NOT NULL AND problem_code IN ('unsupported', 'empty')`,
      this.#library,
    );
  }

  subtitleFiles(): [id: number, path: string][] {
    return this.#sql.json(
      "SELECT json_group_array(json_array(id, path)) FROM files WHERE library = ? AND type IN ('srt', 'vtt') AND content IS NOT NULL",
      this.#library,
    );
  }

  /** With subtitles it needs no attention, and without them it does again. */
  setSubtitles(id: number, subtitles: number | null): void {
    this.#sql.run("UPDATE recordings SET subtitles = ? WHERE file = ?", subtitles, id);
    this.#sql.run("UPDATE files SET problem_code = ? WHERE id = ?", subtitles === null ? "unsupported" : "empty", id);
  }

  /** The recording that a file is the subtitles of. */
  beside(subtitles: string): { path: string; seconds: number } | undefined {
    const sql = `SELECT path, seconds FROM ${RECORDINGS} WHERE subtitles = (SELECT id FROM files WHERE library = ? AND path = ?)`;
    return this.#sql.get(sql, this.#library, subtitles);
  }

  enqueue(ids: readonly number[]): void {
    this.#sql.run(
      "UPDATE files SET pending = 'ocr', problem_code = NULL, problem_message = NULL WHERE id IN (SELECT value FROM json_each(?))",
      JSON.stringify(ids),
    );
  }

  /** The one that is nearest to its end. */
  next(): (PendingFile & { heard: number; seconds: number }) | undefined {
    return this.#sql.get(
      `SELECT id, path, type, bytes, files.stamp, pending, content, NULL AS hash, heard, seconds FROM ${QUEUED} ORDER BY seconds - heard LIMIT 1`,
      this.#library,
    );
  }

  /** In seconds, of those that are queued. */
  totals(): { heard: number; left: number } {
    const sql = `SELECT total(heard) AS heard, total(max(1, seconds - heard)) AS left FROM ${QUEUED}`;
    return this.#sql.get(sql, this.#library) ?? { heard: 0, left: 0 };
  }

  /** Keeps nothing if the file has changed, or been started afresh, meanwhile. */
  add({ id, stamp, heard }: PendingFile & { heard: number }, { lines, next }: Heard): void {
    this.#sql.transaction(() => {
      const advance = "UPDATE recordings SET heard = ? WHERE file = ? AND stamp = ? AND heard = ?";
      if (this.#sql.run(advance, next ?? null, id, stamp, heard) === 0) return;
      for (const { time, text } of lines) this.#sql.run("INSERT INTO spoken_lines VALUES (?, ?, ?)", id, time, text);
    });
  }

  /** Nothing, unless it is whole. */
  transcript({ id, stamp }: PendingFile): SpokenLine[] | undefined {
    if (!this.#sql.number("SELECT 1 FROM recordings WHERE file = ? AND stamp = ? AND heard IS NULL", id, stamp))
      return undefined;
    return this.#sql.all("SELECT time, text FROM spoken_lines WHERE file = ? ORDER BY rowid", id);
  }

  dropUsedLines(): void {
    this.#sql.run(`DELETE FROM spoken_lines WHERE file IN (SELECT file FROM recordings CROSS JOIN files ON files.id = file
      WHERE pending IS NULL AND (heard IS NULL OR files.stamp != recordings.stamp))`);
  }
}
