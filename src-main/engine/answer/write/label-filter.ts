/** Small models copy the labels of their sources. This drops each line of a stream that is only such a label. */
export class LabelFilter {
  readonly #labels: readonly string[];
  #held = "";
  #midLine = false;

  constructor(labels: readonly string[]) {
    this.#labels = labels;
  }

  /** The part of the text so far that can be shown now. */
  pass(text: string): string {
    return (text.match(/[^\n]*\n|[^\n]+/g) ?? []).map((piece) => this.#passPiece(piece)).join("");
  }

  /** What is still held back when the model ends. */
  rest(): string {
    const rest = this.#labels.includes(this.#held.trim()) ? "" : this.#held;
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
    if (this.#labels.some((label) => label.startsWith(this.#held.trim()))) return "";
    this.#midLine = true;
    return this.rest();
  }
}
