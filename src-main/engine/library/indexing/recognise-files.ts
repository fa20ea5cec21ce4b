import { toFailure } from "../../../../src-shared/errors.ts";
import { errorFields } from "../../support/log.ts";
import { onWorker, type Pass } from "./pass.ts";
import type { IndexWorker } from "./workers.ts";

/** Does the part of following files that needs a look inside them. Only a verdict or a hash leaves the reader's process. */
export async function recogniseFiles(pass: Pass): Promise<void> {
  const { library, signal } = pass;
  const { relatives, follower, scratch } = library;
  const at = async (path: string) => ({ path, scratch, password: await library.passwordFor(path) });
  // A file that crashes its reader must not hold up the scans.
  const look = <Result>(work: (worker: IndexWorker) => Promise<Result>): Promise<Result | undefined> =>
    onWorker(pass, "reading", work).catch((error: unknown) => {
      if (signal.aborted || toFailure(error).code === "cancelled") throw error;
      library.shared.log.warn("reading-failed", errorFields(error));
      return undefined;
    });

  for (const pair of relatives.uncompared()) {
    const [own, other] = [await at(pair.path), await at(pair.otherPath)];
    const [original, copy] = pair.kind === "successor" ? [other, own] : [own, other];
    const request = { original, copy, modelFolder: library.shared.folders.models };
    relatives.decide(pair, await look((worker) => worker.request("compare", request, { signal })));
    library.idsMoved();
  }
  for (const { id, path } of follower.unhashed()) {
    const where = await at(path);
    follower.noteHash(id, await look((worker) => worker.request("identify", where, { signal })));
  }
}
