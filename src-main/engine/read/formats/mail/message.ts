import type { Document } from "../../../../../src-shared/document.ts";
import { addAttachment } from "../../base/attachments.ts";
import type { DocumentBuilder } from "../../base/builder.ts";
import { fieldsText } from "../../base/clean.ts";
import type { Member, ReadContext } from "../../base/types.ts";
import { htmlBody, plainBody, withQuotesApart } from "./body.ts";

/** A message, whichever way it was saved. */
export interface Message {
  subject: string;
  /** Such as `From` and `Date`, in the order of showing. */
  envelope: Record<string, string | undefined>;
  html?: string;
  text?: string;
  /** A body in some other format, for when those two are empty. */
  other?: Document;
  attachments: Pick<Member, "name" | "load">[];
}

export function showPerson(name: string | undefined, address: string | undefined): string {
  return name && address && name !== address ? `${name} <${address}>` : name || (address ?? "");
}

export async function addMessage(builder: DocumentBuilder, message: Message, context: ReadContext): Promise<void> {
  const { subject, envelope, html, text, other, attachments } = message;
  builder.heading(1, subject);
  builder.add("paragraph", fieldsText(Object.entries(envelope)));
  // The HTML keeps tables and lists, and its plain twin is often just "view this in a browser".
  const rich = html ? withQuotesApart(htmlBody(html)) : undefined;
  builder.embed(rich?.blocks.length ? rich : withQuotesApart(other ?? plainBody(text ?? "")));
  const { place } = builder;
  for (const attachment of attachments) {
    builder.place = { ...place, part: attachment.name };
    await addAttachment(builder, attachment, context);
  }
}
