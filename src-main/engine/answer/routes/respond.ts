import type { IndexedFile } from "../../library/types.ts";
import type { Models } from "../../models/types.ts";
import type { Search } from "../../search/types.ts";
import type { Draft, Question } from "../draft.ts";
import { countPages, listFiles, listFilesOn } from "./catalogue.ts";
import { intentOf } from "./intent.ts";
import { lookUp } from "./lookup.ts";
import { subjectFiles } from "./subject-files.ts";
import { readWhole } from "./whole-files.ts";

/** None, unless every subject is a file and there are enough of them. */
async function wholeFiles(
  question: Question,
  subjects: string[],
  comparing: boolean,
  search: Search,
): Promise<IndexedFile[]> {
  const files = new Map<string, IndexedFile>();
  for (const subject of subjects) {
    const found = await subjectFiles(question, subject, search);
    if (found.length === 0) return [];
    for (const file of subjects.length > 1 ? found.slice(0, 1) : found) files.set(file.path, file);
  }
  return comparing && files.size < 2 ? [] : [...files.values()];
}

/** Sends a question down the route that its wording asks for, and to search wherever that leads nowhere. */
export async function respond(question: Question, draft: Draft, search: Search, models: Models): Promise<void> {
  const intent = intentOf(question.text);
  if (intent.kind === "small-talk") {
    draft.showSources([]);
    return draft.say(intent.reply);
  }
  if (intent.kind === "catalogue") {
    if (question.indexing) draft.notify("Some files are still being indexed, and may be missing here.");
    const { topic, types } = intent;
    return topic ? listFilesOn(question, topic, types, draft, search) : listFiles(question, types, draft);
  }
  if (intent.kind === "pages") {
    const [file, another] = await subjectFiles(question, intent.subject, search);
    if (file && !another && (await countPages(question, file, draft))) return;
  }
  if (intent.kind === "whole") {
    const files = await wholeFiles(question, intent.subjects, intent.comparing, search);
    if (files.length > 0) return readWhole(question, files, draft);
  }
  return lookUp(question, draft, search, models);
}
