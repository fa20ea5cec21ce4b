import type { Document } from "../../../../../src-shared/document.ts";
import { DocumentBuilder } from "../../base/builder.ts";
import { LIMITS } from "../../base/limits.ts";
import { megabytes } from "../../base/problems.ts";
import type { Content, ReadContext } from "../../base/types.ts";
import { mailSource, parseMessage } from "./mail.ts";
import { addMessage } from "./message.ts";

/** A line that starts with "From " parts two messages only if it has a time or is bare, and a header follows. */
const SEPARATOR = /^From (?:\S* [^\n]*\d\d:\d\d[^\n]*|[- \r]*)\n(?=[\w-]+:)/;
const LONGEST_SEPARATOR = 400;
const OPENING = Buffer.from("\nFrom ");

/** The messages of a mailbox that comes in chunks. One that is past the limit is `undefined`, and is never held. */
function* messagesOf(chunks: Iterable<Buffer>): Generator<Buffer | undefined> {
  // Nothing is kept before the first separator. What a chunk ends with may be half of one.
  let [held, size, rest]: [Buffer[] | undefined, number, Buffer] = [undefined, 0, Buffer.from("\n")];
  const keep = (bytes: Buffer): void => {
    size += bytes.length;
    if (size <= LIMITS.messageBytes) held?.push(bytes);
    else held?.splice(0);
  };
  const whole = (): Buffer | undefined => (size > LIMITS.messageBytes ? undefined : Buffer.concat(held ?? []));
  function* take(chunk: Buffer, isLast: boolean): Generator<Buffer | undefined> {
    const bytes = Buffer.concat([rest, chunk]);
    const safe = isLast ? bytes.length : Math.max(0, bytes.length - LONGEST_SEPARATOR);
    let from = 0;
    for (let at = bytes.indexOf(OPENING); at >= 0 && at < safe; at = bytes.indexOf(OPENING, at + 1)) {
      const separator = SEPARATOR.exec(bytes.toString("latin1", at + 1, at + LONGEST_SEPARATOR));
      if (!separator) continue;
      keep(bytes.subarray(from, at + 1));
      if (held) yield whole();
      [held, size, from] = [[], 0, at + 1 + separator[0].length];
    }
    keep(bytes.subarray(from, Math.max(from, safe)));
    rest = bytes.subarray(Math.max(from, safe));
  }
  let isFirst = true;
  for (const chunk of chunks) {
    // A byte order mark or blank lines may come first.
    yield* take(isFirst ? chunk.subarray(Math.max(0, chunk.indexOf("From "))) : chunk, false);
    isFirst = false;
  }
  yield* take(Buffer.alloc(0), true);
  if (held) yield whole();
}

/** A mailbox as documents of about so many characters each. Their messages are numbered throughout. */
export async function* readMailboxParts(
  chunks: Iterable<Buffer>,
  characters: number,
  context: ReadContext,
): AsyncGenerator<Document> {
  let builder = new DocumentBuilder(context);
  let message = 0;
  for (const source of messagesOf(chunks)) {
    builder.place = { message: ++message };
    if (!source) builder.warn(`Message ${message} has more than ${megabytes(LIMITS.messageBytes)}, and was left out.`);
    const isEscaped = source?.includes(">From ");
    const unescaped =
      source && isEscaped ? Buffer.from(source.toString("latin1").replace(/^>(>*From )/gm, "$1"), "latin1") : source;
    const email =
      unescaped &&
      (await parseMessage(unescaped).catch(() => builder.warn(`Message ${message} is damaged, and was left out.`)));
    if (email) await addMessage(builder, email, context);
    context.onProgress?.();
    if (builder.characters < characters) continue;
    yield builder.finish("mbox");
    builder = new DocumentBuilder(context);
  }
  yield builder.finish("mbox");
}

export async function read(file: Content, context: ReadContext): Promise<Document> {
  const { value } = await readMailboxParts([await mailSource(file)], Number.POSITIVE_INFINITY, context).next();
  return value as Document;
}
