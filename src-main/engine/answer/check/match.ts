import { distinctBy } from "../../support/lists.ts";
import { isYear } from "../../text/words.ts";
import { type Alignment, align } from "./align.ts";
import { GIVEN_BONUS, type SourceIndex, type SourceSentence } from "./source-index.ts";
import { hasMeaning, keysOf, type Token, tokenize } from "./tokens.ts";
import { LIGHT_WORDS } from "./vocabulary.ts";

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

/** Starts from `grounds`, and adds a sentence only for what it bears out beyond those before it. */
function cite(content: Token[], candidates: Candidate[], grounds: Candidate[], index: SourceIndex): Candidate[] {
  const cited = [...grounds];
  const bearsOut = (candidate: Candidate, { key }: Token): boolean =>
    candidate.keys.has(key) || index.contextHas(candidate, key);
  // A figure's year was checked with it, and stands in many other sentences too.
  const isDealtWith = (token: Token): boolean => isYear(token.key) || cited.some((each) => bearsOut(each, token));
  let left = grounds.length > 0 ? content.filter((token) => !isDealtWith(token)) : content;
  while (cited.length < MOST_CITED) {
    const offers = candidates.map((candidate) => {
      const held = left.filter(({ key }) => candidate.keys.has(key));
      const framed = left.filter((token) => !held.includes(token) && bearsOut(candidate, token));
      const gain = held.length + framed.length / 2 + candidate.matched / 10 + (candidate.given ? GIVEN_BONUS : 0);
      return { candidate, held, gain };
    });
    const adds = ({ candidate, held }: (typeof offers)[number]): boolean => {
      const telling = held.filter(({ key }) => !LIGHT_WORDS.has(key));
      const isNeighbour = cited.some(
        ({ id, source }) => source === candidate.source && Math.abs(id - candidate.id) === 1,
      );
      // One word in common, far from the rest, is chance.
      const isOnTopic = isNeighbour || content.filter((token) => bearsOut(candidate, token)).length > 1;
      return (
        isOnTopic &&
        (telling.some(isFact) || telling.length >= Math.max(isNeighbour ? 1 : 2, content.length * WORTH_CITING))
      );
    };
    const best = offers
      .filter((offer) => (cited.length > 0 ? adds(offer) : offer.held.length > 0))
      .sort((a, b) => b.gain - a.gain)[0];
    if (!best) break;
    cited.push(best.candidate);
    left = left.filter((token) => !bearsOut(best.candidate, token));
  }
  const heldBy = (candidate: Candidate): number => content.filter((token) => bearsOut(candidate, token)).length;
  return cited.sort((a, b) => heldBy(b) - heldBy(a));
}

/** `grounds` are sentences that are known to bear out a part of the claim. */
export function matchClaim(text: string, index: SourceIndex, grounds: readonly SourceSentence[] = []): Match {
  const tokens = tokenize(text);
  const content = tokens.filter(hasMeaning);
  const beside = (sentence: SourceSentence): Candidate => {
    const own = tokenize(sentence.text);
    return { ...sentence, ...align(tokens, own), tokens: own, keys: keysOf(sentence.text, own) };
  };
  const candidates = index
    .nearest([...new Set(content.map((token) => token.key))], CANDIDATES)
    .map(beside)
    .sort((a, b) => b.matched - a.matched || a.gaps.length - b.gaps.length);
  const known = distinctBy(grounds, ({ id }) => id).map(beside);
  return { text, tokens, content, candidates, cited: cite(content, candidates, known, index) };
}
