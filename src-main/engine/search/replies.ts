import { isQuotedMail, isReplyTo } from "../../../src-shared/describe-place.ts";
import { distinctBy } from "../support/lists.ts";
import type { Candidate } from "./candidate.ts";
import type { ReadPassages } from "./passage-reader.ts";

/** How many passages from a quotation its reply is looked for, and for how many hits. */
const [REACH, HITS] = [4, 6];
const STEPS = Array.from({ length: REACH }, (_, step) => step + 1);

/** Puts a reply behind the words that it quotes. "No, Thursday" has none of a query's words, and yet overrules them. */
export async function withReplies(hits: readonly Candidate[], readPassages: ReadPassages): Promise<Candidate[]> {
  const quoted = hits.slice(0, HITS).filter(({ passage }) => isQuotedMail(passage));
  if (quoted.length === 0) return [...hits];
  const near = await readPassages(
    quoted.flatMap(({ passage: { id } }) => STEPS.flatMap((step) => [id - step, id + step])),
  );
  const byId = new Map(hits.map((hit) => [hit.passage.id, hit]));
  const ordered = hits.flatMap((hit) => {
    const { passage } = hit;
    const replies = (quoted.includes(hit) ? [-1, 1] : []).flatMap(
      (way) =>
        STEPS.map((step) => near.get(passage.id + way * step)).find(
          (each) => each?.content === passage.content && isReplyTo(passage, each),
        ) ?? [],
    );
    return [hit, ...replies.map((reply) => ({ ...hit, ...byId.get(reply.id), passage: reply, score: hit.score }))];
  });
  return distinctBy(ordered, ({ passage }) => passage.id);
}
