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

function logSumExp(logits: Float32Array): number {
  const most = logits[bestOf(logits)] ?? -Infinity;
  let sum = 0;
  // The rest add next to nothing, and there are 50,000 of them.
  for (const logit of logits) if (logit > most - 16) sum += Math.exp(logit - most);
  return most + Math.log(sum);
}

function bestOf(logits: Float32Array): number {
  let best = 0;
  for (let at = 1; at < logits.length; at++) if ((logits[at] as number) > (logits[best] as number)) best = at;
  return best;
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
    this.noSpeech = Math.exp((logits[no_timestamps_token_id - 1] ?? 0) - logSumExp(logits));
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
    if (logSumExp(logits.subarray(firstTick)) > (logits[bestOf(logits.subarray(0, firstTick))] ?? 0))
      logits.fill(-Infinity, 0, firstTick);
    const token = bestOf(logits);
    this.#logProbability += (logits[token] ?? 0) - logSumExp(logits);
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
