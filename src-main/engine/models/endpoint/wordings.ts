/** A strict server names the field that it does not know. */
const OPTIONAL_FIELD =
  /reasoning.effort|chat_template_kwargs|enable_thinking|stream_options|temperature|top_p|['"`]max_tokens|unknown field|unrecognized|extra (?:inputs|fields)/i;
const SCHEMA_FIELD = /response_format|json.schema|grammar|structured/i;
/** Where a server names no cause, the schema is the likeliest. */
const NO_CAUSE = /^(?:(?:bad|invalid) request(?: body)?|unprocessable \w+)?\W*$/i;

/** What a server's refusals have shown of the requests that it takes. A refusal may have any cause, and may pass. */
export class Wordings {
  /** Which of `requestBodies` to begin with. */
  first = 0;
  takesSchemas = true;
  #lastTaken = 0;
  #schemaRefusals = 0;

  /** A plainer wording is kept if the complaints were about the fuller ones, or if it is needed twice running. */
  noteTaken(wording: number, complaints: readonly string[]): void {
    if (complaints.every((said) => OPTIONAL_FIELD.test(said)) || wording === this.#lastTaken) this.first = wording;
    this.#lastTaken = wording;
  }

  /** For a request with a schema that was refused in every wording. Returns whether the schema is to blame. */
  noteRefused(complaints: readonly string[]): boolean {
    const isBlamed = complaints.some((said) => SCHEMA_FIELD.test(said)) || NO_CAUSE.test(realComplaint(complaints));
    this.takesSchemas = !isBlamed && ++this.#schemaRefusals < 3;
    return !this.takesSchemas;
  }
}

/** Complaints about a field that was then left out only hide the real one. */
export function realComplaint(complaints: readonly string[]): string {
  return complaints.find((said) => !OPTIONAL_FIELD.test(said)) ?? complaints.at(-1) ?? "";
}
