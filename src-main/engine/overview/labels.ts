import { capitalise } from "../../../src-shared/capitalise.ts";
import { pacedMap } from "../support/paced.ts";
import { stem } from "../text/stems.ts";
import { isUnspaced } from "../text/words.ts";
import type { Sampled } from "./sample.ts";
import { addTo, commonestFirst, tallyOf } from "./tally.ts";
import { followsOn, isCapitalised, phraseOf, type Token, tokenise } from "./tokens.ts";

export interface Worded extends Sampled {
  tokens: Token[];
}

export interface Labelled {
  label: string;
  /** What sets the topic apart, best first. */
  phrases: string[];
  /** Its passages that bear the label out, in their order. */
  examples: Worded[];
}

const LONGEST_PHRASE = 3;
const PHRASES_IN_LABEL = 3;
const LONGEST_TITLE = 50;
/** A title or heading names a topic if this share of its passages stand under it. */
const DOMINANT = 0.7;
const SMALL_TOPIC = 8;
/** It ends in a verb or an adverb, or it shouts. */
const UNFIT = /(?:^|[ -])[a-z]{3,}(?:[^e]ed|[^ip]ly)$|\p{Lu}{7}/u;

/** A passage's phrases, by their stems. */
function phrasesIn(tokens: readonly Token[]): Map<string, Token[]> {
  const found = new Map<string, Token[]>();
  const stems = tokens.map(({ folded, telling }) => (telling ? stem(folded) : ""));
  for (let start = 0; start < tokens.length; start++) {
    for (let end = start; end < start + LONGEST_PHRASE; end++) {
      const token = tokens[end];
      if (!token || (end > start && !followsOn(token))) break;
      if (end > start && token.shown === "of" && tokens.slice(start, end).every(isCapitalised)) continue;
      if (!token.telling) break;
      const key = stems.slice(start, end + 1).join(" ");
      // The start of a sentence says nothing of a word's own case.
      if (!found.has(key) || tokens[start]?.gap !== undefined) found.set(key, tokens.slice(start, end + 1));
    }
  }
  return found;
}

/** Names and phrases say more than lone words. */
function worthOf(phrase: readonly Token[]): number {
  const named = phrase.every(isCapitalised) && phrase[0]?.gap !== undefined;
  return (phrase.length > 1 ? 1.6 + phrase.length / 10 : 1) * (named ? 1.3 : 1);
}

/** A title as a person would say it. Nothing for "scan_0042" and its like. */
export function readableTitle(title: string): string | undefined {
  const spaced = title.replace(/[_\s]+/g, " ").trim();
  const letters = spaced.match(/[\p{L}\p{M}]/gu)?.length ?? 0;
  const readable = spaced.length <= LONGEST_TITLE && letters > 0.5 * spaced.length && !/\p{L}\d+\p{L}/u.test(spaced);
  return readable && tokenise(spaced).some(({ telling }) => telling) ? spaced : undefined;
}

/** The heading or title that most of a topic stands under, and few passages of other topics do. */
function captionOf(topic: readonly Worded[], everywhere: ReadonlyMap<string, number>): string | undefined {
  const fitting = commonestFirst(tallyOf(topic.flatMap(captionsOf))).find(
    ([caption, count]) =>
      count >= DOMINANT * topic.length && count >= (everywhere.get(caption) ?? 0) / 2 && readableTitle(caption),
  );
  return fitting && readableTitle(fitting[0]);
}

/** A few passages share too few phrases to be known by those alone. */
function typicalHeading([typical, ...others]: readonly Sampled[]): string | undefined {
  if (!typical || others.length >= SMALL_TOPIC) return undefined;
  return readableTitle(typical.passage.headings.at(-1) ?? typical.file.title);
}

function captionsOf({ file, passage }: Sampled): string[] {
  return [...new Set([file.title, ...passage.headings])];
}

/** Labels each topic with the phrases that are common in it and rare elsewhere. */
export async function labelTopics(topics: readonly Worded[][]): Promise<Labelled[]> {
  const all = topics.flat();
  const captions = tallyOf(all.flatMap(captionsOf));
  const everywhere = new Map<string, number>();
  const counted: { topic: Worded[]; here: Map<string, number>; passages: Map<string, Token[]>[] }[] = [];
  for (const topic of topics) {
    const here = new Map<string, number>();
    const passages = await pacedMap(topic, ({ tokens }) => {
      const phrases = phrasesIn(tokens);
      for (const key of phrases.keys()) for (const tally of [here, everywhere]) addTo(tally, key);
      return phrases;
    });
    counted.push({ topic, here, passages });
  }

  return pacedMap(counted, ({ topic, here, passages }) => {
    const least = topic.length > 2 ? 2 : 1;
    const ranked = [...here]
      .filter(([, count]) => count >= least)
      .map(([key, count]) => {
        const elsewhere = ((everywhere.get(key) ?? 0) - count + 0.5) / (all.length - topic.length + 1);
        const lift = topics.length > 1 ? Math.log(count / topic.length / elsewhere) : 1;
        return { key, score: count ** 0.7 * lift };
      })
      .sort((a, b) => b.score - a.score)
      .slice(0, 80)
      .map(({ key, score }) => {
        const uses = passages.map((phrases) => phrases.get(key)).filter((use) => use !== undefined);
        const shown = commonestFirst(tallyOf(uses.map(phraseOf)))[0]?.[0] ?? key;
        const worth = uses.reduce((sum, use) => sum + worthOf(use), 0) / uses.length;
        return { key, stems: key.split(/ +/), shown, score: score * worth };
      })
      .filter(({ shown, score }) => score > 0 && !UNFIT.test(shown))
      .sort((a, b) => b.score - a.score);

    const caption = captionOf(topic, captions) ?? typicalHeading(topic);
    const said = tokenise(caption ?? "")
      .filter(({ telling }) => telling)
      .map(({ folded }) => stem(folded));
    const [phrases, keys]: [string[], string[]] = [[], []];
    for (const { key, stems, shown } of ranked) {
      if (phrases.length === PHRASES_IN_LABEL) break;
      if (stems.some((own) => said.some((other) => areAkin(own, other)))) continue;
      said.push(...stems);
      phrases.push(shown);
      keys.push(key);
    }
    const list = phrases.join(phrases.every(isUnspaced) ? "、" : ", ");
    const label = [caption, list].filter(Boolean).join(": ") || (topic[0]?.file.title ?? "");
    const worded = topic.filter((_, at) => keys.some((key) => passages[at]?.has(key)));
    const captioned = topic.filter((each) =>
      captionsOf(each).some((own) => (readableTitle(own) ?? own) === (caption ?? label)),
    );
    return { label: capitalise(label), phrases, examples: worded.length > 0 ? worded : captioned };
  });
}

/** "Islam" and "Islamist" would say the same thing twice. */
function areAkin(a: string, b: string): boolean {
  return a.slice(0, 5) === b.slice(0, 5);
}
