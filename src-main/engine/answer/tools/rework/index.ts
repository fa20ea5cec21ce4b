import { dot } from "../../../search/vectors.ts";
import { type Context, roomFor } from "../../context.ts";
import type { Finding } from "../../evidence.ts";
import { groundsOfAnswer } from "../../gather/last-answer.ts";
import { cachedFiles } from "../../gather/whole-files.ts";
import { lastAnswerOf } from "../../question.ts";
import { fill } from "../../select/fill.ts";
import type { Tool } from "../types.ts";

/** A request that is near one of these in meaning is taken for one like it. */
const REQUESTS = [
  "shorter",
  "make it longer",
  "simplify",
  "use simpler language",
  "too complicated",
  "explain that again in plain words",
  "translate that",
  "in Spanish",
  "in German",
  "in French",
  "make a table",
  "put it in a table",
  "put it in a list",
  "as bullet points",
  "rewrite it more formally",
  "draft an email",
];
const QUESTION_WORD = /^(?:and |so )?(?:wh|how\b)/i;

/** The last answer is in the chat's history. This brings back what it rested on. */
async function bringBack(context: Context): Promise<Finding> {
  const { writer, draft } = context;
  draft.beginStep("Reworking the last answer");
  const units = (await groundsOfAnswer(context)).map((excerpt) => [excerpt]);
  const finding = { rework: true, pointedAt: true, quotations: units.length > 0 ? [{ units }] : [] };
  if (!writer) return { ...finding, notice: "Rewording an answer takes a chat model." };
  const cached = await cachedFiles(units[0]?.[0]?.passage.path, context);
  const [whole, spent] = [cached?.excerpts ?? [], cached?.tokens ?? 0];
  const room = Math.min(roomFor("file", context), roomFor("prompt", context) - spent);
  const quoted = await fill(units, room, writer.model, whole);
  return {
    ...finding,
    wholeFiles: cached?.files,
    lasting: [...whole, ...quoted.excerpts],
    tokens: spent + quoted.tokens,
  };
}

export const rework: Tool = {
  name: "rework",
  purpose: "gives the last answer in another form, length or language.",
  examples: [
    { after: ["Who repairs the lift?", "Ascendo does, within a day."], request: "put that in a note to my neighbour" },
    { after: ["What does the grant cover?", "Travel and fees."], request: "Italian please", language: "Italian" },
  ],
  fits: ({ question }) => lastAnswerOf(question) !== "",
  call: (_, context) => bringBack(context),

  async claim(text, context) {
    const { question } = context;
    if (!lastAnswerOf(question) || QUESTION_WORD.test(text)) return undefined;
    const embedder = await question.library.embedder();
    const [own, ...known] = await embedder.embed([text, ...REQUESTS], "query", question.signal);
    const isLike = known.some((each) => own && dot(own, each) >= embedder.spec.similarity.related);
    return isLike ? { run: () => bringBack(context) } : undefined;
  },
};
