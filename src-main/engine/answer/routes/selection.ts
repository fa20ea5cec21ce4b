import type { AnswerStyle } from "../../../../src-shared/contract/answer.ts";
import type { Excerpt } from "../citations.ts";
import type { Material } from "../write/compose.ts";
import type { Evidence } from "./evidence.ts";

/** How far behind the best a sentence may score and still be used, and how many are used at most. */
interface Reach {
  margin: number;
  count: number;
}

const QUOTED: Record<AnswerStyle, Reach> = {
  concise: { margin: 0.3, count: 2 },
  standard: { margin: 1.1, count: 4 },
  detailed: { margin: 1.4, count: 8 },
  technical: { margin: 1.4, count: 8 },
};
const READ_NARROWLY: Reach = { margin: 0.5, count: 4 };
const READ_WIDELY: Reach = { margin: 1, count: 8 };
/** For a question that no one sentence answers, the search knows better than the reranker. */
const LEADING_PASSAGES = [0, 1, 2];
const NARROW_TOKENS = { tokens: 260, replyTokens: 200 };
const WIDE_TOKENS: Record<AnswerStyle, number> = { concise: 600, standard: 900, detailed: 1800, technical: 1800 };

function within({ margin, count }: Reach, evidence: readonly Evidence[]): Evidence[] {
  const [best] = evidence;
  const comparable = evidence.filter(({ relevance }) => (relevance === undefined) === (best?.relevance === undefined));
  // Words alone spread scores over a narrower range than the reranker does.
  const least = (best?.score ?? 0) - (best?.relevance === undefined ? margin / 2 : margin);
  const firstSaid = comparable.filter(
    (each, at) => at < count * 3 && evidence.findIndex(({ text }) => text === each.text) === at,
  );
  return firstSaid.filter(({ score }) => score >= least).slice(0, count);
}

function distinct(excerpts: readonly Excerpt[]): Excerpt[] {
  return [
    ...new Map(excerpts.map(({ source, start, end }) => [`${source} ${start}`, { source, start, end }])).values(),
  ];
}

/** Each sentence with the one that it leans on, and with the items of a list that it opens. */
function withContext(chosen: readonly Evidence[], evidence: readonly Evidence[]): Excerpt[] {
  return chosen.flatMap((each) => {
    const after = evidence.filter(({ source, start }) => source === each.source && start > each.start);
    const items = /[:：]$/.test(each.text) ? after.sort((a, b) => a.start - b.start) : [];
    return [each, ...(each.lead ? [each.lead] : []), ...items];
  });
}

/**
 * Reading the prompt is most of the wait. So where one sentence clearly answers, the model gets little else;
 * otherwise it gets the best sentences and then the passages around them, as far as the style allows.
 */
export function select(
  evidence: readonly Evidence[],
  style: AnswerStyle,
  { plain, close }: { plain: boolean; close: boolean },
): Pick<Material, "excerpts" | "tokens" | "replyTokens" | "quotes"> {
  const quoted = within(QUOTED[style], evidence).flatMap((each, rank) =>
    rank === 0 ? withContext([each], evidence).filter((one) => one !== each.lead) : [each],
  );
  const quotes = [{ excerpts: distinct(quoted) }];
  const best = withContext(within(READ_NARROWLY, evidence), evidence);
  if (plain && close && (style === "concise" || style === "standard"))
    return { quotes, excerpts: distinct(best), ...NARROW_TOKENS };
  const near = within(READ_WIDELY, evidence);
  const order = [...new Set([...near.map(({ source }) => source), ...(plain ? [] : LEADING_PASSAGES)])];
  const byPassage = order.flatMap((source) => evidence.filter((each) => each.source === source));
  return {
    quotes,
    excerpts: distinct([...best, ...near, ...byPassage]),
    tokens: WIDE_TOKENS[style],
  };
}
