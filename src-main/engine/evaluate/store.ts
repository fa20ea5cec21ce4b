import type { LabelledQuestion, QuestionSet, Run, RunInfo } from "../../../src-shared/contract/evaluate.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { Sql } from "../library/records/sql.ts";
import { type Database, transaction } from "../storage/database.ts";
import type { Changes } from "../support/changes.ts";
import { EvidenceFiles } from "./sets/evidence-files.ts";

export const RUNS_KEPT = 50;

export interface Questions {
  /** Absent for questions that are not kept. */
  setId?: number;
  name: string;
  questions: LabelledQuestion[];
}

/** The question sets and the runs of one library. */
export class EvaluationStore {
  readonly #database: Database;
  readonly #changes: Changes;
  readonly #library: number;
  readonly #evidence: EvidenceFiles;

  constructor(database: Database, changes: Changes, library: number) {
    this.#database = database;
    this.#changes = changes;
    this.#library = library;
    this.#evidence = new EvidenceFiles(new Sql(database), library);
  }

  sets(): QuestionSet[] {
    const rows = this.#all<Omit<QuestionSet, "modelLabelled"> & { modelLabelled: number }>(
      `SELECT name, origin, model_labelled AS modelLabelled, size AS questions, updated FROM question_sets
       WHERE library = ? ORDER BY updated DESC, id DESC`,
    );
    return rows.map((row) => ({ ...row, modelLabelled: row.modelLabelled === 1 }));
  }

  /** With each file under the name that it has now. */
  questions(set: string): Required<Questions> {
    const stored = this.#stored(set);
    return { ...stored, questions: this.#evidence.asNamedNow(stored.setId, stored.questions) };
  }

  #stored(set: string): Required<Questions> {
    const [row] = this.#all<{ id: number; name: string; questions: string }>(
      "SELECT id, name, questions FROM question_sets WHERE library = ? AND name = ?",
      set,
    );
    if (!row)
      throw new FootnoteError(
        "not-found",
        `This library has no question set "${set}". List the sets to see their names.`,
      );
    return { setId: row.id, name: row.name, questions: JSON.parse(row.questions) as LabelledQuestion[] };
  }

  /** There is one set of rated answers, which is replaced. Any other is added, under a name that is free. */
  saveSet(wanted: string, origin: QuestionSet["origin"], questions: readonly LabelledQuestion[]): QuestionSet {
    const sets = this.sets();
    const taken = new Set(sets.map(({ name }) => name.toLowerCase()));
    let name = wanted;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${wanted.slice(0, 190)} (${copy})`;
    if (origin === "rated") name = sets.find((set) => set.origin === origin)?.name ?? name;
    const modelLabelled = questions.some((question) => question.modelLabelled);
    const updated = Date.now();
    transaction(this.#database, () => {
      this.#change(
        `INSERT INTO question_sets (library, name, origin, model_labelled, updated, size, questions) VALUES (?, ?, ?, ?, ?, ?, ?)
       ON CONFLICT DO UPDATE SET updated = excluded.updated, size = excluded.size, questions = excluded.questions`,
        ...[name, origin, Number(modelLabelled), updated, questions.length, JSON.stringify(questions)],
      );
      this.#evidence.note(this.#stored(name).setId, questions);
    });
    return { name, origin, modelLabelled, questions: questions.length, updated };
  }

  /** Drops the questions that Footnote made from some files, and the wording of every scored answer. */
  forget(files: ReadonlySet<number>): void {
    const dropped = new Set<string>();
    for (const { name } of this.sets().filter(({ origin }) => origin !== "imported")) {
      const { setId, questions } = this.#stored(name);
      const meant = this.#evidence.meanings(setId);
      const isFromFiles = ({ evidence = [] }: LabelledQuestion): boolean =>
        evidence.some(({ file }) => meant(file).some(({ known }) => files.has(known)));
      const kept = questions.filter((question) => !isFromFiles(question));
      for (const { question } of questions.filter(isFromFiles)) dropped.add(question);
      if (kept.length === questions.length) continue;
      if (kept.length === 0) this.removeSet(name);
      else
        this.#change(
          "UPDATE question_sets SET size = ?2, questions = ?3 WHERE library = ?1 AND id = ?4",
          kept.length,
          JSON.stringify(kept),
          setId,
        );
    }
    for (const run of this.runs().map(({ id }) => this.run(id))) {
      if (run.kind !== "score") continue;
      const results = run.results
        .filter(({ question }) => !dropped.has(question))
        .map((result) => ({ ...result, answer: result.answer && { ...result.answer, text: "" } }));
      this.#change(
        "UPDATE evaluation_runs SET run = ?2 WHERE library = ?1 AND id = ?3",
        JSON.stringify({ ...run, results }),
        run.id,
      );
    }
  }

  removeSet(set: string): void {
    this.#change("DELETE FROM question_sets WHERE library = ? AND id = ?", this.#stored(set).setId);
  }

  runs(): RunInfo[] {
    return this.#all<RunInfo>(
      'SELECT id, kind, set_name AS "set", created FROM evaluation_runs WHERE library = ? ORDER BY position DESC',
    ).map((row) => ({ ...row }));
  }

  run(id: string): Run {
    const [row] = this.#all<{ run: string }>("SELECT run FROM evaluation_runs WHERE library = ? AND id = ?", id);
    if (!row) throw new FootnoteError("not-found", `This library has no run "${id}". List the runs to see their ids.`);
    return JSON.parse(row.run) as Run;
  }

  saveRun(run: Run, setId?: number): void {
    transaction(this.#database, () => {
      this.#change(
        "INSERT INTO evaluation_runs (library, id, question_set, set_name, kind, created, run) VALUES (?, ?, ?, ?, ?, ?, ?)",
        ...[run.id, setId ?? null, run.set, run.kind, run.created, JSON.stringify(run)],
      );
      this.#change(
        `DELETE FROM evaluation_runs WHERE library = ?1 AND position NOT IN
         (SELECT position FROM evaluation_runs WHERE library = ?1 ORDER BY position DESC LIMIT ${RUNS_KEPT})`,
      );
    });
  }

  removeRun(id: string): void {
    this.#change("DELETE FROM evaluation_runs WHERE library = ? AND id = ?", this.run(id).id);
  }

  /** The first parameter of every statement is the library. */
  #all<Row>(sql: string, ...values: string[]): Row[] {
    return this.#database.prepare(sql).all(this.#library, ...values) as Row[];
  }

  #change(sql: string, ...values: (string | number | null)[]): void {
    try {
      this.#database.prepare(sql).run(this.#library, ...values);
    } catch (error) {
      if (!/FOREIGN KEY/.test(String(error))) throw error;
      throw new FootnoteError(
        "not-found",
        "The library or the question set was deleted meanwhile, so nothing was kept.",
      );
    }
    this.#changes.announce("evaluation");
  }
}
