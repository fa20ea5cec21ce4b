import type { Run, SearchSetup } from "../../../../src-shared/contract/evaluate.ts";
import type { LibraryInfo } from "../../../../src-shared/contract/library.ts";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import { describeVerdict, differences } from "../../../../src-shared/evaluation.ts";

/** The winner of a trial, if it is really better than what the library has now. */
export function provenWinner(run: Run, library: LibraryInfo): SearchSetup {
  if (run.kind !== "trial")
    throw new FootnoteError("invalid", "This run is a score, which has no winner. Run a trial.");
  const winner = run.candidates[run.winner];
  if (!winner || !run.better) throw new FootnoteError("conflict", `There is nothing to apply. ${describeVerdict(run)}`);
  const has = (setup: SearchSetup): boolean => differences(library, setup).length === 0;
  if (library.embedder !== run.setup.embedder || !(has(run.setup) || has(winner))) {
    throw new FootnoteError("conflict", "The library's settings have changed since this trial. Run it again.");
  }
  return { chunking: winner.chunking, tuning: winner.tuning };
}
