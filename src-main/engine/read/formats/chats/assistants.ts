import { z } from "zod";
import { DocumentBuilder } from "../../base/builder.ts";
import { type FormatModule, ofText } from "../../base/reader.ts";
import { read as readAsJson } from "../json/json.ts";
import { readMarkdown } from "../text/markdown.ts";
import { saidBy } from "./said.ts";

interface Conversation {
  title: string;
  messages: { sender: string; date: Date; text: string }[];
}

const Words = z.string().nullish();

const ChatGptMessage = z.object({
  author: z.object({ role: z.string() }),
  create_time: z.number().nullish(),
  recipient: Words,
  content: z.object({ parts: z.array(z.unknown()).nullish() }),
  metadata: z.object({ is_visually_hidden_from_conversation: z.boolean().nullish() }).nullish(),
});

/** A tree, since an edit starts a branch. The one that was last shown is read. */
const ChatGpt = z
  .object({
    title: Words,
    current_node: Words,
    mapping: z.record(z.string(), z.object({ parent: Words, message: ChatGptMessage.nullish().catch(null) })),
  })
  .transform(({ title, current_node: last, mapping }): Conversation => {
    const branch = new Set<string>();
    for (let id = last; id && !branch.has(id); id = mapping[id]?.parent) branch.add(id);
    const ids = branch.size > 0 ? [...branch].reverse() : Object.keys(mapping);
    const messages = ids.flatMap((id) => {
      const { author, create_time: seconds, recipient, content, metadata } = mapping[id]?.message ?? {};
      const isShown = (recipient ?? "all") === "all" && !metadata?.is_visually_hidden_from_conversation;
      if (!isShown || (author?.role !== "user" && author?.role !== "assistant")) return [];
      const texts = content?.parts?.map((part) => z.object({ text: z.string() }).safeParse(part).data?.text ?? part);
      // Its own citations are ids between private characters.
      const text =
        texts
          ?.filter((part) => typeof part === "string")
          .join("\n\n")
          .replace(/\ue200[^\ue201]{0,500}\ue201/g, "") ?? "";
      return {
        sender: author.role === "user" ? "You" : "ChatGPT",
        date: new Date((seconds ?? Number.NaN) * 1000),
        text,
      };
    });
    return { title: title ?? "", messages };
  });

const ClaudeMessage = z.object({
  sender: z.string(),
  created_at: Words,
  text: Words,
  content: z.array(z.object({ type: Words, text: Words })).nullish(),
  attachments: z.array(z.object({ extracted_content: Words })).nullish(),
});

const Claude = z.object({ name: Words, chat_messages: z.array(ClaudeMessage) }).transform(
  ({ name, chat_messages: messages }): Conversation => ({
    title: name ?? "",
    messages: messages.map(({ sender, created_at: time, text, content, attachments }) => {
      const said = content?.flatMap((part) => (part.type === "text" ? (part.text ?? []) : [])).join("\n\n") || text;
      const pasted = attachments?.map(({ extracted_content: held }) => held) ?? [];
      return {
        sender: sender === "human" ? "You" : "Claude",
        date: new Date(time ?? Number.NaN),
        text: [said, ...pasted].join("\n\n"),
      };
    }),
  }),
);

const Either = z.union([ChatGpt, Claude]);

const readExport = ofText((source, options) => {
  const builder = new DocumentBuilder(options);
  for (const [index, each] of [JSON.parse(source)].flat().entries()) {
    const { data } = Either.safeParse(each);
    if (!data) builder.warn(`Conversation ${index + 1} has a layout that Footnote does not know, and was left out.`);
    builder.place = data?.title ? { part: data.title } : {};
    builder.heading(1, data?.title ?? "");
    for (const { sender, date, text } of data?.messages.filter((message) => message.text.trim()) ?? []) {
      builder.add("paragraph", saidBy(sender, date));
      builder.embed(readMarkdown(text, options), 1);
    }
    options.onProgress?.();
  }
  builder.titleFromHeading();
  return builder.finish("chat");
});

/** The `conversations.json` of a ChatGPT or Claude export. Anything that only looks like one is read as JSON. */
export const read: FormatModule["read"] = async (file, context) => {
  try {
    const document = await readExport(file, context);
    if (document.blocks.length > 0) return document;
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  return readAsJson(file, context);
};
