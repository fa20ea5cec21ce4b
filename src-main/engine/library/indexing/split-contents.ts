import { isProblemCode, toFailure } from "../../../../src-shared/errors.ts";
import type { Ledger } from "../records/ledger.ts";
import type { PassageRow } from "../store/rows.ts";
import { Batcher } from "./batcher.ts";
import { forEachAtOnce } from "./job.ts";
import { onWorker, type Pass, ROWS_PER_BATCH, readersAtOnce, splitSettings, spoolFor, withRows } from "./pass.ts";
import { readSpool, removeSpool } from "./spool.ts";

function* unsplitContents(ledger: Ledger): Generator<number> {
  for (let page = ledger.unsplit(0, 100); page.length > 0; page = ledger.unsplit(page.at(-1) ?? 0, 100)) yield* page;
}

/** Gives an index the passages that it owes, from the stored documents. Returns whether any of those was lost. */
export async function splitContents(pass: Pass): Promise<boolean> {
  const { library, index, onAdvance } = pass;
  if (index.ledger.unsplit(0, 1).length === 0) return false;
  const split = await splitSettings(pass);
  library.setUntidy(true);
  const record = (counts: [content: number, rows: number][]): void => {
    index.ledger.record("passages", counts);
    library.filesChanged();
    onAdvance();
  };
  const batcher = new Batcher<[number, PassageRow[]]>(ROWS_PER_BATCH, (batch) =>
    index.store.addPassages(
      batch.flatMap(([, rows]) => rows),
      () => record(batch.map(([content, rows]) => [content, rows.length])),
    ),
  );
  let anyLost = false;
  const splitOne = async (content: number): Promise<void> => {
    const spool = spoolFor(pass, content);
    const request = { content, documentFile: library.documents.fileOf(content), split, spool };
    try {
      const [found, rows] = await onWorker(pass, "reading", (worker) =>
        withRows(pass, (options) => worker.request("split", request, options)),
      ).catch((error: unknown): [undefined, PassageRow[]] => {
        // Reading the file again will either cure the problem or list it.
        if (isProblemCode(toFailure(error).code)) return [undefined, []];
        throw error;
      });
      if (found?.spooled)
        return await index.store.addManyPassages(content, readSpool(spool, pass.signal), () =>
          record([[content, found.spooled]]),
        );
      if (found) return await batcher.add([content, rows], rows.length + 1);
    } finally {
      await removeSpool(spool);
    }
    library.contents.forget(content);
    library.filesChanged();
    anyLost = true;
  };
  await forEachAtOnce(unsplitContents(index.ledger), readersAtOnce(pass), splitOne).finally(() => batcher.flush());
  return anyLost;
}
