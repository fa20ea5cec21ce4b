import PostalMime, { type Address, type Attachment, type Email } from "postal-mime";
import type { Document } from "../../../../src-shared/document.ts";
import { addAttachment } from "../attachments.ts";
import { DocumentBuilder } from "../builder.ts";
import { addHtml } from "../markup/html.ts";
import { parseHtml } from "../markup/tree.ts";
import { decodeText } from "../text/decode.ts";
import { readPlainText } from "../text/plain-text.ts";
import type { ReadOptions } from "../types.ts";

const EXTENSIONS: Readonly<Record<string, string>> = {
  "message/rfc822": ".eml",
  "text/html": ".html",
  "text/csv": ".csv",
};

function showAddress({ name, address, group }: Address): string {
  if (group) return group.map(showAddress).join(", ") || name;
  return name && address ? `${name} <${address}>` : name || (address ?? "");
}

function envelopeOf({ from, to, cc, headers }: Email): string {
  const people = (addresses: Address[] = []): string => addresses.map(showAddress).join(", ");
  // The date stays as the sender wrote it: in UTC it may fall on another day.
  const date = headers.find(({ key }) => key === "date")?.value;
  return Object.entries({ From: from && showAddress(from), To: people(to), Cc: people(cc), Date: date })
    .filter(([, value]) => value)
    .map(([field, value]) => `${field}: ${value}`)
    .join("; ");
}

/** Logos, style sheets and signatures are part of how a message is sent, not something that was attached. */
function isDecoration({ related, mimeType }: Attachment): boolean {
  return Boolean(related && /^(?:image|font)\/|css|javascript/.test(mimeType)) || /signature$/.test(mimeType);
}

export async function parseMessage(source: Buffer): Promise<Email> {
  const email = await PostalMime.parse(source, { rfc822Attachments: true });
  if (!`${email.subject}${email.text}${email.html}`.includes("\ufffd") || email.attachments.length > 0) return email;
  // Old mail often has 8-bit text and names no charset.
  if (/charset/i.test(source.toString("latin1"))) return email;
  return PostalMime.parse((await decodeText(source)).text);
}

export async function addMessage(builder: DocumentBuilder, email: Email, options: ReadOptions): Promise<void> {
  builder.heading(1, email.subject ?? "");
  builder.add("paragraph", envelopeOf(email));
  // The HTML keeps tables and lists, and its plain twin is often just "view this in a browser".
  const before = builder.length;
  if (email.html) addHtml(builder, parseHtml(email.html), 1);
  if (builder.length === before && email.text) {
    const text = readPlainText(email.text.replace(/^(?:> ?)+/gm, ""), options);
    // A greeting or a signature would pass for a heading.
    for (const block of text.blocks) builder.add(block.kind === "item" ? "item" : "paragraph", block.text);
  }
  const { place } = builder;
  for (const [index, attachment] of email.attachments.entries()) {
    if (isDecoration(attachment)) continue;
    const { filename, mimeType, content } = attachment;
    const name = filename || `attachment ${index + 1}${EXTENSIONS[mimeType] ?? ""}`;
    builder.place = { ...place, part: name };
    const bytes = typeof content === "string" ? Buffer.from(content) : new Uint8Array(content);
    await addAttachment(builder, { name, bytes }, options);
  }
}

export async function readMessage(source: Buffer, options: ReadOptions): Promise<Document> {
  const start = source.toString("latin1", 0, 100);
  // Apple Mail puts the message's length before it, and its own notes after.
  const [lead = "", length] = /^(?:\xef\xbb\xbf)?\s*(?:(\d+) *\n)?/.exec(start) ?? [];
  const email = await parseMessage(source.subarray(lead.length, length ? lead.length + Number(length) : undefined));
  const builder = new DocumentBuilder(options);
  builder.title = email.subject ?? "";
  await addMessage(builder, email, options);
  return builder.finish("eml");
}
