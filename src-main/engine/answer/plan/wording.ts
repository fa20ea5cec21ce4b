import { isRequestWord } from "../../search/query.ts";
import { PAPERWORK } from "../../tables/understand/vocabulary.ts";
import { stem } from "../../text/stems.ts";
import { isStopWord } from "../../text/stop-words.ts";
import { words } from "../../text/words.ts";
import type { Part } from "../select/locate-part.ts";

/**
 * The rules know a few classes of English words, and no phrases. A question is a command about files when nothing is
 * left of it but such words and the names of files. Whatever is left is a topic, and goes to search.
 */
const CLASSES = {
  files: "file document doc pdf paper article report text book attachment upload attached",
  kinds: "contract agreement policy note memo letter email presentation deck spreadsheet manual guide filing annual",
  // Unlike the kinds above, these are as often what a question is about.
  paperwork: PAPERWORK,
  everything: "all every everything library folder collection whole entire full content",
  inventory:
    "list count name title access see read got add added index load available total exist currently stored kept",
  summary: "summary summarise summarize summarising summarizing sum up recap tl dr tldr overview gist outline",
  highlights: "main key point idea takeaway brief briefly short quick make write quote read",
  teaching: "explain describe quiz test flashcard",
  comparison:
    "compare comparison contrast differ difference different similar similarity common between versus vs against",
  rework: "translate shorten shorter longer simpler simplify simply rephrase reword rewrite draft condense",
  form: "table bullet put turn format make write up out down again more less bit plain email",
  counts: "one ones two three here",
};
type WordClass = keyof typeof CLASSES;
const STEMS = new Map(Object.entries(CLASSES).map(([name, list]) => [name, new Set(list.split(" ").map(stem))]));

const FILE_TYPES: Record<string, string[]> = {
  pdfs: ["pdf"],
  "pdf (?:files|documents)": ["pdf"],
  "word (?:files|documents|docs)": ["docx", "doc"],
  "(?:spreadsheets|excel files)": ["xlsx", "xls", "xlsm", "xlsb", "numbers", "ods", "csv", "tsv"],
  "(?:presentations|slide decks|powerpoint files)": ["pptx", "ppt", "key", "odp"],
  "markdown (?:files|documents)": ["md", "markdown"],
  "text files": ["txt"],
  "(?:images|pictures)": ["png", "jpg", "jpeg", "tif", "tiff", "webp", "heic", "heif", "avif", "bmp", "gif"],
};
const OF_A_TYPE = new RegExp(`\\b(?:${Object.keys(FILE_TYPES).join("|")})\\b`, "i");
const MANY_FILES = /\b(?:files|documents|docs|library|collection)\b/i;
const ON_A_TOPIC =
  / (?:that |which )?(?:are )?(?:on|about|regarding|concerning|related to|(?:mention|discuss|cover|contain)(?:ing)?|talk about|deal with|refer to) (.+)$/i;

const POLITENESS = /^(?:(?:hi|hello|hey)[,!] )?(?:(?:can|could|would) you )?(?:please,? )?|(?:,? please)?[ ?.!]*$/gi;
/** How it should be said: "like I'm 12", "in three sentences", "5 questions", "for me". */
const MANNER =
  /,? (?:like|as if) i\b.*|,? (?:(?:in|with|as) (?:[\w-]+ ){0,2}?|\d{1,3} )(?:words|terms|sentences?|paragraphs?|bullet points|points|bullets|questions|detail|language)\b|,? for me\b/gi;
const INTO_LANGUAGE = /(?:^| )(?:in|into|to) (?:plain |simple )?(\p{L}+)$/iu;
const LANGUAGES = new Set(
  "ar bn cs da de el en es fa fi fr he hi hu id it ja ko nl no pl pt ro ru sv sw ta th tr uk ur vi zh"
    .split(" ")
    .map((code) => new Intl.DisplayNames("en", { type: "language" }).of(code)?.toLowerCase()),
);
const EXTENSION =
  /(?<=[\p{L}\p{N})])\.(?:pdf|docx?|xls[xb]?|pptx?|od[tsp]|[ct]sv|md|txt|rtf|html?|epub|eml|msg|json|zip|srt|vtt|ics|vcf)\b/giu;
/** In "the part I ordered" there is none. */
const NUMBER = String.raw`(?:\d+(?:\.\d+)*|(?!I (?!(?:of|in|and|to|says?|about)\b))[IVXL]+\b)`;
const PART = new RegExp(
  String.raw`(?<!\p{L})([Ss]ection|[Cc]lause|[Cc]hapter|[Aa]rticle|[Pp]art|§|[Pp]age|pp?\.|[Ss]lide|[Rr]ow|[Ff]igure|[Ff]ig\.|[Tt]able)s? ?(${NUMBER}(?: ?(?:-|–|to|and|,) ?${NUMBER}(?! \p{L}+s\b)){0,3})`,
  "u",
);
const HEADED_PART = /\bthe ((?:\p{L}+ ){1,3})(?:section|chapter)\b|\bthe (abstract|introduction|conclusions?)\b/iu;
const POINTER = /\b(?:it|that|this|these|those|them|(?:the|your) (?:last |previous )?(?:answer|reply|above))\b/i;
const COUNTED = /\b(?:both|(?:those|these|the) (two|three|2|3))\b(?! (?!\w+s\b|have|are|differ|say|do)\w)/i;
const EACH_FILE = /\b(?:each|every|all(?: the| my| of)?|which|any)(?: of (?:the|my))? (\p{L}+)/giu;
const ANY_OF_THEM = /^(?:which|any|how many) (?:ones?|of (?:these|those|them)|has|have|that)\b/i;

export function isOf(word: string, ...classes: WordClass[]): boolean {
  return classes.some((name) => STEMS.get(name)?.has(stem(word)));
}

/** The words of a text that say what it is about, less those of some classes. */
export function topicWords(text: string, ...ignored: WordClass[]): string[] {
  const all = words(text.replace(EXTENSION, "")).map((word) => word.text);
  return all.filter((word) => !isStopWord(word) && !isRequestWord(stem(word)) && !isOf(word, ...ignored));
}

/** The extensions of the "spreadsheets" or "PDFs" that a text speaks of. */
export function typesIn(text: string): string[] | undefined {
  return Object.entries(FILE_TYPES).find(([name]) => new RegExp(`\\b${name}\\b`, "i").test(text))?.[1];
}

export interface Wording {
  /** Without politeness, manner or the part that it names. */
  text: string;
  listing?: { types?: string[]; topic?: string };
  countsPages: boolean;
  parts: Part[];
  /** Whether it asks to summarise, explain or compare, which can be asked of a file as a whole. */
  aboutWhole: boolean;
  compares: boolean;
  /** Whether it asks for something in other words or another form. */
  rewords: boolean;
  /** Whether it has an "it" or a "that". */
  points: boolean;
  /** 2 for "those two". */
  counted?: number;
  eachFile: boolean;
}

function listingIn(text: string): Wording["listing"] {
  const [tail = "", topic] = ON_A_TOPIC.exec(text) ?? [];
  const head = text.slice(0, text.length - tail.length);
  if (
    !(MANY_FILES.test(head) || OF_A_TYPE.test(head)) ||
    /\b(?:about|say|tell me of)$|^(?:explain|describe|whe(?:n|re)|wh[oy])\b/i.test(head)
  )
    return undefined;
  const left = topicWords(head.replace(OF_A_TYPE, ""), "files", "everything", "inventory");
  const saysNoMore = left.every((word) => word === "here") && !(topic && /\b(?:say|tell me$)/i.test(head));
  return saysNoMore ? { types: typesIn(head), topic } : undefined;
}

/** The parts that a text names, and the rest of it. */
export function partsIn(text: string): { parts: Part[]; rest: string } {
  const [numbered, label = "", numbers = ""] = PART.exec(text) ?? [];
  const [headed, before, alone] = HEADED_PART.exec(text) ?? [];
  if (!numbered) {
    const name = (before ?? alone)?.trim();
    return name && headed
      ? { parts: [{ by: "heading", name }], rest: text.replace(headed, "") }
      : { parts: [], rest: text };
  }
  const noun = label
    .toLowerCase()
    .replace(/^pp?\.$/, "page")
    .replace("fig.", "figure");
  const parts = numbers.split(/ ?(?:and|,) ?/).map((span): Part => {
    const [from = "", to = from] = span.split(/ ?(?:-|–|to) ?/);
    const name = from === to ? `${noun} ${from}` : `${noun}s ${from} to ${to}`;
    if (noun === "figure" || noun === "table") return { name, by: "caption", number: from };
    const isPlace = noun === "page" || noun === "row" || noun === "slide";
    return isPlace ? { name, by: noun, from: Number(from), to: Number(to) } : { name, by: "number", from, to };
  });
  return { parts, rest: text.replace(numbered, "") };
}

export function readWording(question: string): Wording {
  const polite = question.replace(/\s+/g, " ").replace(/’/g, "'").replace(POLITENESS, "");
  const mannerless = polite.replace(MANNER, "");
  const intoLanguage = LANGUAGES.has(INTO_LANGUAGE.exec(mannerless)?.[1]?.toLowerCase());
  const { parts, rest: text } = partsIn(intoLanguage ? mannerless.replace(INTO_LANGUAGE, "") : mannerless);
  const said = words(text).map((word) => word.text);
  const has = (...classes: WordClass[]): boolean => said.some((word) => isOf(word, ...classes));
  const asksForFact = /^(?:wh|how|is |are |do|was |were |has |have )/i.test(text);
  const compares = has("comparison");
  const reformats = /^(?:make|put|turn|format|write|as|in|into)\b/i.test(text) && has("form");
  const counted = COUNTED.exec(text);
  const isFileWord = ([, word = ""]: RegExpMatchArray): boolean => isOf(word.toLowerCase(), "files", "kinds");
  return {
    text,
    listing: parts.length === 0 ? listingIn(text) : undefined,
    countsPages: /^how many pages\b/i.test(text),
    parts,
    aboutWhole:
      compares ||
      /\b(?:summar|sum up|recap|tl;?dr|overview|gist|outline|(?:main|key) (?:point|idea|takeaway))/i.test(text) ||
      /^(?:explain|describe|quiz|test me|tell me about)|\bflashcards\b|\b(?:about|says?)$/i.test(text),
    compares,
    rewords: !asksForFact && (has("rework") || reformats || intoLanguage || /^explain (?:it|that)\b/i.test(text)),
    points: POINTER.test(text),
    counted: counted ? (/three|3/i.test(counted[1] ?? "") ? 3 : 2) : undefined,
    eachFile:
      ANY_OF_THEM.test(text) ||
      [...text.matchAll(EACH_FILE)].some((match) => isFileWord(match) && !/^which \S+[^s]$/i.test(match[0])),
  };
}
