import { count } from "../../../../../src-shared/count.ts";
import { terms } from "../../../text/terms.ts";
import type { Context } from "../../context.ts";
import { describeFiles } from "../../describe.ts";
import { extensionsFor, meansAnyFile, topicTerms } from "../../file-words.ts";
import { escapeMarkdown } from "../../markdown.ts";
import { filesCalled } from "../files.ts";
import type { Claim, Tool } from "../types.ts";
import { type Listing, listFiles } from "./list-files.ts";

const ON_A_TOPIC = / (?:that |which )?(?:are )?(?:on|about|regarding|(?:mention|discuss|cover|contain)(?:ing)?) (.+)$/i;
const ASKS_FOR_NAMES = /^(?:please )?(?:list|show|give|which|what|how many)\b(?!.* (?:say|about)$)/i;
const INVENTORY = new Set(terms("all list count name title see access add added load total"));
const PAGES = /^how many pages (?:has|does|are in|in|is) (.+)/i;

function typesIn(text: string): string[] | undefined {
  return terms(text).map(extensionsFor).find(Boolean);
}

/** Nothing, unless a text speaks of files and of nothing else, but for a topic at its end. */
export function listingIn(text: string): Listing | undefined {
  const [tail = "", topic] = ON_A_TOPIC.exec(text) ?? [];
  const head = text.slice(0, text.length - tail.length);
  const types = typesIn(head);
  const saysNoMore = topicTerms(head).every((term) => INVENTORY.has(term) || extensionsFor(term));
  const isOfFiles = types !== undefined || terms(head).some(meansAnyFile);
  return ASKS_FOR_NAMES.test(head) && isOfFiles && saysNoMore ? { types, topic } : undefined;
}

async function countPages(name: string, context: Context): Promise<Claim | undefined> {
  const [file, another] = await filesCalled(name, context);
  const pages = file && !another ? (await context.texts.document(file)).pages : undefined;
  if (!file || pages === undefined) return undefined;
  const text = `${escapeMarkdown(describeFiles([file]))} has ${count(pages, "page")}.`;
  return { run: async () => ({ statement: { method: "catalogue", found: true, text } }), isExact: true };
}

export const list: Tool = {
  name: "list_files",
  purpose: 'names the files that there are. "text" is their topic, or empty.',
  examples: [{ request: "what have i got saved on bees", text: "bees" }],

  async call({ text, files }, context) {
    const topic = text === context.question.text ? undefined : text;
    const finding = await listFiles({ types: typesIn(files), topic }, context);
    // What is no file's topic may still be in one.
    return topic && finding.statement?.found === false ? undefined : finding;
  },

  async claim(text, context) {
    const [listing, name] = [listingIn(text), PAGES.exec(text)?.[1]];
    if (name) return countPages(name, context);
    return listing && { run: () => listFiles(listing, context), isExact: true };
  },
};
