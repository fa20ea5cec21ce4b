import { dot } from "../search/vectors.ts";
import { pacedMap } from "../support/paced.ts";
import { seededRandom } from "../support/seeded.ts";

const MOST_CLUSTERS = 16;
const ROUNDS = 12;
/** Each new centre is the best of this many draws, which keeps strays from becoming topics. */
const DRAWS = 4;
/** Centres with a greater cosine are two halves of one topic. */
const SAME_TOPIC = 0.55;

function sum(vectors: readonly Float32Array[]): Float32Array {
  const total = new Float32Array(vectors[0]?.length ?? 0);
  for (const vector of vectors) {
    for (let at = 0; at < total.length; at++) total[at] = (total[at] ?? 0) + (vector[at] ?? 0);
  }
  return total;
}

function unit(vector: Float32Array): Float32Array {
  const length = Math.sqrt(dot(vector, vector)) || 1;
  return vector.map((value) => value / length);
}

/** k-means++: centres are drawn from where the earlier ones are far away. */
async function firstCentres(points: readonly Float32Array[], count: number): Promise<Float32Array[]> {
  const random = seededRandom("topics");
  const centres: Float32Array[] = [];
  let gaps = points.map(() => 2);
  let total = 2 * points.length;
  while (centres.length < count && total > 1e-3) {
    const drawn = Array.from({ length: DRAWS }, () => {
      let left = random() * total;
      return points.find((_, at) => {
        left -= gaps[at] ?? 0;
        return left <= 0;
      });
    }).filter((point) => point !== undefined);
    const outcomes = await pacedMap(drawn, (centre) => {
      const after = points.map((point, at) => Math.min(gaps[at] ?? 0, 1 - dot(point, centre)));
      return { centre, after, left: after.reduce((a, b) => a + b, 0) };
    });
    const [best] = outcomes.sort((a, b) => a.left - b.left);
    if (!best) break;
    centres.push(best.centre);
    [gaps, total] = [best.after, best.left];
  }
  return centres;
}

/** Spherical k-means, the same each time. Largest cluster first, and in each the most typical member first. */
export async function cluster<Item extends { vector: Float32Array }>(items: readonly Item[]): Promise<Item[][]> {
  // What all passages share says nothing about their topics.
  const mean = sum(items.map(({ vector }) => vector)).map((value) => value / items.length);
  const members = await pacedMap(items, (item) => ({
    item,
    point: unit(item.vector.map((value, at) => value - (mean[at] ?? 0))),
  }));
  const centreOf = (group: typeof members): Float32Array => unit(sum(group.map(({ point }) => point)));
  const count = Math.min(MOST_CLUSTERS, Math.ceil(Math.sqrt(items.length)));
  let centres = await firstCentres(
    members.map(({ point }) => point),
    count,
  );
  let groups: (typeof members)[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    groups = centres.map(() => []);
    await pacedMap(members, (member) => {
      const cosines = centres.map((centre) => dot(member.point, centre));
      groups[cosines.indexOf(Math.max(...cosines))]?.push(member);
    });
    centres = groups.filter((group) => group.length > 0).map(centreOf);
  }
  const topics: { group: typeof members; centre: Float32Array }[] = [];
  for (const group of groups.filter(({ length }) => length > 0).sort((a, b) => b.length - a.length)) {
    const centre = centreOf(group);
    const twin = topics.find((topic) => dot(topic.centre, centre) > SAME_TOPIC);
    if (twin) twin.group.push(...group);
    else topics.push({ group, centre });
  }
  return topics
    .map(({ group, centre }) =>
      group
        .map(({ item, point }) => ({ item, cosine: dot(point, centre) }))
        .sort((a, b) => b.cosine - a.cosine)
        .map(({ item }) => item),
    )
    .sort((a, b) => b.length - a.length);
}
