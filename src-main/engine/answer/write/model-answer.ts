import type { Sentence } from "../../../../src-shared/contract/answer.ts";
import type { FootnoteError } from "../../../../src-shared/errors.ts";
import { type CheckClaim, checkAgainst } from "../check/answer-check.ts";
import { type Claim, splitClaims } from "../check/claims.ts";
import { checkReworked } from "../check/reworked.ts";
import type { Draft } from "../draft.ts";
import { lastAnswerOf } from "../question.ts";
import type { Audience } from "../steps/types.ts";
import { LabelFilter } from "./label-filter.ts";
import { takeNotes } from "./notes.ts";
import { buildPrompt, showPrompt } from "./prompt.ts";
import { RepeatFilter } from "./repeat-filter.ts";
import type { Writing } from "./types.ts";

/** A shorter prompt is read before a bar could show. */
const LONG_PROMPT_TOKENS = 500;
/** Whether a full stop ended a sentence is sure only once this much of the next one has come. */
const LOOKAHEAD = 8;
/** The words of so many earlier questions need no source. */
const QUESTIONS_KNOWN = 3;

/** Checks each sentence of a draft as soon as it is complete, while the model writes on. */
class RunningCheck {
  readonly #draft: Draft;
  readonly #checkClaim: CheckClaim;
  #checkedTo = 0;
  #queue: Promise<void> = Promise.resolve();
  #failure?: { error: unknown };

  constructor(draft: Draft, checkClaim: CheckClaim) {
    this.#draft = draft;
    this.#checkClaim = checkClaim;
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
    this.#draft.addSentence(await this.#checkClaim(this.#draft.content.text, claim));
  }
}

async function checkFor({ question, evidence, texts, models, draft }: Writing): Promise<CheckClaim> {
  const { library, text, history, earlier, signal } = question;
  const given = [...evidence.given, ...evidence.all("pieces").flat()];
  const asked = history.flatMap(({ role, text }) => (role === "user" ? text : [])).slice(-QUESTIONS_KNOWN);
  const known = [...asked, text, question.today].join("\n");
  const onFailure = ({ message }: FootnoteError): void => {
    draft.makeshift = true;
    draft.checkFailure ??= message;
  };
  const [embedder, checkers] = [await library.embedder(), models.checkers()];
  const grounds = { given, texts, embedder, checkers, question: text, known, signal, onFailure };
  const check = await checkAgainst(grounds);
  if (!evidence.first("rework")) return check;
  let reworked: Promise<CheckClaim> | undefined;
  // A caller that keeps the history sends no verdicts. They are made again, once the first words are out.
  async function open(): Promise<CheckClaim> {
    const before: Sentence[] = [...(earlier.at(-1)?.sentences ?? [])];
    if (earlier.length === 0) {
      const [lastAnswer, again] = [lastAnswerOf(question), await checkAgainst(grounds)];
      for (const claim of splitClaims(lastAnswer)) before.push(await again(lastAnswer, claim));
    }
    return checkReworked(check, before, grounds);
  }
  return async (answer, claim) => {
    reworked ??= open();
    return (await reworked)(answer, claim);
  };
}

/** Streams the model's answer into the draft, with a verdict for each sentence. Resolves to whether it ran out of room. */
export async function writeWithModel(writing: Writing, audience: Audience): Promise<boolean> {
  const { question, draft } = writing;
  const { signal, thinking } = question;
  const { stopwatch, content } = draft;
  content.method = "model";
  const notes = await takeNotes(writing, audience);
  const { opening, ...prompt } = await stopwatch.time("prompt", () => buildPrompt(writing, audience, notes));
  Object.assign(draft, { opening, prompt: showPrompt(prompt) });
  const check = new RunningCheck(draft, await stopwatch.time("check", () => checkFor(writing)));
  let isCut: boolean;

  const [labels, repeats] = [new LabelFilter(), new RepeatFilter()];
  try {
    const { promptTokens, cachedTokens, completionTokens, tokensPerSecond, truncated } = await stopwatch.time(
      "generate",
      () =>
        audience.model.generate({
          ...prompt,
          maxTokens: audience.budget.reply,
          temperature: 0,
          thinking,
          signal,
          onReading: ({ done, total }) =>
            total >= LONG_PROMPT_TOKENS && draft.progress("Reading the sources", done, total),
          onText: (text) => {
            // Any sooner, it would take a core from the reading of the prompt.
            if (content.text === "") void writing.models.checkers().english.load();
            draft.write(repeats.pass(labels.pass(text)));
            if (/\s/.test(text) || text.charCodeAt(0) > 0xff) check.catchUp();
          },
          enough: () => repeats.looping,
        }),
    );
    draft.write(repeats.pass(labels.rest()) + repeats.rest());
    content.usage = { promptTokens, cachedTokens, completionTokens, tokensPerSecond };
    isCut = truncated;
  } finally {
    await check.finish();
  }
  return isCut;
}
