import { distinctBy } from "../../support/lists.ts";
import { type Context, roomFor } from "../context.ts";
import type { Finding, Note } from "../evidence.ts";

const FRAME_TOKENS = 20;

/** The first notes that fit in `room` tokens, with the passages that they cite. It says so if some do not. */
export async function withNotes(all: readonly Note[], room: number, context: Context): Promise<Finding> {
  const { writer, texts } = context;
  if (!writer || all.length === 0) return {};
  const costs = await writer.model.countTokens(all.map(({ text }) => `${text}\n`));
  const most = Math.min(room, roomFor("prompt", context) / 2);
  let [tokens, taken] = [FRAME_TOKENS, 0];
  while (taken < all.length && tokens + (costs[taken] ?? 0) <= most) tokens += costs[taken++] ?? 0;
  const notes = all.slice(0, taken);
  const cited = distinctBy(
    notes.flatMap(({ citations }) => citations),
    ({ path, start }) => `${start} ${path}`,
  );
  return {
    notes,
    tokens,
    hits: await texts.passagesAt(cited),
    ...(taken < all.length && {
      notice: `The chat model had room for ${taken} of the ${all.length} points that were worked out for it.`,
    }),
  };
}
