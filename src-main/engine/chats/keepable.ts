import type { Exchange, Trace } from "../../../src-shared/contract/answer.ts";
import { redact } from "../erase/redact.ts";
import { KnownFiles } from "../library/records/known-files.ts";
import { type Mention, pathsIn } from "../library/records/mentions.ts";
import type { Sql } from "../library/records/sql.ts";

interface Keepable {
  exchange: Exchange;
  /** None, if it may hold text of a file that has left. */
  trace?: Trace;
  mentions: Mention[];
}

/** A new exchange with the ids of its files, and without what would have been erased had it been stored a moment sooner. */
export function asItMayBeKept(
  sql: Sql,
  library: number,
  exchange: Exchange,
  trace: Trace,
  used: readonly string[],
): Keepable {
  const known = new KnownFiles(sql, library);
  const { quoted, named } = pathsIn([exchange, trace]);
  const ids = new Map(
    [...new Set([...quoted.keys(), ...used])].map((file) => [file, known.ofQuoted(file, quoted.get(file))]),
  );
  const mentions = [
    ...[...ids].map(([written, id]) => ({ written, known: id, holdsText: true })),
    ...[...named].filter((place) => !ids.has(place)).map((written) => ({ written, known: known.ofPlace(written) })),
  ];
  const forgotten = known.forgottenSince(exchange.asked);
  const isForgotten = ({ path }: { path: string }): boolean => forgotten.has(ids.get(path) ?? 0);
  // A model may have had a forgotten file's text from the chat alone.
  if ([...ids.values()].some((id) => forgotten.has(id)) || (forgotten.size > 0 && trace.prompt !== undefined))
    return { exchange: { ...exchange, answer: redact(exchange.answer, isForgotten) }, mentions };
  return { exchange, trace: known.haveLeft([...ids.values()]) ? undefined : trace, mentions };
}
