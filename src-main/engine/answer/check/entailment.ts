import type { Checker, Entailment } from "../../models/types.ts";
import type { Range } from "../../text/ranges.ts";
import { hypothesisFor } from "./hypothesis.ts";
import type { Cover, Premises } from "./premises.ts";
import type { SourceSentence } from "./source-index.ts";

/** What the checker made of a claim beside some sentences. */
export interface Reading extends Entailment {
  sentences: readonly SourceSentence[];
}

/** One claim, and the means to judge it. */
export interface Inquiry {
  claim: string;
  /** Its stretches that follow from the sources' figures, and stand in none. */
  workedOut: readonly Range[];
  /** A comparison that the engine has made. */
  note?: string;
  cover: Cover;
  premises: Premises;
  checker: Checker;
  signal: AbortSignal;
}

/** From this chance of entailment on, a claim counts as confirmed, and no further premise is tried. */
export const ENTAILED = 0.75;
/** From this chance of contradiction on, a claim counts as ruled out. */
export const RULED_OUT = 0.9;
const MOST_CITED = 3;
/** Only so many sentences of a wide premise are read again by themselves. */
const MOST_READ_ALONE = 4;

async function read(sentences: readonly SourceSentence[], inquiry: Inquiry, note?: string): Promise<Reading> {
  const { claim, workedOut, premises, checker, signal } = inquiry;
  const premise = [premises.text(sentences), note].filter(Boolean).join(" ");
  return { ...(await checker.judge(premise, hypothesisFor(claim, premise, workedOut), signal)), sentences };
}

/** The shortest first, since time grows with length and the first is most often enough. */
async function* premisesToTry(inquiry: Inquiry): AsyncGenerator<[sentences: SourceSentence[], note?: string]> {
  const { claim, note, cover, premises, signal } = inquiry;
  yield [cover.sentences];
  yield [cover.sentences, note];
  const closest = await premises.byMeaning(claim, cover, signal);
  yield [closest.slice(0, 1)];
  yield [premises.wide(cover, closest)];
  const anchor = cover.sentences[0] ?? closest[0];
  if (anchor) yield [premises.around(anchor)];
}

/** In the order in which they were made. They end with the first that entails the claim. */
export async function readingsOf(inquiry: Inquiry): Promise<Reading[]> {
  const readings: Reading[] = [];
  const tried = new Set<string>();
  for await (const [sentences, note = ""] of premisesToTry(inquiry)) {
    const premise = inquiry.premises.text(sentences) + note;
    if (sentences.length === 0 || tried.has(premise)) continue;
    tried.add(premise);
    const reading = await read(sentences, inquiry, note);
    readings.push(reading);
    if (reading.entails >= ENTAILED) break;
  }
  return readings;
}

export function bestOf(readings: readonly Reading[]): Reading {
  return readings.reduce((one, other) => (other.entails > one.entails ? other : one));
}

/** The sentences of a reading that are worth citing: one alone if it is enough. */
export async function narrowed({ sentences, entails }: Reading, inquiry: Inquiry): Promise<readonly SourceSentence[]> {
  const cover = inquiry.cover.sentences;
  if (sentences === cover || sentences.length === 1) return sentences;
  const [held, added] = [
    cover.filter((each) => sentences.includes(each)),
    sentences.filter((each) => !cover.includes(each)),
  ];
  if (entails < ENTAILED && held.length > 0) return held;
  let likeliest: Reading | undefined;
  for (const sentence of added.slice(0, MOST_READ_ALONE)) {
    const reading = await read([...held.slice(0, 1), sentence], inquiry);
    if (reading.entails >= ENTAILED) return reading.sentences;
    if (!likeliest || reading.entails > likeliest.entails) likeliest = reading;
  }
  return [...new Set([...held.slice(0, MOST_CITED), ...(likeliest?.sentences ?? [])])];
}

/** Of a reading that contradicts a claim, the sentence that does so most by itself. */
export async function mostAgainst({ sentences }: Reading, inquiry: Inquiry): Promise<readonly SourceSentence[]> {
  if (sentences.length === 1) return sentences;
  const alone: Reading[] = [];
  for (const sentence of sentences.slice(0, MOST_READ_ALONE)) alone.push(await read([sentence], inquiry));
  return alone.reduce((one, other) => (other.contradicts > one.contradicts ? other : one)).sentences;
}
