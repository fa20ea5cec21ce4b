import type { Sentence } from "../../../../src-shared/contract/answer.ts";
import { describeDate } from "../../../../src-shared/describe-date.ts";
import type { FootnoteError } from "../../../../src-shared/errors.ts";
import { type CheckClaim, checkAgainst } from "../check/answer-check.ts";
import { type Claim, splitClaims } from "../check/claims.ts";
import { checkReworked } from "../check/reworked.ts";
import type { Context } from "../context.ts";
import type { Draft } from "../draft.ts";
import { imagesFor } from "../illustrations.ts";
import { lastAnswerOf } from "../question.ts";
import type { Writer } from "../writer.ts";
import { digestPieces } from "./digest.ts";
import { LabelFilter } from "./label-filter.ts";
import { buildPrompt, showPrompt } from "./prompt.ts";
import { RefusalFilter } from "./refusal-filter.ts";
import { RepeatFilter } from "./repeat-filter.ts";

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

async function checkFor({ question, evidence, texts, models, draft }: Context): Promise<CheckClaim> {
  const { library, text, history, earlier, signal } = question;
  const given = [...evidence.given, ...evidence.all("pieces").flat()];
  const asked = history.flatMap(({ role, text }) => (role === "user" ? text : [])).slice(-QUESTIONS_KNOWN);
  // The prompt gives each source's date, which its excerpts may lack.
  const dates = given.flatMap(({ passage: { date } }) => (date && date.from !== "disk" ? describeDate(date) : []));
  const known = [...asked, text, question.today, ...new Set(dates)].join("\n");
  const onFailure = ({ message }: FootnoteError): void => {
    draft.uncacheable = true;
    draft.checkFailure ??= message;
  };
  const [embedder, checkers] = [await library.embedder(), models.checkers()];
  const grounds = {
    given,
    notes: evidence.all("notes"),
    texts,
    embedder,
    checkers,
    question: text,
    known,
    signal,
    onFailure,
  };
  // A caller that keeps the history sends no verdicts, so they are made again.
  async function lastVerdicts(): Promise<Sentence[]> {
    const before: Sentence[] = [...(earlier.at(-1)?.sentences ?? [])];
    if (earlier.length > 0) return before;
    const [lastAnswer, again] = [lastAnswerOf(question), await checkAgainst(grounds)];
    for (const claim of splitClaims(lastAnswer)) before.push(await again(lastAnswer, claim));
    return before;
  }
  const check = await checkAgainst(grounds);
  return history.length > 0 ? checkReworked(check, lastVerdicts, evidence.first("rework") ?? false, grounds) : check;
}

/** How the model's reply ended. */
export interface Written {
  /** Whether it ran out of room. */
  isCut: boolean;
  /** Set where it said at once that the sources lack the answer. None of it has been shown: this shows and checks it. */
  showRefusal?(): Promise<void>;
}

/** Streams the model's answer into the draft, with a verdict for each sentence. */
export async function writeWithModel(context: Context, writer: Writer): Promise<Written> {
  const { question, draft } = context;
  const { signal, thinking } = question;
  const { stopwatch, content } = draft;
  content.method = "model";
  const digest = await digestPieces(context, writer);
  const { opening, ...prompt } = await stopwatch.time("prompt", () => buildPrompt(context, writer, digest));
  Object.assign(draft, { opening, prompt: showPrompt(prompt) });
  const check = new RunningCheck(draft, await stopwatch.time("check", () => checkFor(context)));
  const images = await stopwatch.time("prompt", () => imagesFor(context));
  let isCut: boolean;

  const [labels, repeats, refusal] = [new LabelFilter(), new RepeatFilter(), new RefusalFilter()];
  try {
    const {
      promptTokens,
      cachedTokens,
      completionTokens,
      tokensPerSecond,
      truncated,
      imagesTaken = 0,
    } = await stopwatch.time("generate", () =>
      writer.model.generate({
        ...prompt,
        ...(images.length > 0 && { images }),
        maxTokens: writer.budget.reply,
        temperature: 0,
        thinking,
        signal,
        onReading: ({ done, total }) =>
          total >= LONG_PROMPT_TOKENS && draft.progress("Reading the sources", done, total),
        onText: (text) => {
          // Any sooner, it would take a core from the reading of the prompt.
          if (content.text === "") void context.models.checkers().english.load();
          draft.write(refusal.pass(repeats.pass(labels.pass(text))));
          if (/\s/.test(text) || text.charCodeAt(0) > 0xff) check.catchUp();
        },
        enough: () => repeats.looping,
      }),
    );
    draft.write(refusal.pass(repeats.pass(labels.rest()) + repeats.rest()) + refusal.rest());
    content.usage = { promptTokens, cachedTokens, completionTokens, tokensPerSecond };
    draft.sentIllustrations = images.slice(0, imagesTaken).map(({ illustration }) => illustration);
    isCut = truncated;
  } finally {
    await check.finish();
  }
  const { explanation } = refusal;
  async function showRefusal(): Promise<void> {
    draft.write(explanation ?? "");
    await check.finish();
  }
  return { isCut, ...(explanation !== undefined && { showRefusal }) };
}
