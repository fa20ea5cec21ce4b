import type { Location } from "../read/base/types.ts";
import type { WorkerMethods } from "./indexing/worker-methods.ts";
import type { IndexWorker } from "./indexing/workers.ts";
import type { LibraryState } from "./library-state.ts";
import { withPlainLocation } from "./sync/paths.ts";

type Request<Name extends keyof WorkerMethods> = Parameters<WorkerMethods[Name]>[0];
type Reply<Name extends keyof WorkerMethods> = ReturnType<WorkerMethods[Name]>;

function briefly<Result>(
  { shared, scratch }: LibraryState,
  file: string,
  work: (worker: IndexWorker, location: Location) => Promise<Result>,
): Promise<Result> {
  return withPlainLocation(file, scratch, (location) =>
    shared.readers.use((worker) => work(worker, location), { isBrief: true }),
  );
}

export function drawPage(state: LibraryState, request: Request<"drawPage">, signal: AbortSignal): Reply<"drawPage"> {
  return briefly(state, request.path, (worker, at) => worker.request("drawPage", { ...request, ...at }, { signal }));
}

export function placeLetters(
  state: LibraryState,
  request: Request<"placeLetters">,
  signal: AbortSignal,
): Reply<"placeLetters"> {
  return briefly(state, request.path, (worker, at) =>
    worker.request("placeLetters", { ...request, ...at }, { signal }),
  );
}

export function readSound(state: LibraryState, request: Request<"readSound">, signal: AbortSignal): Reply<"readSound"> {
  return briefly(state, request.path, (worker, { path }) =>
    worker.request("readSound", { ...request, path }, { signal }),
  );
}
