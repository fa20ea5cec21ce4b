/** The tags that sources and notes come in. */
const TAGS = ["<source ", "<source>", "</source>", "<notes ", "</notes>"];

function isTag(line: string): boolean {
  return TAGS.some((tag) => line.startsWith(tag)) && line.endsWith(">");
}

/** Small models copy the tags around their sources. This drops each line of a stream that is only such a tag. */
export class LabelFilter {
  #held = "";
  #midLine = false;

  /** The part of the text so far that can be shown now. */
  pass(text: string): string {
    return (text.match(/[^\n]*\n|[^\n]+/g) ?? []).map((piece) => this.#passPiece(piece)).join("");
  }

  /** What is still held back when the model ends. */
  rest(): string {
    const rest = isTag(this.#held.trim()) ? "" : this.#held;
    this.#held = "";
    return rest;
  }

  #passPiece(piece: string): string {
    const endsLine = piece.endsWith("\n");
    const midLine = this.#midLine;
    this.#midLine &&= !endsLine;
    if (midLine) return piece;
    this.#held += piece;
    if (endsLine) return this.rest();
    const begun = this.#held.trim();
    if (TAGS.some((tag) => tag.startsWith(begun) || begun.startsWith(tag))) return "";
    this.#midLine = true;
    return this.rest();
  }
}
