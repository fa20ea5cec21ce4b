import { isProblemCode, toFailure } from "../../../../src-shared/errors.ts";
import type { Ledger } from "../records/ledger.ts";
import type { PassageRow } from "../store/rows.ts";
import { Batcher } from "./batcher.ts";
import { forEachAtOnce } from "./job.ts";
import { onWorker, type Pass, ROWS_PER_BATCH, readersAtOnce, splitSettings, withRows } from "./pass.ts";

function* unsplitContents(ledger: Ledger): Generator<number> {
  for (let page = ledger.unsplit(0, 100); page.length > 0; page = ledger.unsplit(page.at(-1) ?? 0, 100)) yield* page;
}

/** Gives an index the passages that it owes, from the stored documents. Returns whether any of those was lost. */
export async function splitContents(pass: Pass): Promise<boolean> {
  const { library, index, onAdvance } = pass;
  if (index.ledger.unsplit(0, 1).length === 0) return false;
  const split = await splitSettings(pass);
  library.setUntidy(true);
  const batcher = new Batcher<[number, PassageRow[]]>(ROWS_PER_BATCH, (batch) =>
    index.store.addPassages(
      batch.flatMap(([, rows]) => rows),
      () => {
        index.ledger.record(
          "passages",
          batch.map(([content, rows]) => [content, rows.length]),
        );
        library.filesChanged();
        onAdvance();
      },
    ),
  );
  let anyLost = false;
  const splitOne = async (content: number): Promise<void> => {
    const request = { content, documentFile: library.documents.fileOf(content), split };
    const [found, rows] = await onWorker(pass, "reading", (worker) =>
      withRows(pass, (options) => worker.request("split", request, options)),
    ).catch((error: unknown): [boolean, PassageRow[]] => {
      // Reading the file again will either cure the problem or list it.
      if (isProblemCode(toFailure(error).code)) return [false, []];
      throw error;
    });
    if (found) return batcher.add([content, rows], rows.length + 1);
    library.contents.forget(content);
    library.filesChanged();
    anyLost = true;
  };
  await forEachAtOnce(unsplitContents(index.ledger), readersAtOnce(pass), splitOne).finally(() => batcher.flush());
  return anyLost;
}
