import type { WorkerMethods } from "./indexing/worker-methods.ts";
import type { LibraryState } from "./library-state.ts";
import { withPlainPath } from "./sync/paths.ts";

type DrawPage = WorkerMethods["drawPage"];

export function drawPage(
  { shared, scratch }: LibraryState,
  request: Parameters<DrawPage>[0],
  signal: AbortSignal,
): ReturnType<DrawPage> {
  return withPlainPath(request.path, scratch, (path) =>
    shared.readers.use((worker) => worker.request("drawPage", { ...request, path }, { signal }), { isBrief: true }),
  );
}
