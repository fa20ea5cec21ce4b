import type { Overview } from "../../../src-shared/contract/search.ts";
import { pacedMap } from "../support/paced.ts";
import { isStopWord } from "../text/stop-words.ts";
import { isNumber } from "../text/words.ts";
import { isCommon } from "./common-words.ts";
import { addTo, commonestFirst, tallyOf } from "./tally.ts";
import { followsOn, isCapitalised, isCaseless, phraseOf, type Token } from "./tokens.ts";

const MOST_NAMES = 24;
const CANDIDATES = 200;
const MOST_RELATED = 4;
const LONGEST_NAME = 5;
const PARTICLES = new Set("of de da del der di van von al bin".split(" "));
const GERMAN = new Set("und der die das ist nicht wurde".split(" "));
const LIKE_AN_ADJECTIVE = /(?:an|ish|ese|ic|ch|ist|al|ern|ant|im)$/;

interface Mention {
  name: string;
  words: number;
  /** Its capital may be the sentence's, not its own. */
  opens: boolean;
  /** A plain word follows, as after "French" in "French troops". */
  qualifies: boolean;
  caseless: boolean;
}

/** Where the name that starts at `start` ends: "Bank of England", "Voyager 2". */
function endOfName(tokens: readonly Token[], start: number): number {
  const continues = (token: Token | undefined): boolean =>
    token !== undefined && followsOn(token) && isCapitalised(token) && !isStopWord(token.folded);
  let end = start + 1;
  for (let next = tokens[end]; next; next = tokens[end]) {
    if (continues(next)) end += 1;
    else if (next.gap === " " && PARTICLES.has(next.shown) && continues(tokens[end + 1])) end += 2;
    else if (followsOn(next) && /^\d{1,2}$/.test(next.shown) && !isNumber(tokens[end + 1]?.folded ?? ""))
      return end + 1;
    else break;
  }
  return end;
}

function mentionsIn(tokens: readonly Token[]): Mention[] {
  // German gives every noun a capital, so one alone makes no name.
  const german = tokens.filter(({ folded }) => GERMAN.has(folded)).length > tokens.length / 20;
  const mentions: Mention[] = [];
  for (let start = 0; start < tokens.length; start++) {
    const first = tokens[start];
    if (!first) break;
    if (isCaseless(first) && first.telling) {
      mentions.push({ name: first.shown, words: 1, opens: false, qualifies: false, caseless: true });
    }
    const opens = first.gap === undefined;
    if (!isCapitalised(first) || isStopWord(first.folded) || (opens && isCommon(first.folded))) continue;
    const end = endOfName(tokens, start);
    const run = tokens.slice(start, end);
    const next = tokens[end];
    start = end - 1;
    const shouted = run.length > 1 && run.every(({ shown }) => /^\p{Lu}{3,}$/u.test(shown));
    if (run.length > LONGEST_NAME || shouted || !run.some(({ telling }) => telling)) continue;
    if (german && run.length === 1 && !/^\p{Lu}+$/u.test(first.shown)) continue;
    const qualifies = next !== undefined && followsOn(next) && next.telling;
    mentions.push({ name: phraseOf(run), words: run.length, opens, qualifies, caseless: false });
  }
  return mentions;
}

/** Decides from all of a name's mentions whether it is one. */
function isName(mentions: readonly Mention[], passages: number, inLowerCase: number, sampleSize: number): boolean {
  const [first] = mentions;
  if (!first || mentions.length < 2) return false;
  // With no capitals to go by: a subject comes back within a passage, and is absent from most others.
  if (first.caseless) return mentions.length >= 1.5 * passages && passages <= Math.max(4, sampleSize / 8);
  if (first.words > 1) return true;
  const inside = mentions.filter(({ opens }) => !opens).length;
  const qualifying = mentions.filter(({ qualifies }) => qualifies).length;
  if (qualifying >= mentions.length * (LIKE_AN_ADJECTIVE.test(first.name) ? 0.4 : 0.9) && mentions.length > 2)
    return false;
  return inside > 2 * inLowerCase;
}

/** The names that recur in some passages, commonest first, each with those that share passages with it most. */
export async function recurringNames(passages: readonly Token[][]): Promise<Overview["names"]> {
  const lowerCase = new Map<string, number>();
  const found = new Map<string, { mentions: Mention[]; places: Set<number> }>();
  await pacedMap(passages, (tokens, place) => {
    for (const token of tokens) if (token.telling && !isCapitalised(token)) addTo(lowerCase, token.folded);
    for (const mention of mentionsIn(tokens)) {
      const entry = found.get(mention.name) ?? { mentions: [], places: new Set() };
      entry.mentions.push(mention);
      entry.places.add(place);
      found.set(mention.name, entry);
    }
  });
  const weighed = await pacedMap(found, ([name, { mentions, places }]) =>
    isName(mentions, places.size, lowerCase.get(name.toLowerCase()) ?? 0, passages.length)
      ? [{ name, count: mentions.length, places, weight: places.size * ((mentions[0]?.words ?? 1) > 1 ? 1.5 : 1) }]
      : [],
  );
  const singular = (name: string): string => name.replace(/s$/, "");
  const names = weighed
    .flat()
    .sort((a, b) => b.weight - a.weight || b.count - a.count)
    .slice(0, CANDIDATES)
    .filter(({ name }, at, all) => all.findIndex((other) => singular(other.name) === singular(name)) === at);
  const namesAt = passages.map((): typeof names => []);
  for (const each of names) for (const place of each.places) namesAt[place]?.push(each);

  const least = passages.length > 50 ? 2 : 1;
  const shown = names.slice(0, MOST_NAMES).sort((a, b) => b.count - a.count);
  return pacedMap(shown, ({ name, count, places }) => {
    const related = commonestFirst(tallyOf([...places].flatMap((place) => namesAt[place] ?? [])))
      .filter(([other, shared]) => shared >= least && !other.name.includes(name) && !name.includes(other.name))
      .map(([other, shared]) => ({ other: other.name, closeness: shared / Math.sqrt(other.places.size) }))
      .sort((a, b) => b.closeness - a.closeness);
    return { name, count, related: related.slice(0, MOST_RELATED).map(({ other }) => other) };
  });
}
