import { looksEnglish } from "../text/language.ts";
import { splitSentences } from "../text/sentences.ts";
import { words } from "../text/words.ts";
import { isCommon } from "./common-words.ts";
import type { Sampled } from "./sample.ts";

export interface Suggestion {
  question: string;
  /** The passage that answers it. */
  source: Sampled;
  /** Higher for a question that reads as a person's would. */
  merit: number;
}

const SUBJECT = "^(?<subject>(?:(?:The|An?) )?(?:[\\p{L}\\d'’-]+ ){0,3}?[\\p{L}\\d'’-]+)(?: \\([^()]{1,80}\\))?";
const BE = "(?<be>is|was|are|were)";
const DONE = "(?<done>[a-z]{3,}ed|built|made|written|sent|held|led|run|born|won|sold|paid)";
const AMOUNT = "(?:\\d[\\d,]*|two|three|four|five|six|seven|eight|nine|ten|twelve)";
const PERSON = /\b(?:born|died|people|who|whose|he|she|his|her|king|queen|emperor|leader|president)\b/i;

const PAST: Record<string, string> = {
  found: "find",
  built: "build",
  wrote: "write",
  won: "win",
  chose: "choose",
  carried: "carry",
};

type Parts = Record<string, string>;

/** Statements that can be turned into the question that they answer. */
const TURNS: [pattern: string, ask: (parts: Parts) => string][] = [
  [
    `(?<verb>reach|visit|enter|join|pass)ed (?<object>\\p{Lu}\\p{L}+) (?:in|on) (?:\\w+ ){0,2}\\d{4}\\b`,
    (p) => `When did ${p.subject} ${p.verb} ${p.object}?`,
  ],
  [
    `${BE} (?:first )?${DONE} (?:in|on) (?:\\w+ ){0,2}(?:\\d+, )?\\d{4}\\b`,
    (p) => `When ${p.be} ${p.subject} ${p.done}?`,
  ],
  [`${BE} ${DONE} by (?:an? |the |${AMOUNT} )?[a-z]{4}`, (p) => `What ${p.be} ${p.subject} ${p.done} by?`],
  [`${BE} (?:located|situated|based(?! on)) (?:in|on|at) `, (p) => `Where ${p.be} ${p.subject}?`],
  [
    `(?<has>has|have|had) ${AMOUNT} (?<things>[a-z]{3,}s)\\b`,
    (p) => `How many ${p.things} ${{ has: "does", have: "do" }[p.has ?? ""] ?? "did"} ${p.subject} have?`,
  ],
  [`(?<verb>contain|include|cover|hold|require|provide)s (?!that)`, (p) => `What does ${p.subject} ${p.verb}?`],
  [`(?<verb>discover|establish|develop|publish|invent|launch)ed [a-z]`, (p) => `What did ${p.subject} ${p.verb}?`],
  [
    `(?<verb>${Object.keys(PAST).join("|")}) (?:an?|the|${AMOUNT}) `,
    (p) => `What did ${p.subject} ${PAST[p.verb ?? ""]}?`,
  ],
  ["(?:means|shall mean|refers to|is defined as) ", (p) => `What is meant by ${p.subject}?`],
  [
    `${BE} (?:an?|the)(?! (?:only|first|last|most|same)) (?<rest>.{20,})`,
    (p) => `${/\p{Lu}/u.test(p.subject ?? "") && PERSON.test(p.rest ?? "") ? "Who" : "What"} ${p.be} ${p.subject}?`,
  ],
];
const STATEMENTS = TURNS.map(([pattern, ask]) => ({ pattern: new RegExp(`${SUBJECT} ${pattern}`, "u"), ask }));

/** "What is said about…?" in the languages that a passage's letters or commonest words give away. */
const ABOUT: [sign: RegExp, ask: (subject: string) => string][] = [
  [/[\p{sc=Hiragana}]/u, (subject) => `${subject}について何が書かれていますか？`],
  [/\p{sc=Hangul}{2}/u, (subject) => `${subject}에 대해 어떤 내용이 있나요?`],
  [/\p{sc=Han}{4}/u, (subject) => `关于${subject}有哪些内容？`],
  [/\p{sc=Thai}{4}/u, (subject) => `มีข้อมูลอะไรเกี่ยวกับ${subject}`],
  [/ (?:है|हैं|और) /u, (subject) => `${subject} के बारे में क्या बताया गया है?`],
  [/ (?:في|على|إلى) /u, (subject) => `ماذا ورد عن ${subject}؟`],
  [/ (?:что|это|был[аио]?) /u, (subject) => `Что известно по теме «${subject}»?`],
  [/ (?:und|wurde|nicht) /u, (subject) => `Was ist zum Thema „${subject}“ bekannt?`],
  [/ (?:los|las|fue) /u, (subject) => `¿Qué se dice sobre ${subject}?`],
  [/ (?:les|dans|est) /u, (subject) => `Que sait-on sur « ${subject} » ?`],
];

/** The subject as it stands inside a question. Nothing, unless it is a known one that needs no earlier sentence. */
function asSubject(written: string, known: readonly string[]): string | undefined {
  const bare = written.replace(/^(?:The|An?) /, "");
  if (words(bare).some(({ text }) => isCommon(text) && text !== "of")) return undefined;
  const lower = bare.toLowerCase();
  const isTitled = /^\p{Lu}\S*(?: (?:of )?[\p{Lu}\d]\S*)+$/u.test(bare);
  const isKnown = known.some((name) => lower === name.toLowerCase() || (/^\p{Lu}/u.test(name) && bare.includes(name)));
  if (!isTitled && !isKnown) return undefined;
  const opening = known.find((name) => lower.startsWith(name.toLowerCase()));
  const keepsCapital = bare === written && (isTitled || /^\p{Lu}/u.test(opening ?? ""));
  return keepsCapital ? written : written.charAt(0).toLowerCase() + written.slice(1);
}

function fromStatements(source: Sampled, known: readonly string[]): Suggestion[] {
  return splitSentences(source.passage.text).flatMap(({ text }) => {
    const plain = text.replace(/^(?:[\d.]+|\(\w+\)) |["“”]/g, "");
    for (const { pattern, ask } of STATEMENTS) {
      const parts = pattern.exec(plain)?.groups;
      const subject = parts?.subject && asSubject(parts.subject, known);
      if (!subject) continue;
      const isCentral = known.some((name) => subject.toLowerCase().replace(/^(?:the|an?) /, "") === name.toLowerCase());
      return [{ question: ask({ ...parts, subject }), source, merit: isCentral ? 3 : 1.5 }];
    }
    return [];
  });
}

/** A heading such as "How do I reset my password?" is a question with its answer under it. */
function fromHeading(source: Sampled): Suggestion[] {
  const heading = source.passage.headings.at(-1) ?? "";
  // An English title with a question mark is often no question that a person would ask.
  const isAsked =
    /^(?:wh|how|(?:is|are|can|do|does|should|will) )/i.test(heading) || !looksEnglish(words(source.passage.text));
  return isAsked && /^[^:]{8,100}[?？؟]$/u.test(heading) ? [{ question: heading, source, merit: 4 }] : [];
}

function about(subject: string, topic: readonly Sampled[]): Suggestion[] {
  const source = topic.find(({ passage }) => passage.text.includes(subject));
  if (!source) return [];
  const { text } = source.passage;
  if (!looksEnglish(words(text))) {
    const ask = ABOUT.find(([sign]) => topic.slice(0, 3).some(({ passage }) => sign.test(passage.text)))?.[1];
    return [{ question: ask?.(subject) ?? `${subject}?`, source, merit: subject.includes(" ") ? 1 : 0.5 }];
  }
  const article = text.toLowerCase().includes(`the ${subject.toLowerCase()}`) ? "the " : "";
  const isPlainWord = /^\p{Ll}+$/u.test(subject);
  return [{ question: `What do my files say about ${article}${subject}?`, source, merit: isPlainWord ? 0 : 1 }];
}

/** Questions that a topic's passages answer, best first. `known` holds the subjects that are worth asking about. */
export function suggestionsFor(
  topic: readonly Sampled[],
  phrases: readonly string[],
  known: readonly string[],
): Suggestion[] {
  return [
    ...topic.flatMap((source) => [...fromHeading(source), ...fromStatements(source, [...phrases, ...known])]),
    ...phrases.flatMap((phrase) => about(phrase, topic)),
  ].sort((a, b) => b.merit - a.merit);
}
