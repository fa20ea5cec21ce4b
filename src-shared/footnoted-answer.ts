import type { Answer, AskEvent, Citation, Sentence } from "./contract/answer.ts";
import { describeDate } from "./describe-date.ts";

const POSSIBLE_SENTENCE_END = /[.!?。！？]|(?=\n)/;
const WITHDRAWN = "\n\nThat draft is withdrawn. The answer is:\n\n";
const AFTERWORDS = {
  contradicted: "\n\nContradicted by the sources:",
  disagreement: "\n\nYour files differ:",
  closest: "\n\nThe closest quotes:",
};

/** Writes an answer as it arrives, with a mark after each sentence and the notes at the end. */
export class FootnotedAnswer {
  readonly #write: (text: string) => void;
  readonly #describe: (citation: Citation) => string;
  readonly #show: (markdown: string) => string;
  #text = "";
  #written = 0;
  #markedTo = 0;
  #notes: string[] = [];

  /** `show` is given the answer's Markdown piece by piece, and never a mark or a note. */
  constructor(
    write: (text: string) => void,
    describe: (citation: Citation) => string,
    show = (markdown: string): string => markdown,
  ) {
    this.#show = show;
    this.#write = write;
    this.#describe = describe;
  }

  hear(event: AskEvent): void {
    if (event.type === "token") this.#add(event.text);
    else if (event.type === "sentence") this.#mark(event);
  }

  #add(text: string): void {
    this.#text += text;
    // What follows a full stop waits for that sentence's mark.
    const unmarked = this.#text.slice(this.#markedTo).trimStart();
    const end = POSSIBLE_SENTENCE_END.exec(unmarked);
    this.#writeTo(this.#text.length - (end ? unmarked.length - end.index - end[0].length : 0));
  }

  #mark({ end, support, citations, loose }: Sentence): void {
    if (end <= this.#markedTo || end > this.#text.length) return;
    this.#writeTo(end);
    this.#markedTo = end;
    const marks = this.#marksOf({ support, citations, loose });
    if (marks) this.#write(marks);
    this.#add("");
  }

  #marksOf({ support, citations, loose }: Pick<Sentence, "support" | "citations" | "loose">): string {
    const numbers = citations.map((citation) => {
      const note = this.#describe(citation);
      return this.#notes.indexOf(note) + 1 || this.#notes.push(note);
    });
    const cited = [...new Set(numbers)].map((number) => `[${number}]`).join("");
    return (support === "unsupported" ? " [unsupported]" : loose ? " [unconfirmed]" : "") + (cited && ` ${cited}`);
  }

  #list(heading: string, items: readonly string[]): void {
    if (items.length > 0) this.#write(heading + items.map((item) => `\n\n- ${item}`).join(""));
  }

  finish({
    text,
    sentences,
    closest = [],
    disagreement = [],
  }: Pick<Answer, "text" | "sentences" | "closest" | "disagreement">): void {
    if (!text.startsWith(this.#text.slice(0, this.#written).trimEnd())) {
      this.#write(WITHDRAWN);
      this.#written = 0;
      this.#markedTo = 0;
      this.#notes = [];
    }
    this.#text = text;
    for (const sentence of sentences) this.#mark(sentence);
    this.#writeTo(text.length);
    const contradicted = sentences.filter(({ contradicts }) => contradicts);
    this.#list(
      AFTERWORDS.contradicted,
      contradicted.map(
        ({ text, reason, contradicts = [] }) =>
          `${this.#show(text)} (${reason})${this.#marksOf({ support: "supported", citations: contradicts })}`,
      ),
    );
    const notes = this.#notes.map((note, at) => `\n\n[${at + 1}] ${note}`).join("");
    if (notes) this.#write(notes);
    this.#list(
      AFTERWORDS.disagreement,
      disagreement.map((quote) => `(${describeDate(quote.date)}) ${this.#describe(quote)}`),
    );
    this.#list(
      AFTERWORDS.closest,
      closest.map((quote) => this.#describe(quote)),
    );
  }

  #writeTo(end: number): void {
    if (end <= this.#written) return;
    this.#write(this.#show(this.#text.slice(this.#written, end)));
    this.#written = end;
  }
}

/** An answer as it was before it got its marks and notes. */
export function withoutFootnotes(text: string): string {
  const endings = [...Object.values(AFTERWORDS), "\n\n[1] "];
  const body = endings.reduce((rest, ending) => rest.split(ending)[0] ?? "", text.split(WITHDRAWN).at(-1) ?? "");
  return body.replace(/ \[un(?:supported|confirmed)\]| (\[\d+\])+/g, "");
}
