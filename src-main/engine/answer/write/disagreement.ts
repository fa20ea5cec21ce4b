import type { Answer, DatedCitation } from "../../../../src-shared/contract/answer.ts";
import { dateOf } from "../../library/document-date.ts";
import { dayAt, isoOf } from "../../text/facts/days.ts";
import type { Context } from "../context.ts";
import { envelopeOf } from "../envelope.ts";

/** What the files say that disagree, the newest first, if the answer rests on one of them. */
export async function disagreementIn({ evidence, texts, draft }: Context): Promise<Pick<Answer, "disagreement">> {
  const cited = draft.content.sentences.flatMap(({ citations, contradicts = [] }) => [...citations, ...contradicts]);
  const excerpts = evidence.all("disagreeing");
  if (!excerpts.some(({ passage }) => cited.some(({ path }) => path === passage.path))) return {};
  const quotes: DatedCitation[] = [];
  for (const excerpt of excerpts) {
    const file = texts.fileOf(excerpt.passage);
    if (!file) return {};
    const sent = excerpt.passage.message === undefined ? undefined : envelopeOf(excerpt.passage)?.time;
    const { day, from } = sent ? { day: dayAt(sent), from: "text" as const } : dateOf(file);
    quotes.push({ ...(await texts.cite(excerpt)), date: { day: isoOf(day), from } });
  }
  return { disagreement: quotes.sort((a, b) => b.date.day.localeCompare(a.date.day)) };
}
