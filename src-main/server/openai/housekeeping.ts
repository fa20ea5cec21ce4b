import { clip } from "../../../src-shared/clip.ts";

const LONGEST_TITLE = 60;

/**
 * Open WebUI asks the chat's own model for a title, tags, follow-ups and search words, in a prompt of one pattern. None
 * is a question about the files, so each gets the JSON that it names, at once. Nothing, for any other message.
 */
export function housekeepingReply(message: string): string | undefined {
  const [task = "", history] = message.split("<chat_history>");
  if (history === undefined || !/^\s*### Task:/.test(task)) return undefined;
  const field = /\{\s*"(title|tags|follow_ups|queries)"\s*:/.exec(task)?.[1];
  if (field !== "title") return field && JSON.stringify({ [field]: [] });
  const asked = /^USER: *(.+)/m.exec(history)?.[1]?.trim() ?? "Chat";
  return JSON.stringify({ title: clip(asked, LONGEST_TITLE) });
}
