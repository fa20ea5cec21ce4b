import { type Alignment, align } from "./align.ts";
import { GIVEN_BONUS, type SourceIndex, type SourceSentence } from "./source-index.ts";
import { hasMeaning, keysOf, type Token, tokenize } from "./tokens.ts";

export interface Candidate extends SourceSentence, Alignment {
  tokens: Token[];
  keys: Set<string>;
}

/** A claim set beside the source sentences that are most like it. */
export interface Match {
  text: string;
  tokens: Token[];
  /** The tokens that carry meaning. */
  content: Token[];
  /** The closest in wording first. */
  candidates: Candidate[];
  /** The few that together hold the most of the claim. */
  cited: Candidate[];
}

const CANDIDATES = 12;
const MOST_CITED = 3;
/** A further citation must add this share of the claim, or a number, date or name. */
const WORTH_CITING = 0.15;

export function isFact({ kind }: Token): boolean {
  return kind === "number" || kind === "date" || kind === "name";
}

function cite(content: Token[], candidates: Candidate[], index: SourceIndex): Candidate[] {
  const cited: Candidate[] = [];
  let left = content;
  while (cited.length < MOST_CITED) {
    const offers = candidates.map((candidate) => {
      const held = left.filter(({ key }) => candidate.keys.has(key));
      const framed = left.filter(({ key }) => !candidate.keys.has(key) && index.contextHas(candidate, key));
      return {
        candidate,
        held,
        framed,
        gain: held.length + framed.length / 2 + candidate.matched / 10 + (candidate.given ? GIVEN_BONUS : 0),
      };
    });
    const best = offers.filter(({ held }) => held.length > 0).sort((a, b) => b.gain - a.gain)[0];
    if (!best) break;
    if (cited.length > 0 && best.held.length < content.length * WORTH_CITING && !best.held.some(isFact)) break;
    cited.push(best.candidate);
    left = left.filter((token) => !best.held.includes(token) && !best.framed.includes(token));
  }
  return cited;
}

export function matchClaim(text: string, index: SourceIndex): Match {
  const tokens = tokenize(text);
  const content = tokens.filter(hasMeaning);
  const candidates = index
    .nearest([...new Set(content.map((token) => token.key))], CANDIDATES)
    .map((sentence) => {
      const own = tokenize(sentence.text);
      return { ...sentence, ...align(tokens, own), tokens: own, keys: keysOf(sentence.text, own) };
    })
    .sort((a, b) => b.matched - a.matched || a.gaps.length - b.gaps.length);
  return { text, tokens, content, candidates, cited: cite(content, candidates, index) };
}
