import type { Change } from "../../../../../src-shared/contract/compare.ts";
import { dot } from "../../../search/vectors.ts";
import type { Context } from "../../context.ts";
import { firstLook } from "../../gather/look.ts";

/** A follow-up is taken for the one of these that is nearest in meaning. */
const REQUESTS: [Change["kind"] | "any", string][] = [
  ["removed", "was anything removed?"],
  ["removed", "what did they delete or take out?"],
  ["removed", "which parts were dropped?"],
  ["added", "was anything added?"],
  ["added", "what did they insert or put in?"],
  ["added", "is there anything new in it?"],
  ["moved", "was anything moved?"],
  ["moved", "did they reorder anything?"],
  ["any", "what else changed?"],
  ["any", "any other differences?"],
];

/** Which changes a follow-up to a comparison asks for. Nothing, if it is about something else. */
export async function askedKind(context: Context): Promise<Change["kind"] | "any" | undefined> {
  const { question } = context;
  const embedder = await question.library.embedder();
  const texts = [question.text, ...REQUESTS.map(([, text]) => text)];
  const [own, ...known] = await embedder.embed(texts, "query", question.signal);
  const likeness = known.map((each) => (own ? dot(own, each) : 0));
  const best = Math.max(...likeness);
  const { related, unrelated } = embedder.spec.similarity;
  if (best >= related) return REQUESTS[likeness.indexOf(best)]?.[0];
  // A looser likeness can't tell the kind. It gets all the changes, unless the files have an answer of their own.
  const mayBe = best >= (related + unrelated) / 2 && (await firstLook(context)).fit !== "close";
  return mayBe ? "any" : undefined;
}
