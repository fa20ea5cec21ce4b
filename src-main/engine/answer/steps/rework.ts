import { distinctBy } from "../../support/lists.ts";
import { splitSentences } from "../../text/sentences.ts";
import type { Excerpt } from "../excerpt.ts";
import { plainText } from "../markdown.ts";
import { filesAt, lastAnswerOf } from "../question.ts";
import { fill } from "../select/fill.ts";
import { rankSentences } from "../select/rank-sentences.ts";
import type { ReworkStep, StepContext, StepKind } from "./types.ts";
import { knownFiles } from "./whole-files.ts";

const LONGEST_QUERY = 1000;
const PASSAGES = 10;
const MOST_SENTENCES = 20;

/** The quotes that the last answer cited, of files that are still as they were. */
function cited({ question, texts }: StepContext): Excerpt[] {
  const { sentences = [], sources = [] } = question.earlier.at(-1) ?? {};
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
async function foundAgain({ question, search, stopwatch }: StepContext): Promise<Excerpt[]> {
  const { library, filter, signal } = question;
  const answer = plainText(lastAnswerOf(question).slice(0, LONGEST_QUERY));
  const request = { query: answer.replace(/["“”]|(?<=\s)-/g, ""), filter, limit: PASSAGES, mode: "hybrid" } as const;
  const { results } = await stopwatch.time("search", () => search.find(library, request, { signal }));
  return splitSentences(answer)
    .slice(0, MOST_SENTENCES)
    .flatMap(({ text }) => rankSentences(text, results).slice(0, 2));
}

/** The last answer is in the chat's history. This brings back what it rested on. */
export const rework: StepKind<ReworkStep> = {
  describe: () => "Reworking the last answer",

  async run(_, context) {
    const { audience, room, evidence } = context;
    const own = cited(context);
    const grounds = distinctBy(
      own.length > 0 ? own : await foundAgain(context),
      ({ passage, start }) => `${passage.start + start} ${passage.path}`,
    );
    const units = grounds.map((excerpt) => [excerpt]);
    const finding = { rework: true, pointedAt: true, quotations: units.length > 0 ? [{ units }] : [] };
    if (!audience) return { ...finding, notice: "Rewording an answer takes a chat model." };
    const known = await knownFiles(grounds[0]?.passage.path, context);
    const [whole, spent] = [known?.excerpts ?? [], known?.tokens ?? 0];
    const quoted = await fill(units, Math.min(room("inFile"), room("prompt") - spent), audience.model, [
      ...evidence.given,
      ...whole,
    ]);
    return {
      ...finding,
      wholeFiles: known?.files,
      lasting: [...whole, ...quoted.excerpts],
      tokens: spent + quoted.tokens,
    };
  },
};
