import type { IndexedFile } from "../../library/types.ts";
import { distinctBy } from "../../support/lists.ts";
import { splitSentences } from "../../text/sentences.ts";
import type { Context } from "../context.ts";
import { type Excerpt, keyOf } from "../excerpt.ts";
import { plainText } from "../markdown.ts";
import { filesAt } from "../question.ts";
import { rankSentences } from "../select/rank-sentences.ts";
import { passagesLike } from "./look.ts";

const PASSAGES = 10;
const MOST_SENTENCES = 20;
const LONGEST_TURN = 2000;

/** The quotes that an answer cited, of files that are still as they were. */
function cited(back: number, { question, texts }: Context): Excerpt[] {
  const { sentences = [], sources = [] } = question.earlier.at(-1 - back) ?? {};
  const citations = sentences.flatMap((sentence) => sentence.citations);
  const allowed = filesAt(
    question,
    citations.map(({ path }) => path),
  ).map(({ path }) => path);
  return citations.flatMap(({ path, start, end }) => {
    const passage = sources.find((each) => each.path === path && each.start <= start && end <= each.end);
    const stands = passage && allowed.includes(path) && texts.fileOf(passage);
    return stands ? [{ passage, start: start - passage.start, end: end - passage.start }] : [];
  });
}

/** A caller that keeps the history sends no citations, so what each sentence rests on is found again. */
async function foundAgain(back: number, context: Context): Promise<Excerpt[]> {
  const { history } = context.question;
  const at = history.flatMap(({ role }, index) => (role === "assistant" ? index : [])).at(-1 - back);
  if (at === undefined) return [];
  const [asked = "", answer = ""] = [at - 1, at].map((turn) => history[turn]?.text.slice(0, LONGEST_TURN));
  const passages = await passagesLike(`${asked}\n${answer}`, PASSAGES, context);
  return splitSentences(plainText(answer))
    .slice(0, MOST_SENTENCES)
    .flatMap(({ text }) =>
      rankSentences(text, passages, asked).filter(
        (each, rank, [best]) => rank === 0 || (rank === 1 && each.passage.path === best?.passage.path),
      ),
    );
}

/** What the last answer rested on, or the one that is `back` answers before it. */
export async function groundsOfAnswer(context: Context, back = 0): Promise<Excerpt[]> {
  const own = cited(back, context);
  return distinctBy(own.length > 0 ? own : await foundAgain(back, context), keyOf);
}

/** The files that the chat was last about. With `least`, it looks further back to find that many. */
export async function filesInPlay(context: Context, least = 1): Promise<IndexedFile[]> {
  const paths = new Set<string>();
  for (let back = 0; back <= least && paths.size < least; back++)
    for (const { passage } of await groundsOfAnswer(context, back)) paths.add(passage.path);
  return filesAt(context.question, [...paths]);
}
