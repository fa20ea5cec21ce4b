import { FootnoteError } from "../../../../src-shared/errors.ts";
import type { ChatModel } from "../../models/types.ts";
import { OTHER_LANGUAGE } from "../check/checker.ts";
import { admitsIgnorance } from "../check/claims.ts";
import { Citations, type Excerpt, readable } from "../citations.ts";
import type { Draft, Question } from "../draft.ts";
import { escapeMarkdown } from "../markdown.ts";
import { confidenceOf, type Fit } from "./confidence.ts";
import { writeWithModel } from "./model-answer.ts";
import type { Reading } from "./prompt.ts";

/** What a route has found, ready to be worded by a model or quoted. */
export interface Material extends Reading {
  /** The answer in the files' own words. A group with a title becomes a list under it. */
  quotes: { title?: string; excerpts: readonly Excerpt[] }[];
  fit: Fit;
}

async function writeQuotes({ library }: Question, { sources, quotes }: Material, draft: Draft): Promise<void> {
  draft.content.method = "quotes";
  const citations = new Citations(library, sources);
  for (const { title, excerpts } of quotes) {
    if (title) {
      draft.write(draft.content.text && "\n\n");
      draft.say(`**${escapeMarkdown(title)}**`);
      draft.write("\n");
    }
    for (const excerpt of excerpts) {
      const cited = await citations.of([excerpt]);
      draft.write(title ? "\n- " : draft.content.text && "\n\n");
      draft.say(escapeMarkdown(readable(cited[0]?.quote ?? "", sources[excerpt.source]?.columns)), cited);
    }
  }
}

/** Resolves to why the model's answer can't stand, or to nothing if it can. */
async function tryModel(
  question: Question,
  material: Material,
  model: ChatModel,
  draft: Draft,
): Promise<string | undefined> {
  try {
    await writeWithModel(question, material, model, draft);
  } catch (error) {
    if (question.signal.aborted || !(error instanceof FootnoteError)) throw error;
    draft.makeshift = true;
    return `The chat model could not answer, so these are quotes from your files. ${error.message}`;
  }
  const { sentences } = draft.content;
  if (sentences.some(({ support }) => support === "supported")) return undefined;
  // A translation could not be checked, which is not to have failed the check; and quotes would be of no use to its reader.
  if (sentences.some(({ reason }) => reason === OTHER_LANGUAGE)) return undefined;
  draft.content.found = !sentences.some(({ text }) => admitsIgnorance(text));
  return "Nothing that the chat model wrote was supported by the sources, so these are quotes from your files.";
}

export function refuse({ library, indexing }: Question, draft: Draft): void {
  Object.assign(draft.content, { found: false, method: "reply" });
  const empty = !indexing && library.counts().documents === 0;
  draft.say(
    empty ? "This library has no files yet. Add some, then ask again." : "I found no answer to this in your files.",
  );
  if (draft.content.sources.length > 0) {
    draft.write(" ");
    draft.say("The sources shown are the nearest passages.");
  }
  if (indexing) draft.notify("Some files are still being indexed. Ask again when that is done.");
}

/** Answers in the chat model's words where there is one and they hold, and in quotes otherwise. */
export async function compose(question: Question, material: Material, draft: Draft): Promise<void> {
  const whyQuotes = question.model
    ? await tryModel(question, material, question.model, draft)
    : "No chat model is set up, so these are quotes from your files.";
  if (whyQuotes) {
    draft.startOver();
    if (!draft.content.found) return refuse(question, draft);
    draft.notify(whyQuotes);
    await writeQuotes(question, material, draft);
  } else if (draft.truncated) {
    draft.notify("The answer reached its length limit. A narrower question or the detailed style leaves more room.");
  }
  if (question.indexing) draft.notify("Some files are still being indexed, so this may be incomplete.");
  draft.content.confidence = confidenceOf(draft.content, material.fit);
}
