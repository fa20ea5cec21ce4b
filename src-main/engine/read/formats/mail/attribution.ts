import type { MailHeaders } from "../../../../../src-shared/document.ts";
import { datesIn } from "../../../text/facts/dates.ts";

/** The mail in which another is quoted. */
export interface Reply {
  subject: string;
  /** Its sender and recipients, as they are shown. */
  people: string;
}

const LONGEST = 300;
const ADDRESS = /[^\s<>()[\]"',;:]+@[^\s<>()[\]"',;:]+/;
const TIME = /\d\d?:\d\d(?::\d\d)?(?:\s?[AP]\.?M\.?\b)?(?:\s?\(?(?:[A-Z]{1,3}T|UTC)\b\)?)?(?:\s?[+-]\d\d:?\d\d)?/;
/** Capitalised words, with room for a "van der" between them. */
const NAME = /\p{Lu}[\p{L}\p{M}'’.-]*(?:,? (?:\p{Ll}{1,3} ){0,2}\p{Lu}[\p{L}\p{M}'’.-]*)*/u;
const RULE = /^(?:[-_]{2,}[^-_]{0,40}[-_]{2,}|_{5,}) ?/;
const FROM = /^\*?(?:from|von|de|van|da|från|fra|od|от) ?:\*? /iu;
const LABEL = /(?:^|\s)\*?\p{Lu}\p{L}*(?: \p{Ll}+)? ?:\*?(?= |$)/gu;
const ANNOUNCEMENT =
  /^(?:-{2,} ?(?:original message|forwarded message|ursprüngliche nachricht|message d'origine|mensaje original)|begin forwarded message:)/i;

/** Whether a line says that all below it is an earlier mail. */
export function announcesMail(line: string): boolean {
  return ANNOUNCEMENT.test(line);
}

/** Whether a line could be the first of an earlier mail's headers. */
export function opensHeaders(line: string): boolean {
  return FROM.test(line.replace(RULE, ""));
}

export function isField(line: string): boolean {
  return line.search(LABEL) === 0;
}

/** The writer in "On 3 March 2025, Ada Holm wrote:". It goes by the date, the address and the capitals, and so by no language. */
export function readAttribution(line: string, { people }: Reply): MailHeaders | undefined {
  if (line.length > LONGEST || !/[:：]$/.test(line)) return undefined;
  const [day] = datesIn(line);
  const [address, time] = [ADDRESS.exec(line), TIME.exec(line)];
  const whenEnds = Math.max(day?.end ?? 0, time ? time.index + time[0].length : 0);
  const nameIn = (from: number, to?: number): string | undefined => NAME.exec(line.slice(from, to))?.[0];
  // Any sentence opens with a capital, so a name there must be vouched for.
  const opening = nameIn(0, address?.index ?? day?.start);
  const isVouched =
    address ||
    (opening && opening.length > 2 && people.split(/[,<]/).some((each) => `${each.trim()} `.startsWith(`${opening} `)));
  const follows = whenEnds > 0 && (!address || address.index >= whenEnds);
  const name =
    (follows && nameIn(whenEnds, address?.index)) || (isVouched && !(follows && address) ? opening : undefined);
  const from = name || address?.[0];
  return from || day ? { from, address: address?.[0], date: day && line.slice(day.start, day.end) } : undefined;
}

/** The writer in "From: Ada Holm Sent: 3 March 2025 10:00 To: …". A timetable has such fields too, so more must speak for a mail. */
export function readHeaders(fields: string, reply: Reply, isAnnounced: boolean): MailHeaders | undefined {
  const text = fields.replace(RULE, "").replace(FROM, "");
  const [next] = text.matchAll(LABEL);
  if (!next) return undefined;
  const [sender, rest] = [text.slice(0, next.index), text.slice(next.index)];
  const address = ADDRESS.exec(sender)?.[0];
  const name = sender.replace(/[<[(].*|\S+@.*/, "").replace(/^[\s"']+|[\s"';]+$/g, "");
  const [day] = datesIn(rest);
  const topic = reply.subject.replace(/^.*: /, "");
  const isMail = address || (name && reply.people.includes(name)) || (topic && rest.includes(`: ${topic}`));
  if (!isAnnounced && !RULE.test(fields) && !(isMail && (day || TIME.test(rest)))) return undefined;
  return { from: name || address, address, date: day && rest.slice(day.start, day.end) };
}
