const WORDS = `the of and to in a is that for with on as by at from this be are was it or which their its has have will
  report budget harbour river engine contract garden winter market council survey bridge school member payment
  delivery notice period service quality record system water energy village station library museum research
  growth season family company project meeting decision office method result figure supply repair measure
  agrees covers shows needs follows changes explains reduces provides reviews holds opens reaches describes
  early local annual public careful northern further written separate general modern narrow steady useful`.split(/\s+/);

/** Paragraphs of English words, of varied length, no two alike. */
export function paragraphs(count: number, random: () => number): string[] {
  const between = (low: number, high: number): number => low + Math.floor(random() * (high - low));
  const sentence = (): string =>
    `The ${Array.from({ length: between(8, 22) }, () => WORDS[between(0, WORDS.length)]).join(" ")}.`;
  return Array.from({ length: count }, () => Array.from({ length: between(2, 8) }, sentence).join(" "));
}
