import type { WorkerMethods } from "./indexing/worker-methods.ts";
import type { LibraryState } from "./library-state.ts";
import { withPlainLocation } from "./sync/paths.ts";

type DrawPage = WorkerMethods["drawPage"];
type PlaceLetters = WorkerMethods["placeLetters"];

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

export function placeLetters(
  { shared, scratch }: LibraryState,
  request: Parameters<PlaceLetters>[0],
  signal: AbortSignal,
): ReturnType<PlaceLetters> {
  return withPlainLocation(request.path, scratch, (location) =>
    shared.readers.use((worker) => worker.request("placeLetters", { ...request, ...location }, { signal }), {
      isBrief: true,
    }),
  );
}
