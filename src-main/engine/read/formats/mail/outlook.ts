import { createRequire } from "node:module";
import type { FieldsData } from "@kenjiuno/msgreader";
import type { Document } from "../../../../../src-shared/document.ts";
import { isKnownEncoding } from "../../base/code-pages.ts";
import { repack } from "../../base/compound.ts";
import { decodeText } from "../../base/decode.ts";
import { LIMITS } from "../../base/limits.ts";
import { damaged } from "../../base/problems.ts";
import type { With } from "../../base/specimen.ts";
import type { ReadContext } from "../../base/types.ts";
import { messageDocument, showPerson } from "./message.ts";

// Both are CommonJS with a `default` of their own, which Node and bundlers import in different ways.
const require = createRequire(import.meta.url);
const { default: MsgReader }: typeof import("@kenjiuno/msgreader") = require("@kenjiuno/msgreader");
const { decompressRTF }: typeof import("@kenjiuno/decompressrtf") = require("@kenjiuno/decompressrtf");

/** Inside a company, Exchange gives a path in its directory for an address. */
const smtp = (...addresses: (string | undefined)[]): string | undefined =>
  addresses.find((each) => each?.includes("@"));

function envelopeOf(fields: FieldsData): Record<string, string | undefined> {
  const { recipients = [], headers = "" } = fields;
  const people = (kind: string): string =>
    recipients
      .filter(({ recipType = "to" }) => recipType === kind)
      .map(({ name, smtpAddress, email }) => showPerson(name, smtp(smtpAddress, email)))
      .join(", ");
  return {
    To: people("to"),
    Cc: people("cc"),
    Date: /^Date: *(.+)$/im.exec(headers)?.[1] ?? fields.clientSubmitTime ?? fields.messageDeliveryTime,
    Starts: fields.apptStartWhole,
    Ends: fields.apptEndWhole,
    Where: fields.apptLocation,
  };
}

/** Outlook most often keeps the formatted body as RTF alone. */
async function rtfBody({ compressedRtf: packed }: FieldsData, context: ReadContext): Promise<Document | undefined> {
  if (!packed || packed.length < 16 || Buffer.from(packed).readUInt32LE(4) > LIMITS.messageBytes) return undefined;
  try {
    return await context.readMember({ name: "body.rtf", bytes: Uint8Array.from(decompressRTF([...packed])) });
  } catch {
    // Its plain twin is read.
    return undefined;
  }
}

export async function read({ streams }: With<"streams">, context: ReadContext): Promise<Document> {
  const container = new Uint8Array(repack(streams)).buffer;
  const first = new MsgReader(container).getFileData();
  if (first.error) throw damaged("message");
  // Text from before Unicode is in a code page that only the message names.
  const [named, charset] = [first.messageCodepage ?? first.internetCodepage, first.internetCodepage];
  const reader = new MsgReader(container);
  reader.parserConfig = { ansiEncoding: isKnownEncoding(`cp${named}`) ? `cp${named}` : "cp1252" };
  const fields = reader.getFileData();
  const html = fields.html
    ? (await decodeText(fields.html, charset ? `cp${charset}` : undefined)).text
    : fields.bodyHtml;
  const attachments = (fields.attachments ?? [])
    .filter(
      ({ attachmentHidden, dataId, innerMsgContent }) => !attachmentHidden && (dataId !== undefined || innerMsgContent),
    )
    .map((attachment, index) => ({
      name: attachment.fileName ?? attachment.fileNameShort ?? attachment.name ?? `attachment ${index + 1}`,
      load: () => reader.getAttachment(attachment).content ?? new Uint8Array(),
    }));
  const other = html ? undefined : await rtfBody(fields, context);
  const sender = { name: fields.senderName, address: smtp(fields.senderSmtpAddress, fields.senderEmail) };
  const ids = ["Message-ID", "References", "In-Reply-To"].map(
    (name) => new RegExp(`^${name}:(.*(?:\\r?\\n[ \\t].*)*)`, "im").exec(fields.headers ?? "")?.[1],
  );
  const { subject = "", body: text, messageId } = fields;
  const message = {
    subject,
    sender,
    envelope: envelopeOf(fields),
    ids: [messageId, ...ids],
    html,
    text,
    other,
    attachments,
  };
  return messageDocument(message, "msg", context);
}
