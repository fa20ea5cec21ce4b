import type { LabelledQuestion } from "../../../../src-shared/contract/evaluate.ts";
import type { Source } from "../../../../src-shared/contract/library.ts";
import type { Turn } from "../../../../src-shared/contract/search.ts";
import { FootnoteError, toFailure } from "../../../../src-shared/errors.ts";
import type { Library } from "../../library/types.ts";
import type { ChatModel } from "../../models/types.ts";
import { type Sampled, samplePassages } from "../../overview/sample.ts";
import { pacedMap } from "../../support/paced.ts";
import { shuffled } from "../../support/seeded.ts";
import { splitSentences } from "../../text/sentences.ts";
import { terms } from "../../text/terms.ts";
import type { Reporter } from "../reporter.ts";
import { nameInSource } from "./file-names.ts";
import { readReply } from "./model-reply.ts";

const TRIES_PER_QUESTION = 4;
const SYSTEM =
  "You write quiz questions. Given a fact, write one question that the fact answers, in the language of the fact. " +
  "The question must name its subject and must not give the answer away. Then copy the short answer from the fact.";

/** Small models follow examples better than instructions. */
const EXAMPLES: Turn[] = [
  [
    "Harbour guide",
    "The Selby lighthouse was built in 1871 from local granite.",
    "When was the Selby lighthouse built?",
    "1871",
  ],
  [
    "Staff handbook",
    "Travel costs above 500 euros must be approved by the head of finance.",
    "Who must approve travel costs above 500 euros?",
    "the head of finance",
  ],
  [
    "Bees",
    "Worker bees cool the hive by fanning their wings at the entrance.",
    "How do worker bees cool the hive?",
    "by fanning their wings",
  ],
].flatMap(([title = "", fact = "", question, answer]) => [
  turnFor(title, fact),
  { role: "assistant", text: `Question: ${question}\nAnswer: ${answer}` },
]);

/** Such a sentence means little without the one before it. */
const LEANS_ON_ANOTHER =
  /^(?:[\p{Ll}\p{P}]|(?:It|Its|This|These|That|Those|They|Their|He|She|His|Her|However|But|Such|Thus|Therefore|Also|Then|For (?:example|instance))\b)/u;

function turnFor(title: string, fact: string): Turn {
  return { role: "user", text: `Document: ${title.slice(0, 100)}\nFact: ${fact}` };
}

/** Those with a name or a figure come first: they make questions with one answer. */
function factsIn({ passage }: Sampled): string[] {
  const facts = splitSentences(passage.text)
    .map(({ text }) => text)
    .filter((text) => text.length <= 300 && terms(text).length >= 6 && !LEANS_ON_ANOTHER.test(text))
    .filter((text) => !passage.headings.includes(text) && !/[?？؟:]$/.test(text));
  const isConcrete = (fact: string): number => Number(/\d| \p{Lu}/u.test(fact));
  return shuffled(facts, (fact) => fact).sort((a, b) => isConcrete(b) - isConcrete(a));
}

/** Has the model write a question for each of some sentences from all over the library. Fewer come of a small library. */
export async function generateQuestions(
  { library, sources, model }: { library: Library; sources: readonly Source[]; model: ChatModel },
  count: number,
  { signal, emit }: Reporter,
): Promise<{ questions: LabelledQuestion[]; dropped: number; cutShort?: string }> {
  const tries = count * TRIES_PER_QUESTION;
  const sample = await samplePassages(library, Math.max(200, 2 * tries), signal);
  // No passage gives a second fact before each has given one.
  const facts = (await pacedMap(sample, (source) => factsIn(source).map((fact, round) => ({ ...source, fact, round }))))
    .flat()
    .sort((a, b) => a.round - b.round)
    .slice(0, tries);
  if (facts.length === 0) {
    throw new FootnoteError("empty", "This library has no sentences to ask about. Add some files, or import a set.");
  }
  const questions = new Map<string, LabelledQuestion>();
  let dropped = 0;
  for (const { file, passage, fact } of facts) {
    if (questions.size === count) break;
    emit({ type: "progress", label: "Writing questions", done: questions.size, total: count });
    const turns = [...EXAMPLES, turnFor(file.title, fact)];
    let written = "";
    const generation = model.generate({
      system: SYSTEM,
      turns,
      maxTokens: 96,
      temperature: 0,
      thinking: false,
      onText: (more) => {
        written += more;
      },
      enough: () => /Answer:.*\S.*\n/.test(written),
      signal,
    });
    const outcome = await generation.catch((error: unknown) =>
      questions.size > 0 ? toFailure(error) : Promise.reject(error),
    );
    if ("code" in outcome) return { questions: [...questions.values()], dropped, cutShort: outcome.message };
    const reply = readReply(outcome.text, fact, [file.title, ...passage.headings, passage.text].join("\n"));
    if (!reply || questions.has(reply.question)) {
      dropped++;
      continue;
    }
    questions.set(reply.question, {
      id: `generated-${questions.size + 1}`,
      question: reply.question,
      answers: [reply.answer],
      evidence: [{ file: nameInSource(file.path, sources), page: passage.page, quote: fact }],
      modelLabelled: true,
    });
  }
  if (questions.size > 0) return { questions: [...questions.values()], dropped };
  throw new FootnoteError("model", `${model.name} wrote no usable question. Choose a larger model, or import a set.`);
}
