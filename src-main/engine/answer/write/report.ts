import type { Context } from "../context.ts";
import type { Report } from "../evidence.ts";
import { escapeMarkdown } from "../markdown.ts";

const MOST_ITEMS = 100;

/** The result, and its working. No model has a hand in the wording. */
export function writeReport({ result, sections, confidence, paths }: Report, { draft }: Context): void {
  draft.content.method = "worked-out";
  draft.content.confidence = confidence;
  draft.alsoUsed = paths;
  draft.write(`**${escapeMarkdown(result)}**`);
  for (const { lead, items = [] } of sections) {
    draft.write("\n\n");
    draft.say(escapeMarkdown(lead.text), lead.citations);
    draft.write(items.length > 0 ? "\n" : "");
    for (const { text, citations } of items.slice(0, MOST_ITEMS)) {
      draft.write("\n- ");
      draft.say(escapeMarkdown(text), citations);
    }
    if (items.length > MOST_ITEMS) draft.write(`\n\nThe first ${MOST_ITEMS} of these ${items.length} are listed.`);
  }
}

/** Ahead of the quotes: the day that was worked out from them. */
export function writeDeadline(context: Context): void {
  const { evidence, draft } = context;
  const deadline = evidence.first("deadline");
  if (!deadline) return;
  const { day, working, doubt, citations } = deadline;
  const text = `**${doubt ? "Perhaps " : ""}${day}**: ${escapeMarkdown(working)}`;
  draft.say(text, citations, undefined, [working]);
  writeGuess(" ", context);
}

/** What a worked-out day takes for granted. A chat model states the day, and leaves that out. */
export function writeGuess(gap: string, { evidence, draft }: Context): void {
  const { doubt, citations } = evidence.first("deadline") ?? {};
  if (!doubt) return;
  draft.write(gap);
  draft.say(escapeMarkdown(doubt), citations);
}
