import type { Document } from "../../../../../src-shared/document.ts";
import { addAttachment } from "../../base/attachments.ts";
import { DocumentBuilder } from "../../base/builder.ts";
import { fieldsText } from "../../base/clean.ts";
import type { Member, ReadContext } from "../../base/types.ts";
import { htmlBody, plainBody, withQuotesApart } from "./body.ts";

/** A message, whichever way it was saved. */
export interface Message {
  subject: string;
  sender: { name?: string; address?: string };
  /** Such as `To` and `Date`, in the order of showing. */
  envelope: Record<string, string | undefined>;
  /** The values of its Message-ID, References and In-Reply-To. */
  ids: (string | undefined)[];
  html?: string;
  text?: string;
  /** A body in some other format, for when those two are empty. */
  other?: Document;
  attachments: Pick<Member, "name" | "load">[];
}

export function showPerson(name: string | undefined, address: string | undefined): string {
  return name && address && name !== address ? `${name} <${address}>` : name || (address ?? "");
}

/** A message that is a file of its own. */
export async function messageDocument(message: Message, format: string, context: ReadContext): Promise<Document> {
  const builder = new DocumentBuilder(context);
  builder.title = message.subject;
  await addMessage(builder, message, context);
  const messageIds = [...new Set(message.ids.join(" ").match(/[^\s<>,]+/g))].filter((id) => id.includes("@"));
  return { ...builder.finish(format), ...(messageIds.length > 0 && { messageIds }) };
}

export async function addMessage(builder: DocumentBuilder, message: Message, context: ReadContext): Promise<void> {
  const { subject, sender, envelope, html, text, other, attachments } = message;
  builder.heading(1, subject);
  const { name, address } = sender;
  const shown = fieldsText(Object.entries({ From: showPerson(name, address), ...envelope }));
  builder.mailHeaders(shown, { from: name || address, address, to: envelope.To, date: envelope.Date, subject });
  const reply = { subject, people: [showPerson(name, address), envelope.To, envelope.Cc].join(", ") };
  // The HTML keeps tables and lists, and its plain twin is often just "view this in a browser".
  const rich = html ? withQuotesApart(htmlBody(html), reply) : undefined;
  builder.embed(rich?.blocks.length ? rich : withQuotesApart(other ?? plainBody(text ?? ""), reply));
  const { place } = builder;
  for (const attachment of attachments) {
    builder.place = { ...place, part: attachment.name };
    await addAttachment(builder, attachment, context);
  }
}
