const SENTENCE_END = /[.!?。！？]\s*$|\n\s*$/;
/** Shorter repeats are natural: "Yes.", a table's rule, a closing brace. */
const SHORTEST_REPEAT = 30;
const STUTTER = /([^\s|][^|]{1,80}?)\1{5}$/;

function bare(sentence: string): string {
  return sentence.replace(/^\s*\d+(?:[.)]|$)/, "").trimStart();
}

/**
 * Greedy decoding can send a model in circles. A sentence is held back for as long as it only repeats
 * an earlier one, so that a loop ends before anyone sees it.
 */
export class RepeatFilter {
  looping = false;
  #passed = "";
  #sentenceStart = 0;
  #held = "";

  /** The part of the text so far that can be shown now. */
  pass(text: string): string {
    if (this.looping) return "";
    this.#held += this.#passed === "" && this.#held === "" ? text.trimStart() : text;
    const sentence = bare(this.#passed.slice(this.#sentenceStart) + this.#held);
    const earlier = this.#passed.slice(0, this.#sentenceStart);
    const inCode = this.#passed.split("```").length % 2 === 0;
    const ended = SENTENCE_END.test(sentence);
    if (!inCode && earlier !== "" && earlier.includes(sentence.trim())) {
      this.looping =
        ended && sentence.length >= SHORTEST_REPEAT && /\p{L}/u.test(sentence) && !sentence.startsWith("|");
      if (this.looping || !ended) return "";
    }
    const shown = this.rest();
    if (ended) this.#sentenceStart = this.#passed.length;
    this.looping = !inCode && /\p{L}/u.test(STUTTER.exec(this.#passed.slice(-500))?.[1] ?? "");
    return shown;
  }

  /** What is still held back when the model ends. */
  rest(): string {
    const rest = this.looping ? "" : this.#held;
    this.#passed += rest;
    this.#held = "";
    return rest;
  }
}
