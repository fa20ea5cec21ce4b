import { setTimeout as sleep } from "node:timers/promises";
import { FootnoteError, toFailure } from "../../../../src-shared/errors.ts";
import type { Ledger } from "../records/ledger.ts";

/** The index can't be trusted, and must be built again. */
export class IndexDamage extends FootnoteError {
  /** Says which index it is. */
  readonly ledger: Ledger;

  constructor(ledger: Ledger, cause: unknown) {
    super("damaged", "The library's index is damaged and is being rebuilt. Try again in a moment.", { cause });
    this.ledger = ledger;
  }
}

const FROM_LANCE = /lance|arrow|panic|table .* not found|failed to (execute|get next batch)/i;
const BAD_QUERY = /invalid user input|schema error/i;
const BAD_FILE = /magic|corrupt|footer|decod/i;
/** What a file that is cut short, garbled or gone makes LanceDB say. */
const DAMAGE =
  /magic|corrupt|footer|decod|panic|not found|no such file|out of (?:range|bounds)|invalid (?:range|wire|tag|utf|version)|end of (?:file|stream)|\beof\b|fill whole buffer|too small|protobuf|unsupported.* version/i;
/** Rust words a system's error in the user's language, so only its number can be gone by. */
const OS_ERROR = /\(os error (\d+)\)/;
const NUMBERS = {
  windows: { missing: [2, 3], full: [39, 112], locked: [5, 32, 33, 1224] },
  posix: { missing: [2], full: [28], locked: [11, 16, 26, 35] },
};
const PAUSES_MS = [100, 400, 1500];
const REMOTE_FAILURE = /generic s3 error|error (performing|sending) |credential|forbidden|NoSuchBucket/i;

function systemFault(error: unknown, platform: NodeJS.Platform): "missing" | "full" | "locked" | "other" | undefined {
  const number = OS_ERROR.exec(String(error))?.[1];
  if (!number) return undefined;
  const known = NUMBERS[platform === "win32" ? "windows" : "posix"];
  return (["missing", "full", "locked"] as const).find((kind) => known[kind].includes(Number(number))) ?? "other";
}

/** Tries again while another program, such as a virus scanner, holds one of the index's files. */
export async function outlastingLocks<Result>(
  work: () => Promise<Result>,
  platform: NodeJS.Platform = process.platform,
): Promise<Result> {
  for (const pause of PAUSES_MS) {
    try {
      return await work();
    } catch (error) {
      if (systemFault(error, platform) !== "locked") throw error;
      await sleep(pause);
    }
  }
  return work();
}

/** Only a positive sign of damage has the index rebuilt. `lent` is for a query that another part wrote. */
export function explainFault(
  error: unknown,
  ledger: Ledger,
  { lent = false, platform = process.platform } = {},
): unknown {
  if (error instanceof FootnoteError) return error;
  const fault = systemFault(error, platform);
  const { code, message } = toFailure(fault === "full" ? "ENOSPC" : error);
  if (code !== "internal") return new FootnoteError(code, message, { cause: error });
  if (REMOTE_FAILURE.test(message)) {
    const remedy = "Check the connection, the bucket and the keys. Indexing goes on once it answers.";
    return new FootnoteError("network", `The library's S3 storage can't be reached. ${remedy}`, { cause: error });
  }
  if (fault && fault !== "missing") {
    const remedy = "Check the data folder's disk and permissions, and have a virus scanner or sync app leave it alone.";
    const said = `The system keeps Footnote from the library's index ${OS_ERROR.exec(message)?.[0]}. ${remedy}`;
    return new FootnoteError("unreadable", said, { cause: error });
  }
  const isTheQuery = !FROM_LANCE.test(message) || (BAD_QUERY.test(message) && !BAD_FILE.test(message));
  return (fault || DAMAGE.test(message)) && !(lent && isTheQuery) ? new IndexDamage(ledger, error) : error;
}
