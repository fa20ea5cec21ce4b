/** Of the mean log probability of a token. Whisper's makers call a reading failed at -1. */
const [FLUENT, UNSURE] = [-0.65, -1.05];
/** What it makes up in music can be as sure as speech, but only for a stock phrase, which it may repeat. */
const FLUENT_VARIETY = 15;

/** How a window went, by the model's own lights. */
export interface Certainty {
  /** The chance that it gave, before it began, that nothing is said. */
  noSpeech: number;
  meanLogProbability: number;
  /** How many different tokens its words have. */
  variety: number;
}

/** The model may be nine tenths sure that nothing is said in clear speech, so that doubt counts only against a few or halting words. */
export function isSpeech({ noSpeech, meanLogProbability, variety }: Certainty): boolean {
  if (variety >= FLUENT_VARIETY && meanLogProbability > FLUENT) return true;
  return meanLogProbability + Math.log(1 - noSpeech) > UNSURE;
}
