import type { Filter } from "../../../src-shared/contract/search.ts";
import type { IndexedFile, Library } from "../library/types.ts";
import { distinctBy } from "../support/lists.ts";
import { type Day, dayAt } from "../text/facts/days.ts";
import { asSeries, asThread, asVersions } from "./in-force.ts";
import { likenessKeys, meetingKeys, threadKeys } from "./keys.ts";
import { areAlike, type Likeness, likenessOf, pointsTo } from "./likeness.ts";
import { type Member, memberOf } from "./member.ts";
import { Neighbours, type Reach } from "./neighbours.ts";
import type { Sketch } from "./sketch.ts";
import { areInThread } from "./threads.ts";
import type { Family } from "./types.ts";

const MOST_VERSIONS = 40;
/** Every search looks for versions and threads, so it does not look far. */
const REACH = {
  versions: { most: 16, isStrict: true },
  amendments: { most: 16 },
  bases: { most: 32 },
  thread: { most: 100 },
  series: { most: 1000 },
} satisfies Record<string, Reach>;
const MOST_SKETCHES_HELD = 5000;

const isAmendment = ({ statuses, mail }: Sketch): boolean => !mail && statuses.includes("amendment");
const distinct = (members: readonly Member[]): Member[] => distinctBy(members, ({ file }) => file.content);

/** A member, and all that `linked` leads to from it. */
function reachedFrom(start: Member, most: number, linked: (member: Member) => Member[]): Member[] {
  const reached = new Map([[start.file.content, start]]);
  for (const member of reached.values()) {
    if (reached.size >= most) break;
    for (const next of linked(member)) if (!reached.has(next.file.content)) reached.set(next.file.content, next);
  }
  return [...reached.values()];
}

/** The families of a library as it stands on one day. */
class Families {
  readonly revision: number;
  readonly today: Day;
  readonly neighbours: Neighbours;
  readonly #known = new Map<string, Family | undefined>();

  constructor(library: Library, today: Day) {
    this.revision = library.filesRevision();
    this.today = today;
    this.neighbours = new Neighbours(library);
  }

  /** Its versions or its thread. */
  historyOf(file: IndexedFile): Family | undefined {
    if (this.#known.has(file.path)) return this.#known.get(file.path);
    const sketch = this.neighbours.sketchOf(file);
    const own = sketch && memberOf(file, sketch);
    const family = own && (sketch.mail ? this.#thread(own) : this.#versions(own));
    this.#known.set(file.path, family && family.files.length > 1 ? family : undefined);
    // A long thread is followed once for all its mails.
    if (family?.kind === "thread" && family.files.length > 1)
      for (const { path } of family.files) this.#known.set(path, family);
    return this.#known.get(file.path);
  }

  seriesOf(file: IndexedFile): Family | undefined {
    const sketch = this.neighbours.sketchOf(file);
    if (!sketch) return undefined;
    const own = memberOf(file, sketch);
    const others = this.#alike(own, REACH.series).flatMap(([member, likeness]) =>
      likeness && likeness !== "version" ? member : [],
    );
    return asSeries([own, ...others]);
  }

  #alike(own: Member, reach: Reach): [Member, Likeness | undefined][] {
    return this.neighbours
      .near(own.file, likenessKeys(own.sketch), reach, (sketch) => areAlike(own.sketch, sketch))
      .map((other) => [other, likenessOf(own, other)]);
  }

  #thread(own: Member): Family {
    const replies = ({ file, sketch }: Member): Member[] => {
      const { mail } = sketch;
      if (!mail) return [];
      const isInThread = (other: Sketch): boolean =>
        !!other.mail && areInThread(mail, other.mail, () => areAlike(sketch, other));
      return this.neighbours.near(file, threadKeys(mail), REACH.thread, isInThread);
    };
    return asThread(reachedFrom(own, REACH.thread.most, replies));
  }

  #versions(own: Member): Family | undefined {
    const base = isAmendment(own.sketch) ? this.#baseOf(own) : undefined;
    const versions = reachedFrom(base ?? own, MOST_VERSIONS, (member) => this.#otherVersions(member));
    const isAmong = (member?: Member): boolean => versions.some(({ file }) => file.content === member?.file.content);
    const amendments = versions.flatMap((version) =>
      this.neighbours
        .near(version.file, meetingKeys(version.sketch, "amendment"), REACH.amendments, isAmendment)
        .filter((each) => pointsTo(each, version) > 0),
    );
    const changes = distinct([...(base ? [own] : []), ...amendments]).filter(
      (each) => !isAmong(each) && isAmong(this.#baseOf(each)),
    );
    return versions.length + changes.length > 1 ? asVersions(versions, changes, this.today) : undefined;
  }

  #otherVersions(own: Member): Member[] {
    const alike = this.#alike(own, REACH.versions);
    const isInSeries = alike.some(([, likeness]) => likeness === "issue");
    const versions = alike.flatMap(([other, likeness]) =>
      likeness === "version" || (likeness === "redated" && !isInSeries) ? other : [],
    );
    // A blank form resembles each copy that was filled in, and must not join them.
    const joinsOthers = versions.some((a, at) => versions.slice(at + 1).some((b) => likenessOf(a, b) === "template"));
    return joinsOthers ? [] : versions;
  }

  /** What an amendment amends, unless it could as well be something else. */
  #baseOf(amendment: Member): Member | undefined {
    const [best, ...rest] = this.neighbours
      .near(amendment.file, meetingKeys(amendment.sketch, "base"), REACH.bases, (sketch) => !isAmendment(sketch))
      .map((base) => ({ base, fit: pointsTo(amendment, base) }))
      .filter(({ fit }) => fit > 0)
      .sort((a, b) => b.fit - a.fit);
    const isRival = ({ base, fit }: (typeof rest)[number]): boolean =>
      fit === best?.fit && !["version", "redated"].includes(likenessOf(best.base, base) ?? "");
    return rest.some(isRival) ? undefined : best?.base;
  }
}

const held = new WeakMap<Library, Families>();

function familiesOf(library: Library): Families {
  const [last, today] = [held.get(library), dayAt(Date.now())];
  const isGood =
    last?.revision === library.filesRevision() && last.today === today && last.neighbours.size < MOST_SKETCHES_HELD;
  const families = isGood ? last : new Families(library, today);
  held.set(library, families);
  return families;
}

/** What the filter lets through. Where the version in force is outside it, no other takes its place. */
function within(library: Library, own: IndexedFile, family: Family | undefined, filter?: Filter): Family | undefined {
  if (!family || family.files.length < 2) return undefined;
  const passing = library.filesWith(
    family.files.map(({ content }) => content),
    filter,
  );
  const byContent = new Map(passing.toReversed().map((file) => [file.content, file]));
  if (passing.some(({ path }) => path === own.path)) byContent.set(own.content, own);
  const shown = (list: readonly (IndexedFile | undefined)[]): IndexedFile[] =>
    list.flatMap((file) => (file && byContent.get(file.content)) ?? []);
  const files = shown(family.files);
  if (files.length < 2) return undefined;
  const [[current], [amended]] = [shown([family.current]), shown([family.amended])];
  return {
    ...{ kind: family.kind, files, drafts: shown(family.drafts) },
    ...(current && { current }),
    ...(amended && { amended }),
    ...(family.amendments && { amendments: shown(family.amendments) }),
  };
}

/** A file's versions or its thread. It is quicker than `familyOf`, since it never lists a series. */
export function historyOf(library: Library, file: IndexedFile, filter?: Filter): Family | undefined {
  return within(library, file, familiesOf(library).historyOf(file), filter);
}

/** A file's versions or its thread, or else its series. */
export function familyOf(library: Library, file: IndexedFile, filter?: Filter): Family | undefined {
  const families = familiesOf(library);
  return within(library, file, families.historyOf(file) ?? families.seriesOf(file), filter);
}
