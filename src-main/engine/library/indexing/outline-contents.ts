import { isProblemCode, toFailure } from "../../../../src-shared/errors.ts";
import type { TableOutline } from "../table-outline.ts";
import { forEachAtOnce } from "./job.ts";
import { onWorker, type Pass, readersAtOnce } from "./pass.ts";

const CONTENTS_PER_ROUND = 200;

/** Lists the tables of documents that were stored without such a list. It needs none of their files. */
export async function outlineContents(pass: Pass): Promise<void> {
  const { library, signal } = pass;
  const outlineOne = async (content: number): Promise<void> => {
    const tables = await onWorker(pass, "reading", (worker) =>
      worker.request("outline", library.documents.fileOf(content), { signal }),
    ).catch((error: unknown): TableOutline[] => {
      if (isProblemCode(toFailure(error).code)) return [];
      throw error;
    });
    library.contents.setTables(content, tables);
  };
  for (;;) {
    const contents = library.contents.unoutlined(CONTENTS_PER_ROUND);
    if (contents.length === 0) return;
    await forEachAtOnce(contents.values(), readersAtOnce(pass), outlineOne).finally(() => library.filesChanged());
  }
}
