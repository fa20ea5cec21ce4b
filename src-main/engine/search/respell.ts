/** Contractions that are no other word without their apostrophe. */
const BARE_CONTRACTION =
  /\b(?:(?:what|who|where|when|how|that|there)(?=s\b)|(?:do|does|did|is|are|was|were|has|have|ca|could|should|would)n(?=t\b)|(?<=\b(?:like|if|when) )i(?=m\b)|(?:you|they)(?=(?:re|ve)\b))/gi;
const FISCAL_YEAR = /\bfy ?'?(\d\d|20\d\d)\b/gi;

/** "What's" for "whats". */
export function withApostrophes(question: string): string {
  return question.replace(BARE_CONTRACTION, "$&'");
}

/** A question typed in haste, as files would spell it: with its apostrophes, and "fiscal 2023" beside "fy23". */
export function respell(question: string): string {
  return withApostrophes(question).replace(
    FISCAL_YEAR,
    (said, year: string) => `${said} (fiscal ${year.padStart(4, "20")})`,
  );
}
