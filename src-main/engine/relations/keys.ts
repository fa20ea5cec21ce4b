import { mix } from "./hashes.ts";
import type { Sketch } from "./sketch.ts";

/** Keeps keys of different meaning apart. */
const [PARTIES, SUBJECT, BASE, AMENDMENT] = [1, 2, 3, 4];

/** Documents that are worded alike, or are mails of one thread, most likely share some of these. */
export function likenessKeys({ wording, opening, names, mail }: Sketch): number[] {
  const parties = names.length > 0 ? [names.slice(0, 8).reduce(mix, PARTIES)] : [];
  return [...wording.slice(0, 8), ...opening.slice(0, 3), ...parties, ...(mail ? threadKeys(mail) : [])];
}

export function threadKeys({ ids, subject }: NonNullable<Sketch["mail"]>): number[] {
  return subject ? [...ids, mix(SUBJECT, subject)] : ids;
}

/** An amendment has its own wording. It meets what it amends by a date or a name. */
export function meetingKeys({ days, names }: Sketch, side: "base" | "amendment", most = 12): number[] {
  return [...days.slice(0, most >> 1), ...names.slice(0, most)].map((each) =>
    mix(side === "base" ? BASE : AMENDMENT, each),
  );
}

/** The keys under which a sketch is stored. */
export function keysOf(sketch: Sketch): number[] {
  if (sketch.mail) return [...new Set(likenessKeys(sketch))];
  const meeting = sketch.statuses.includes("amendment")
    ? meetingKeys(sketch, "amendment")
    : meetingKeys(sketch, "base", 4);
  return [...new Set([...likenessKeys(sketch), ...meeting])];
}
