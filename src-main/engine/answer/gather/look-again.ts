import { byTurns } from "../../support/lists.ts";
import { type Context, record, roomFor } from "../context.ts";
import { allOf } from "../excerpt.ts";
import { filesAt } from "../question.ts";
import { fill } from "../select/fill.ts";
import { searchReworded } from "../tools/search/reword.ts";
import type { Writer } from "../writer.ts";
import { passagesLike } from "./look.ts";
import { aroundHits } from "./surroundings.ts";

const PASSAGES = 30;

/** A wider look, before "the files don't say": in other words, and further around the hits. Resolves to whether it found more. */
export async function lookAgain({ model, budget }: Writer, context: Context): Promise<boolean> {
  const { question, evidence, search, draft } = context;
  const [first] = evidence.all("searches");
  if (!first || budget.isSmall || question.effort === "quick") return false;
  const languages = evidence.first("isReworded") ? [] : await search.languages(question.library);
  const looks = await searchReworded(first.query, languages, context);
  const hits = byTurns([...looks, ...evidence.all("searches")].map(({ found }) => found.results));
  const around = await aroundHits(
    hits,
    filesAt(
      question,
      hits.slice(0, 1).map(({ path }) => path),
    ),
    context,
  );
  const more = byTurns([hits, around, await passagesLike(first.query, PASSAGES, context)]);
  const groups = more.map((passage) => [allOf(passage)]);
  const { excerpts, tokens } = await fill(groups, roomFor("file", context), model, evidence.given);
  if (excerpts.length === 0) return false;
  draft.beginStep("Reading more, since that held no answer");
  record({ searches: looks, passing: excerpts, tokens }, context);
  return true;
}
