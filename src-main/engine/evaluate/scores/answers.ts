import type { Answer } from "../../../../src-shared/contract/answer.ts";
import type { AnswerScores } from "../../../../src-shared/contract/evaluate.ts";
import { resultText } from "../../answer/tools/compute/write.ts";
import { terms } from "../../text/terms.ts";
import { fold, isNumber } from "../../text/words.ts";
import type { Located } from "../sets/locate.ts";
import { shareOf } from "./averages.ts";
import { touches } from "./finding.ts";

/** The share of an expected answer's terms that a text holds. Repeating the question earns nothing, nor does a wrong figure. */
export function agreement(text: string, expected: string, question: string): number {
  const [said, asked, all] = [new Set(terms(text)), new Set(terms(question)), [...new Set(terms(expected))]];
  const telling = all.filter((term) => !asked.has(term));
  const wanted = telling.length > 0 ? telling : all;
  if (wanted.length === 0) return Number(fold(text).includes(fold(expected)));
  const figures = wanted.filter(isNumber);
  if (figures.length > 0 && !figures.some((figure) => said.has(figure))) return 0;
  return shareOf(wanted, (term) => said.has(term)) ?? 0;
}

function correctness(
  { found, text, computation }: Pick<Answer, "found" | "text" | "computation">,
  { question, answers = [], unanswerable }: Located,
): number | undefined {
  if (unanswerable) return found ? 0 : 1;
  const expected = answers.filter((answer) => answer.trim());
  if (expected.length === 0) return undefined;
  const stated = computation ? resultText(computation) : text;
  return found ? Math.max(...expected.map((answer) => agreement(stated, answer, question))) : 0;
}

export function scoreAnswer(
  answer: Pick<Answer, "found" | "text" | "computation" | "sentences" | "sources">,
  question: Located,
): AnswerScores {
  const { found, sentences, sources } = answer;
  const { targets } = question;
  const claims = found ? sentences.filter(({ support }) => support !== "none") : [];
  const citations = found
    ? sentences.flatMap(({ support, citations }) => (support === "unsupported" ? [] : citations))
    : [];
  const cited = citations.map(({ version, start, end }) => ({ version, places: [{ start, end }] }));
  return {
    correctness: correctness(answer, question),
    faithfulness: shareOf(claims, ({ support }) => support === "supported"),
    contextRelevance:
      targets.length > 0
        ? (shareOf(sources, (source) => targets.some((target) => touches(source, target))) ?? 0)
        : undefined,
    utilisation: found ? shareOf(sources, (source) => cited.some((citation) => touches(source, citation))) : undefined,
    completeness: shareOf(targets, (target) => citations.some((citation) => touches(citation, target))),
  };
}
