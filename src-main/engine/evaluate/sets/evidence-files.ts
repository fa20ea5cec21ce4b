import type { LabelledQuestion } from "../../../../src-shared/contract/evaluate.ts";
import type { Source } from "../../../../src-shared/contract/library.ts";
import { KnownFiles } from "../../library/records/known-files.ts";
import { keepMentions } from "../../library/records/mentions.ts";
import type { Sql } from "../../library/records/sql.ts";
import { groupBy } from "../../support/lists.ts";
import { baseNameOf, namedAmong, nameInSource } from "./file-names.ts";

interface NamedFile {
  known: number;
  /** As it was when the set was kept. */
  path: string;
  now: string;
}

/** Which files the evidence of a question set means, whatever they are called since. */
export class EvidenceFiles {
  readonly #sql: Sql;
  readonly #library: number;

  constructor(sql: Sql, library: number) {
    this.#sql = sql;
    this.#library = library;
  }

  note(set: number, questions: readonly LabelledQuestion[]): void {
    const names = new Set(questions.flatMap(({ evidence = [] }) => evidence.map(({ file }) => file)));
    // A rated answer may cite a file that has gone. macOS spells accents apart.
    const spellings = [...names].map(baseNameOf).flatMap((name) => [name, name.normalize("NFD")]);
    const find = this.#finder(
      this.#sql.all<{ path: string }>(
        `SELECT path FROM (SELECT path FROM files WHERE library = ?1 UNION SELECT path FROM known_files WHERE library = ?1 AND NOT is_folder)
         WHERE file_name(path) IN (SELECT value FROM json_each(?2))`,
        this.#library,
        JSON.stringify(spellings),
      ),
    );
    const known = new KnownFiles(this.#sql, this.#library);
    const paths = new Set([...names].flatMap((name) => find(name).map(({ path }) => path)));
    const mentions = [...paths].map((written) => ({ written, known: known.ofQuoted(written) }));
    keepMentions(this.#sql, "question_set", set, mentions);
  }

  /** For a name as it is stored in the set. */
  meanings(set: number): (name: string) => NamedFile[] {
    return this.#finder(
      this.#sql.all<NamedFile>(
        "SELECT known, written AS path, path AS now FROM mentions CROSS JOIN known_files ON id = known WHERE question_set = ?",
        set,
      ),
    );
  }

  asNamedNow(set: number, questions: readonly LabelledQuestion[]): LabelledQuestion[] {
    const [meant, sources] = [this.meanings(set), this.#sources()];
    const nameNow = (name: string): string => {
      const [file, ...others] = meant(name);
      return file && others.length === 0 && file.now !== file.path ? nameInSource(file.now, sources) : name;
    };
    return questions.map((question) => ({
      ...question,
      evidence: question.evidence?.map((each) => ({ ...each, file: nameNow(each.file) })),
    }));
  }

  #finder<File extends { path: string }>(files: readonly File[]): (name: string) => File[] {
    const [byBaseName, sources] = [groupBy(files, ({ path }) => baseNameOf(path)), this.#sources()];
    return (name) => namedAmong(byBaseName.get(baseNameOf(name)) ?? [], name, sources);
  }

  #sources(): Pick<Source, "path" | "kind">[] {
    const sql = "SELECT path, kind FROM sources WHERE library = ? AND kind = 'folder' ORDER BY path";
    return this.#sql.all(sql, this.#library);
  }
}
