import { parseString } from "whatsapp-chat-parser";
import { DocumentBuilder } from "../../base/builder.ts";
import { type FormatModule, ofText } from "../../base/reader.ts";
import { dayOf, saidBy } from "./said.ts";

const DIRECTION_MARKS = /[\u200e\u200f\u202a-\u202e]/g;

export const read: FormatModule["read"] = ofText((source, options) => {
  const builder = new DocumentBuilder(options);
  const text = source.replace(DIRECTION_MARKS, "").trimStart();
  const messages = parseString(text);
  // The export does not say whether the day or the month comes first. Only a number above 12 settles it.
  if (
    !/^\[?\d{4}/.test(text) &&
    messages.every(({ date }) => date.getDate() <= 12) &&
    messages.some(({ date }) => date.getDate() !== date.getMonth() + 1)
  )
    builder.warn(
      `Its dates could have the day or the month first. The first was taken as ${dayOf(messages[0]?.date ?? new Date())}.`,
    );
  for (const { date, author, message } of messages) {
    builder.place = { part: dayOf(date) };
    builder.add(author ? "paragraph" : "note", author ? `${saidBy(author, date)} ${message}` : message);
  }
  return builder.finish("chat");
});
