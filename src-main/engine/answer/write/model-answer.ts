import type { ChatModel } from "../../models/types.ts";
import { unlessStopped } from "../../support/unless-stopped.ts";
import { Checker } from "../check/checker.ts";
import { type Claim, splitClaims } from "../check/claims.ts";
import { type Source, SourceIndex } from "../check/source-index.ts";
import { Citations, contextOf } from "../citations.ts";
import type { Draft, Question } from "../draft.ts";
import { LabelFilter } from "./label-filter.ts";
import { buildPrompt, labelLines, type Reading, showPrompt } from "./prompt.ts";
import { RepeatFilter } from "./repeat-filter.ts";

/** Whether a full stop ended a sentence is sure only once this much of the next one has come. */
const LOOKAHEAD = 8;

/** Checks each sentence of a draft as soon as it is complete, while the model writes on. */
class RunningCheck {
  readonly #draft: Draft;
  readonly #checker: Checker;
  readonly #citations: Citations;
  #checkedTo = 0;
  #queue: Promise<void> = Promise.resolve();
  #failure?: { error: unknown };

  constructor(draft: Draft, checker: Checker, citations: Citations) {
    this.#draft = draft;
    this.#checker = checker;
    this.#citations = citations;
  }

  catchUp(): void {
    const claims = this.#unchecked();
    const last = claims.pop();
    if (last && last.end - last.start >= LOOKAHEAD) this.#enqueue(claims);
  }

  async finish(): Promise<void> {
    this.#enqueue(this.#unchecked());
    await this.#queue;
    if (this.#failure) throw this.#failure.error;
  }

  #unchecked(): Claim[] {
    return splitClaims(this.#draft.content.text)
      .filter(({ end }) => end > this.#checkedTo)
      .map((claim) => ({ ...claim, start: Math.max(claim.start, this.#checkedTo) }));
  }

  #enqueue(claims: Claim[]): void {
    for (const claim of claims) {
      this.#checkedTo = claim.end;
      this.#queue = this.#queue
        .then(() => this.#draft.stopwatch.time("check", () => this.#check(claim)))
        .catch((error: unknown) => {
          this.#failure ??= { error };
        });
    }
  }

  async #check(claim: Claim): Promise<void> {
    const sentence = await this.#checker.check(this.#draft.content.text, claim);
    this.#draft.addSentence({ ...sentence, citations: await this.#citations.of(sentence.citations) });
  }
}

/** Streams the model's answer into the draft, with a verdict for each sentence. */
export async function writeWithModel(
  question: Question,
  reading: Reading,
  model: ChatModel,
  draft: Draft,
): Promise<void> {
  const { library, signal, thinking } = question;
  const { stopwatch, content } = draft;
  content.method = "model";
  const { excerpts, ...prompt } = await stopwatch.time("prompt", () =>
    unlessStopped(buildPrompt(question, reading, model), signal),
  );
  draft.prompt = showPrompt(prompt);
  // A passage that the model never saw can match its words only by chance.
  const sources = reading.sources.map((passage, at): Source => {
    const given = excerpts.filter(({ source }) => source === at);
    return given.length > 0
      ? { text: passage.text, context: contextOf(passage), columns: passage.columns, given }
      : { text: "" };
  });
  const checker = new Checker(await SourceIndex.of(sources, signal), await library.embedder(), question.text);
  const check = new RunningCheck(draft, checker, new Citations(library, reading.sources));

  const [labels, repeats] = [new LabelFilter(labelLines(reading.sources)), new RepeatFilter()];
  const onText = (text: string): void => {
    draft.write(repeats.pass(labels.pass(text)));
    if (/\s/.test(text) || text.charCodeAt(0) > 0xff) check.catchUp();
  };
  try {
    const { promptTokens, completionTokens, tokensPerSecond, truncated } = await stopwatch.time("generate", () =>
      model.generate({ ...prompt, temperature: 0, thinking, onText, signal, enough: () => repeats.looping }),
    );
    draft.write(repeats.pass(labels.rest()) + repeats.rest());
    content.usage = { promptTokens, completionTokens, tokensPerSecond };
    draft.truncated = truncated;
  } finally {
    await check.finish();
  }
}
