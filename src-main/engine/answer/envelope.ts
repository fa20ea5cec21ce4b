import type { SearchResult } from "../../../src-shared/contract/search.ts";
import { QUOTED_MAIL } from "../../../src-shared/describe-place.ts";
import type { FileTexts } from "./file-texts.ts";

/** Who sent a mail, and when. */
export interface Envelope {
  sender: string;
  /** As the sender's clock had it: "Fri, 14 Mar 2025". */
  day?: string;
  time?: number;
}

/** As the mail reader writes it, under the subject. */
const ENVELOPE = /^(?:.*\n)?From: ([^;\n]+)(?:;[^\n]*?)??(?:; Date: ([^\n]+))?$/m;
const MAIL_FILE = /\.(?:eml|emlx|mbox|mbx|mht|mhtml|msg)$/i;
/** A message of a mailbox that is longer than this goes without its envelope towards its end. */
const LONGEST_MESSAGE = { characters: 30_000, passages: 200 };

export function isEnvelope(line: string): boolean {
  return /^From: [^;]+; (?:To|Cc|Date): /.test(line);
}

/** Nothing, for a passage that is no part of a mail. */
export async function envelopeOf(passage: SearchResult, texts: FileTexts): Promise<Envelope | undefined> {
  const inMailbox = passage.message !== undefined;
  const file = (inMailbox || MAIL_FILE.test(passage.path)) && texts.fileOf(passage);
  if (!file) return undefined;
  if (passage.part?.endsWith(QUOTED_MAIL)) return { sender: "From an earlier mail that is quoted" };
  const before = { start: Math.max(0, passage.start - LONGEST_MESSAGE.characters), end: passage.end };
  const near = await texts.passagesIn(file, inMailbox ? before : { start: 0, end: 1 }, LONGEST_MESSAGE.passages);
  const found = ENVELOPE.exec(near.find(({ message }) => message === passage.message)?.text ?? "");
  if (found?.index !== 0) return undefined;
  const [, from = "", date] = found;
  return {
    sender: from.replace(/ <[^<>]*>$/, ""),
    day: date?.replace(/ \d\d?:\d\d.*/, ""),
    time: Date.parse(date ?? "") || undefined,
  };
}
