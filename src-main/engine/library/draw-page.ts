import type { WorkerMethods } from "./indexing/worker-methods.ts";
import type { LibraryState } from "./library-state.ts";
import { withPlainLocation } from "./sync/paths.ts";

type DrawPage = WorkerMethods["drawPage"];

export function drawPage(
  { shared, scratch }: LibraryState,
  request: Parameters<DrawPage>[0],
  signal: AbortSignal,
): ReturnType<DrawPage> {
  return withPlainLocation(request.path, scratch, (location) =>
    shared.readers.use((worker) => worker.request("drawPage", { ...request, ...location }, { signal }), {
      isBrief: true,
    }),
  );
}
