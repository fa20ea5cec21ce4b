/** English words that say nothing of a text's subject. Negations are not among them, nor is "may", which is a month. */
const STOP_WORDS = new Set(
  `a about also am an and any are as at be because been being both but by can could did do does doing each for from
  had has have having he her here hers him his how i if in into is it its itself me might my of on or our ours s shall she
  should so some such than that the their theirs them then there these they this those to us very was we were what
  when where whether which while who whom whose why will with would you your yours`.split(/\s+/),
);

const NEGATIONS = new Set(
  "no not never none nor neither nothing nobody nowhere without cannot nicht kein keine nie nunca jamais не нет".split(
    " ",
  ),
);

/** Takes a folded word, as `words` gives it. */
export function isStopWord(word: string): boolean {
  return STOP_WORDS.has(word);
}

/** Takes a folded word, as `words` gives it. */
export function isNegation(word: string): boolean {
  return NEGATIONS.has(word) || word.endsWith("n't");
}
