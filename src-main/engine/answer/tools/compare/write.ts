import type { Sentence } from "../../../../../src-shared/contract/answer.ts";
import { count } from "../../../../../src-shared/count.ts";
import { overlaps } from "../../../text/ranges.ts";
import { isNegation } from "../../../text/stop-words.ts";
import { terms } from "../../../text/terms.ts";
import { isNumber, words } from "../../../text/words.ts";
import type { Draft } from "../../draft.ts";
import type { ChangeList, ListedChange } from "../../evidence.ts";
import { escapeMarkdown } from "../../markdown.ts";

/** The share of a long change's words that a sentence must have to tell it. */
const LEAST_TOLD = 0.6;

/** Whether a sentence cites a change, and has its figures, negations and most of its words. */
function isTold({ change, citations }: ListedChange, sentences: readonly Sentence[]): boolean {
  const citing = sentences.filter((sentence) =>
    sentence.citations.some((one) => citations.some((other) => one.path === other.path && overlaps(one, other))),
  );
  const said = citing.map(({ text }) => text).join("\n");
  const [saidTerms, saidWords] = [new Set(terms(said)), new Set(words(said).map(({ text }) => text))];
  return [change.before, change.after].every((side) => {
    const own = side?.words.text ?? "";
    const exact = words(own).filter(({ text }) => isNumber(text) || isNegation(text));
    const all = terms(own);
    const hasMost = all.filter((term) => saidTerms.has(term)).length >= LEAST_TOLD * all.length;
    return citing.length > 0 && hasMost && exact.every(({ text }) => saidWords.has(text));
  });
}

/** Lists the changes that a chat model left out. If the check doubts any of its words, the list takes their place. */
export function writeChanges(
  { files, opening, items, unlisted, warnings }: ChangeList,
  draft: Draft,
  fault?: string,
): void {
  const { content } = draft;
  const isDoubted = content.sentences.some(({ support }) => support === "unsupported");
  const isWorded = content.method === "model" && content.found && !isDoubted;
  const due = items.filter((item) => !isWorded || !isTold(item, content.sentences));
  if (!isWorded) {
    draft.startOver();
    const reason = "The two texts were compared word by word. Pictures and formatting were not.";
    const level = unlisted > 0 || warnings.length > 0 ? "medium" : "high";
    Object.assign(content, {
      method: "compared",
      found: true,
      confidence: { level, reason },
      closest: undefined,
      disagreement: undefined,
    });
    if (isDoubted) draft.notify("The check doubted the chat model's wording, so this is the comparison's own list.");
    draft.say(escapeMarkdown(opening));
  } else if (due.length > 0) {
    draft.write("\n\n");
    draft.say("**From the comparison**");
  }
  draft.write(due.length > 0 ? "\n" : "");
  for (const { text, citations } of due) {
    draft.write("\n- ");
    draft.say(escapeMarkdown(text), citations);
  }
  content.comparison = files;
  // Both files were compared whole, however few of their passages the model read.
  content.coverage = undefined;
  if (fault) {
    Object.assign(draft, { uncacheable: true, modelFailure: fault });
    draft.notify(`The chat model could not answer. ${fault}`);
  }
  if (unlisted > 0) draft.notify(`Open the comparison to see ${count(unlisted, "more change")}.`);
  for (const warning of warnings) draft.notify(warning);
}
