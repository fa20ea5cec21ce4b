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
const NOT_THE_INDEX =
  /too many open files|permission denied|read-only file system|cannot allocate|resources exhausted/i;
const REMOTE_FAILURE = /generic s3 error|error (performing|sending) |credential|forbidden|NoSuchBucket/i;

/** Tells damage from the faults that a rebuild would not cure. `lent` is for a query that another part wrote. */
export function explainFault(error: unknown, ledger: Ledger, { lent = false } = {}): unknown {
  if (error instanceof FootnoteError) return error;
  const { code, message } = toFailure(error);
  if (code !== "internal") return new FootnoteError(code, message, { cause: error });
  if (REMOTE_FAILURE.test(message)) {
    const remedy = "Check the connection, the bucket and the keys. Indexing goes on once it answers.";
    return new FootnoteError("network", `The library's S3 storage can't be reached. ${remedy}`, { cause: error });
  }
  const isTheQuery = !FROM_LANCE.test(message) || (BAD_QUERY.test(message) && !BAD_FILE.test(message));
  return NOT_THE_INDEX.test(message) || (lent && isTheQuery) ? error : new IndexDamage(ledger, error);
}
