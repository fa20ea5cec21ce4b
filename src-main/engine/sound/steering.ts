/** The part of a Whisper model's `generation_config.json` that names its special tokens. */
export interface Vocabulary {
  decoder_start_token_id: number;
  eos_token_id: number;
  no_timestamps_token_id: number;
  lang_to_id: Record<string, number>;
  task_to_id: { transcribe: number };
  suppress_tokens: number[];
}

/** It goes in circles once a run of so many tokens has come three times. */
const CIRCLE_TOKENS = 10;
/** A logit so far under the best adds next to nothing to a sum of odds. */
const NEGLIGIBLE = 16;

/**
 * The likeliest token of a range, with its logit, and the log of the range's summed odds. It runs for each token, over 50,000 logits.
 * Not an object: as Node 24 optimises this loop, two returned objects can come to share their fractions, which garbles a transcript.
 */
function weigh(logits: Float32Array, from: number, to: number): [best: number, most: number, logSum: number] {
  let best = from;
  let most = -Infinity;
  let sum = 0;
  for (let at = from; at < to; at++) {
    const logit = logits[at] as number;
    if (logit > most) {
      sum = sum * Math.exp(most - logit) + 1;
      most = logit;
      best = at;
    } else if (logit > most - NEGLIGIBLE) sum += Math.exp(logit - most);
  }
  return [best, most, most + Math.log(sum)];
}

/**
 * Picks each token of one window, and notes how sure the model was. transformers.js can't tell the language or that
 * nothing is said, and a pass of our own for those would double the work.
 */
export class Steering {
  /** The words and their times. */
  readonly tokens: number[] = [];
  noSpeech = 0;
  isCircling = false;
  readonly #vocabulary: Vocabulary;
  readonly #runs = new Map<string, number>();
  #steps = 0;
  #logProbability = 0;

  constructor(vocabulary: Vocabulary) {
    this.#vocabulary = vocabulary;
  }

  get meanLogProbability(): number {
    return this.#logProbability / (this.tokens.length + 1);
  }

  /** Leaves one token possible. */
  choose(logits: Float32Array): void {
    const step = this.#steps++;
    const token =
      step === 0 ? this.#language(logits) : step === 1 ? this.#vocabulary.task_to_id.transcribe : this.#next(logits);
    logits.fill(-Infinity)[token] = 0;
  }

  #language(logits: Float32Array): number {
    const { lang_to_id, no_timestamps_token_id } = this.#vocabulary;
    const [, , logSum] = weigh(logits, 0, logits.length);
    this.noSpeech = Math.exp((logits[no_timestamps_token_id - 1] ?? 0) - logSum);
    return Object.values(lang_to_id).reduce((best, id) => ((logits[id] ?? 0) > (logits[best] ?? 0) ? id : best));
  }

  /** Each stretch of words stands between two times, and time never runs backwards. */
  #next(logits: Float32Array): number {
    const { eos_token_id: end, no_timestamps_token_id, suppress_tokens } = this.#vocabulary;
    const firstTick = no_timestamps_token_id + 1;
    const ticks = this.tokens.filter((token) => token >= firstTick);
    const [isOpen, followsTick] = [ticks.length % 2 === 1, (this.tokens.at(-1) ?? 0) >= firstTick];
    for (const token of suppress_tokens) logits[token] = -Infinity;
    logits.fill(-Infinity, end + 1, (ticks.at(-1) ?? firstTick) + Number(isOpen));
    if (!isOpen) logits.fill(-Infinity, 0, end);
    else if (followsTick) logits.fill(-Infinity, firstTick);
    const [word, wordLogit, allWords] = weigh(logits, 0, firstTick);
    const [time, timeLogit, allTimes] = weigh(logits, firstTick, logits.length);
    // A time comes next if all times together are likelier than any one word.
    const isTime = allTimes > wordLogit;
    const token = isTime ? time : word;
    this.#logProbability += isTime
      ? timeLogit - allTimes
      : wordLogit - allWords - Math.log1p(Math.exp(allTimes - allWords));
    if (token !== end) this.tokens.push(token);
    if (token < end) {
      const run = this.tokens
        .filter((each) => each < end)
        .slice(-CIRCLE_TOKENS)
        .join();
      this.#runs.set(run, (this.#runs.get(run) ?? 0) + 1);
      this.isCircling = this.#runs.get(run) === 3;
    }
    return this.isCircling ? end : token;
  }
}
