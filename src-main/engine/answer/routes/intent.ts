import { smallTalkReply } from "./small-talk.ts";

/** What a question asks for, going by its wording. All but greetings are known in English alone. */
export type Intent =
  | { kind: "small-talk"; reply: string }
  /** Which or how many files there are, perhaps of some types or on a topic. */
  | { kind: "catalogue"; types?: string[]; topic?: string }
  | { kind: "pages"; subject: string }
  /** Each subject may name a file, point at one ("this"), or turn out to be a topic. */
  | { kind: "whole"; subjects: string[]; comparing: boolean }
  | { kind: "lookup" };

const LONGEST_COMMAND = 300;

const FILE_TYPES: Record<string, string[] | undefined> = {
  "(?:files|documents|docs)": undefined,
  "(?:pdfs|pdf (?:files|documents))": ["pdf"],
  "word (?:files|documents|docs)": ["docx", "doc"],
  "(?:spreadsheets|excel files)": ["xlsx", "xls", "xlsm", "ods", "csv", "tsv"],
  "(?:presentations|slide decks|powerpoint files)": ["pptx", "ppt", "odp"],
  "markdown (?:files|documents)": ["md", "markdown"],
  "text files": ["txt"],
  "(?:images|pictures)": ["png", "jpg", "jpeg", "tif", "tiff", "webp", "bmp", "gif"],
};
const FILES = `(?<files>${Object.keys(FILE_TYPES).join("|")})`;
const IN_LIBRARY = "(?:here|in (?:total|here|(?:my|the|this|your) (?:library|folder|collection)))";
const HELD = `(?: (?:(?:do|have) (?:i|we|you) (?:have|got|added|indexed|know)|(?:that )?i have|did i add|can you (?:see|read|access)|(?:are|is)(?: there| indexed| available)?))?(?: ${IN_LIBRARY})?`;
const TOPIC =
  "(?: (?:that |which )?(?:are )?(?:on|about|regarding|concerning|related to|(?:mention|discuss|cover|contain)(?:ing)?|talk about|deal with|refer to) (?<topic>.+))?";
const CATALOGUE = [
  `^(?:how many|which|what)(?: of (?:my|the))? ${FILES}${HELD}${TOPIC}$`,
  `^(?:list|show|count|what are)(?: me)?(?: all)?(?: of)?(?: my| the| your)? ${FILES}${HELD}${TOPIC}$`,
  `^(?:do i have|are there) any ${FILES}${HELD}${TOPIC}$`,
  `^what(?:'s| is) ${IN_LIBRARY}$`,
].map((pattern) => new RegExp(pattern, "i"));

const PAGES = /^how many pages (?:(?:are (?:there )?in|is) (.+?)(?: long)?|does (.+) have)$/i;

const SUMMARY = [
  /^(?:briefly )?(?:summari[sz]e|sum up|recap|tl;?dr)(?: (?:of )?(.+))?$/i,
  /^(?:(?:give|write|make|provide|i need|i want|what(?:'s| is| are))(?: me)? )?(?:an? |the )?(?:\w+ )?(?:summary|overview|gist|(?:main|key) (?:points|ideas|takeaways))(?: (?:of|in|from) (.+))?$/i,
  /^what(?:'s| is| are) (.+?)(?: all)? about$/i,
];
const MANNER =
  /(?:,? (?:for me|briefly|in (?:\w+ ){1,2}(?:words|sentences?|paragraphs?|(?:bullet )?points|bullets)))+$/i;
const COMPARISON = [
  /^(?:compare and contrast|compare|contrast) (.+)$/i,
  /^what(?:'s| is| are) the (?:\w+ )?(?:differences?|similarities) between (.+)$/i,
  /^how (?:do|does) (.+?) (?:differ|compare)(?: (?:from|with|to) (.+))?$/i,
];
const BETWEEN_SUBJECTS = /,? (?:and|with|to|against|versus|vs\.?) |, /i;

function firstMatch(patterns: readonly RegExp[], text: string): RegExpExecArray | undefined {
  return patterns.map((pattern) => pattern.exec(text)).find((match) => match !== null);
}

/** The extensions of "spreadsheets" or "PDFs". Nothing for files of any kind. */
export function typesCalled(files: string): string[] | undefined {
  return Object.entries(FILE_TYPES).find(([name]) => new RegExp(`^${name}$`, "i").test(files))?.[1];
}

export function intentOf(question: string): Intent {
  if (question.length > LONGEST_COMMAND) return { kind: "lookup" };
  const reply = smallTalkReply(question);
  if (reply) return { kind: "small-talk", reply };
  const text = question
    .replace(/\s+/g, " ")
    .replace(/’/g, "'")
    .replace(/^(?:(?:hi|hello|hey)[,!] )?(?:(?:can|could|would) you )?(?:please,? )?|(?:,? please)?[ ?.!]*$/gi, "");

  const listing = firstMatch(CATALOGUE, text);
  if (listing) {
    const { files = "", topic } = listing.groups ?? {};
    return { kind: "catalogue", types: typesCalled(files), topic };
  }
  const pages = PAGES.exec(text);
  if (pages) return { kind: "pages", subject: pages[1] ?? pages[2] ?? "" };
  const summary = firstMatch(SUMMARY, text.replace(MANNER, ""));
  if (summary) return { kind: "whole", subjects: [summary[1] ?? "this"], comparing: false };
  const comparison = firstMatch(COMPARISON, text.replace(MANNER, ""));
  if (!comparison) return { kind: "lookup" };
  return {
    kind: "whole",
    subjects: comparison.slice(1).flatMap((side) => side?.split(BETWEEN_SUBJECTS) ?? []),
    comparing: true,
  };
}
