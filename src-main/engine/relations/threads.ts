import type { Document } from "../../../src-shared/document.ts";
import { words } from "../text/words.ts";
import { countShared, hashOf } from "./hashes.ts";

export interface MailSketch {
  /** Its own Message-ID and those that it refers to. */
  ids: number[];
  /** Without "Re:" and its like. 0 where it has none. */
  subject: number;
  isReply: boolean;
  /** The sender first. */
  people: number[];
  time?: number;
}

/** "Re:", "AW:", "TR :", "Fwd:", "Odp:", "Re[2]:" and "回复：" have one shape. */
const PREFIXES = /^(?:\s*(?:\[[^\]]{1,30}\]\s*)?\p{L}{1,4}(?:\[\d+\])? ?[:：])+/u;
const ADDRESS = /[^\s<>,;"]+@[^\s<>,;"]+/g;
const MOST_IDS = 12;
const MOST_PEOPLE = 12;
/** After this long, the same subject is another matter. */
const LONGEST_SILENCE_MS = 90 * 86_400_000;

export function mailSketchOf({ blocks, messageIds = [] }: Document): MailSketch | undefined {
  const opening = blocks.slice(0, 2).find(({ mail, part }) => mail && !part);
  if (!opening?.mail) return undefined;
  const { from = "", address = from, to = "", date = "", subject = "" } = opening.mail;
  const bare = words(subject.replace(PREFIXES, "")).map(({ text }) => text);
  const people = [address, ...(opening.text.slice(0, 2000).match(ADDRESS) ?? to.split(", "))].filter(Boolean);
  // The first mail of a thread and the last ones are what others refer to.
  const ids = messageIds.filter((_, at) => at < 2 || at >= messageIds.length - MOST_IDS);
  return {
    ids: ids.map(hashOf),
    subject: bare.length > 0 ? hashOf(bare.join(" ")) : 0,
    isReply: PREFIXES.test(subject),
    people: [...new Set(people.map((each) => hashOf(each.toLowerCase())))].slice(0, MOST_PEOPLE),
    time: Date.parse(date) || undefined,
  };
}

/** `areAlike` says whether they are worded alike, as the notices that a machine sends under one subject are. */
export function areInThread(a: MailSketch, b: MailSketch, areAlike: () => boolean): boolean {
  const sharePeople = countShared(a.people, b.people);
  const hasSameSubject = a.subject !== 0 && a.subject === b.subject;
  // Among very many mails, the hashes of two ids can be equal by chance.
  if (countShared(a.ids, b.ids) > 0 && (sharePeople > 0 || hasSameSubject)) return true;
  if (!hasSameSubject || sharePeople < Math.min(2, a.people.length, b.people.length)) return false;
  if (a.time && b.time && Math.abs(a.time - b.time) > LONGEST_SILENCE_MS) return false;
  if ([a, b].some(({ isReply, ids }) => isReply && ids.length < 2)) return true;
  return a.ids.length + b.ids.length === 0 && (a.people[0] !== b.people[0] || !areAlike());
}
