import type { AlignedRow } from "../../../src-shared/contract/compare.ts";
import type { Alignment } from "./align.ts";
import { type Both, OPENS, type Side } from "./tokens.ts";

/** Where the paragraph starts that a token opens. Nothing, if it opens none. Past the last token, the text's end. */
export function paragraphStart(at: number, { tokens, offsets, text }: Side): number | undefined {
  const token = tokens[at];
  if (!token) return text.length + 1;
  return token.opens === OPENS.paragraph ? offsets[token.block] : undefined;
}

/** Both texts in full, cut wherever both start a paragraph at the same point. */
export function rowsOf({ sides: [before, after], kept }: Alignment): AlignedRow[] {
  const rows: AlignedRow[] = [];
  let last: Both<number> = [0, 0];
  function cutAt(oldAt: number, newAt: number): void {
    const [old, now] = [paragraphStart(oldAt, before), paragraphStart(newAt, after)];
    if (old === undefined || now === undefined || (old === last[0] && now === last[1])) return;
    rows.push({
      before: { start: last[0], text: before.text.slice(last[0], Math.max(last[0], old - 1)) },
      after: { start: last[1], text: after.text.slice(last[1], Math.max(last[1], now - 1)) },
    });
    last = [old, now];
  }
  for (const run of kept) for (let by = 0; by <= run.length; by++) cutAt(run.before + by, run.after + by);
  cutAt(before.tokens.length, after.tokens.length);
  return rows;
}
