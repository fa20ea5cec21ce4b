import PostalMime, { type Address, type Attachment, type Email } from "postal-mime";
import type { Document } from "../../../../../src-shared/document.ts";
import { asBuffer, decodeText, wideEncoding } from "../../base/decode.ts";
import type { Content, ReadContext } from "../../base/types.ts";
import { type Message, messageDocument, showPerson } from "./message.ts";

const EXTENSIONS: Readonly<Record<string, string>> = {
  "message/rfc822": ".eml",
  "text/html": ".html",
  "text/csv": ".csv",
};

function showAddress({ name, address, group }: Address): string {
  if (group) return group.map(showAddress).join(", ") || name;
  return showPerson(name, address);
}

/** Logos, style sheets and signatures are part of how a message is sent, not something that was attached. */
function isDecoration({ related, mimeType }: Attachment): boolean {
  return Boolean(related && /^(?:image|font)\/|css|javascript/.test(mimeType)) || /signature$/.test(mimeType);
}

async function parseMime(source: Buffer): Promise<Email> {
  const email = await PostalMime.parse(source, { rfc822Attachments: true });
  if (!`${email.subject}${email.text}${email.html}`.includes("\ufffd") || email.attachments.length > 0) return email;
  // Old mail often has 8-bit text and names no charset.
  if (/charset/i.test(source.toString("latin1"))) return email;
  return PostalMime.parse((await decodeText(source)).text);
}

export async function parseMessage(source: Buffer): Promise<Message> {
  const { subject = "", from, to, cc, headers, html, text, attachments: parts, ...email } = await parseMime(source);
  const people = (addresses: Address[] = []): string => addresses.map(showAddress).join(", ");
  // The date stays as the sender wrote it: in UTC it may fall on another day.
  const date = headers.find(({ key }) => key === "date")?.value;
  const attachments = parts.flatMap((part, index) => {
    const { filename, mimeType, content } = part;
    const name = filename || `attachment ${index + 1}${EXTENSIONS[mimeType] ?? ""}`;
    const load = (): Uint8Array => (typeof content === "string" ? Buffer.from(content) : new Uint8Array(content));
    return isDecoration(part) ? [] : { name, load };
  });
  const envelope = { To: people(to), Cc: people(cc), Date: date };
  const sender = from?.group ? { name: showAddress(from) } : { name: from?.name, address: from?.address };
  const ids = [email.messageId, email.references, email.inReplyTo];
  return { subject, sender, envelope, ids, html, text, attachments };
}

/** Each part of a message names its own encoding, so it stays bytes, unless an editor saved it all as UTF-16. */
export async function mailSource({ bytes }: Content): Promise<Buffer> {
  return wideEncoding(bytes) ? Buffer.from((await decodeText(bytes)).text) : asBuffer(bytes);
}

export async function read(file: Content, context: ReadContext): Promise<Document> {
  const source = await mailSource(file);
  const start = source.toString("latin1", 0, 100);
  // Apple Mail puts the message's length before it, and its own notes after.
  const [lead = "", length] = /^(?:\xef\xbb\xbf)?\s*(?:(\d+) *\n)?/.exec(start) ?? [];
  const message = await parseMessage(source.subarray(lead.length, length ? lead.length + Number(length) : undefined));
  return messageDocument(message, "eml", context);
}
