import path from "node:path";
import type { Answer, Chat, Citation, Exchange, Sentence } from "../../../src-shared/contract/answer.ts";
import type { OutputOf } from "../../../src-shared/contract/index.ts";
import type { Filter } from "../../../src-shared/contract/search.ts";
import { remarksOn } from "../../../src-shared/describe-coverage.ts";
import { describeDate } from "../../../src-shared/describe-date.ts";
import { describePlace } from "../../../src-shared/describe-place.ts";
import { CONFIDENCE_NAMES, caveatOn } from "../../../src-shared/describe-verdict.ts";
import { codeIn, escapeMarkdown, linesAndCode } from "../answer/markdown.ts";
import { fileNameFor } from "../support/file-name.ts";

const NEAREST_SHOWN = 3;

type WholeChat = Chat & { exchanges: Exchange[] };

/** Keeps emphasis, lists, tables and plain code spans. HTML, images and links become text. */
function defuse(markdown: string): string {
  const pieces = /\\[!-/:-@[-`{-~]|(?<=^|\s)`[^`|]+`(?!`)|[\\`<[\]~]/g;
  return markdown.replace(pieces, (piece) => (piece.length > 1 ? piece : `\\${piece}`));
}

/** In a fence of our own, which nothing in the code can close. */
function refence(block: string): string {
  const code = codeIn(block);
  const fence = "`".repeat((code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), 3));
  const language = /^\s*[`~]+([\w+#-]*)/.exec(block)?.[1] ?? "";
  return `\n${fence}${language}\n${code}\n${fence}\n`;
}

function noteFor(citation: Citation): string {
  const place = [path.basename(citation.path), describePlace(citation)].filter(Boolean).join(", ");
  return `${escapeMarkdown(place)}: “${escapeMarkdown(citation.quote)}”`;
}

/** Numbers citations as footnotes, one number for each place. */
class Footnotes {
  readonly #numbers = new Map<string, number>();

  marks(sentence: Sentence): string {
    const { citations, support, contradicts } = sentence;
    const marks = (contradicts ?? citations).map((citation) => `[^${this.#number(citation)}]`).join("");
    if (contradicts) return ` *— contradicts its source*${marks}`;
    const caveat = support === "unsupported" ? "not found in the sources" : caveatOn(sentence);
    return caveat ? `${marks} *— ${caveat}*` : marks;
  }

  definitions(): string[] {
    return [...this.#numbers].map(([note, number]) => `[^${number}]: ${note}`);
  }

  #number(citation: Citation): number {
    const note = noteFor(citation);
    const number = this.#numbers.get(note) ?? this.#numbers.size + 1;
    this.#numbers.set(note, number);
    return number;
  }
}

function withMarks({ text, sentences }: Answer, footnotes: Footnotes): string {
  const lines = linesAndCode(text).map(({ start, end, code }) => {
    const ending = sentences.filter((sentence) => sentence.end > start && sentence.end <= end);
    if (code) return `${refence(text.slice(start, end))}\n${ending.map((each) => footnotes.marks(each)).join("")}`;
    let done = start;
    let line = "";
    for (const sentence of ending) {
      line += defuse(text.slice(done, sentence.end)) + footnotes.marks(sentence);
      done = sentence.end;
    }
    return line + defuse(text.slice(done, end));
  });
  return lines.join("\n");
}

function describeFilter({ paths = [], types = [], tags = [], after, before }: Filter): string {
  const kinds = types.map((type) => `${type.toUpperCase()} files`);
  const days = [after && `from ${after}`, before && `until ${before}`];
  return [...paths.map((each) => path.basename(each)), ...kinds, ...tags.map((tag) => `tagged ${tag}`), ...days]
    .filter(Boolean)
    .join(", ");
}

function toMarkdown({ title, exchanges }: WholeChat): string {
  const footnotes = new Footnotes();
  const parts = exchanges.flatMap(({ question, filter, answer }) => {
    const { stopped, found, confidence, closest = [], disagreement = [] } = answer;
    const sureness = found && confidence && `${CONFIDENCE_NAMES[confidence.level]}. ${confidence.reason}`;
    const remarks = [stopped && "Stopped before its end.", sureness, remarksOn(answer)].filter(Boolean).join(" ");
    const scope = describeFilter(filter ?? {});
    const nearest =
      found || stopped
        ? []
        : answer.sources.slice(0, NEAREST_SHOWN).map((source) => ({ ...source, quote: source.text }));
    return [
      `## ${escapeMarkdown(question)}`,
      scope && `*Only in: ${escapeMarkdown(scope)}*`,
      withMarks(answer, footnotes),
      disagreement.length > 0 &&
        `Your files differ:\n\n${disagreement.map((quote) => `- (${describeDate(quote.date)}) ${noteFor(quote)}`).join("\n")}`,
      closest.length > 0 && `The closest quotes:\n\n${closest.map((quote) => `- ${noteFor(quote)}`).join("\n")}`,
      nearest.length > 0 && `The nearest passages:\n\n${nearest.map((quote) => `- ${noteFor(quote)}`).join("\n")}`,
      remarks && `> ${escapeMarkdown(remarks)}`,
    ];
  });
  return `${[`# ${escapeMarkdown(title)}`, ...parts, ...footnotes.definitions()].filter(Boolean).join("\n\n")}\n`;
}

export function exportChat(chat: WholeChat, format: "markdown" | "json"): OutputOf<"chats.export"> {
  const text = format === "json" ? `${JSON.stringify(chat, undefined, 2)}\n` : toMarkdown(chat);
  return { fileName: fileNameFor(chat.title, format === "json" ? "json" : "md", "Chat"), text };
}

export async function exportChatToWord(chat: WholeChat): Promise<OutputOf<"chats.export">> {
  const [text, { markdownToWord }] = [toMarkdown(chat), await import("./markdown-to-word.ts")];
  const bytes = await markdownToWord(text, chat.title);
  return { fileName: fileNameFor(chat.title, "docx", "Chat"), text, base64: bytes.toString("base64") };
}
