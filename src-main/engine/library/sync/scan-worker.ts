// Apart from the readers' worker, because it has little to load and every start waits for it.
import { setImmediate as nextTurn } from "node:timers/promises";
import { type MethodContext, serveParent } from "../../support/child-side.ts";
import { type Finding, type WalkRequest, walk } from "./walk.ts";

const REPORT_EVERY_MS = 100;
/** Few enough for the engine to take in without a stall. */
const ENTRIES_PER_EVENT = 1000;

/** Sends its findings as events. An empty list is a sign of life. */
async function scan(request: WalkRequest, { emit }: MethodContext): Promise<void> {
  let findings: Finding[] = [];
  let [entries, last] = [0, performance.now()];
  for (const finding of walk(request)) {
    if (finding) findings.push(finding);
    if (finding?.type === "entries") entries += finding.entries.length;
    if (entries < ENTRIES_PER_EVENT && performance.now() - last < REPORT_EVERY_MS) continue;
    emit(findings);
    await nextTurn();
    [findings, entries, last] = [[], 0, performance.now()];
  }
  emit(findings);
}

const methods = { scan, start: (_: undefined): void => {} };
export type ScanMethods = typeof methods;

serveParent(methods);
