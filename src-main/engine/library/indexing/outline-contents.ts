import { isProblemCode, toFailure } from "../../../../src-shared/errors.ts";
import { type Outline, outlineOf } from "../outline.ts";
import { forEachAtOnce } from "./job.ts";
import { onWorker, type Pass, readersAtOnce } from "./pass.ts";

const CONTENTS_PER_ROUND = 200;

/** Outlines the documents that were stored without an outline. It needs none of their files. */
export async function outlineContents(pass: Pass): Promise<void> {
  const { library, signal } = pass;
  const outlineOne = async (content: number): Promise<void> => {
    const outline = await onWorker(pass, "reading", (worker) =>
      worker.request("outline", library.documents.fileOf(content), { signal }),
    ).catch((error: unknown): Outline => {
      if (isProblemCode(toFailure(error).code)) return outlineOf(undefined);
      throw error;
    });
    library.contents.setOutline(content, outline);
  };
  for (;;) {
    const contents = library.contents.unoutlined(CONTENTS_PER_ROUND);
    if (contents.length === 0) return;
    await forEachAtOnce(contents.values(), readersAtOnce(pass), outlineOne).finally(() => library.filesChanged());
  }
}
