import fs from "node:fs";
import path from "node:path";
import { seededRandom } from "../../src-main/engine/support/seeded.ts";
import { PASSAGES_PER_DOCUMENT } from "../library/vectors.ts";

const FUNCTION_WORDS = "the of and to in is that for with".split(" ");
const WORDS_PER_PASSAGE = 90;
const YEARS = 5;

export interface Questions {
  /** A few words of one passage. */
  plain: string[];
  /** The same, after the company and the year that name its file. */
  naming: string[];
}

/** The whole words of an embedder's WordPiece vocabulary, which lists the commonest first. */
export function englishWords(embedderFolder: string): string[] {
  const tokenizer = fs.readFileSync(path.join(embedderFolder, "tokenizer.json"), "utf8");
  const { model } = JSON.parse(tokenizer) as { model: { vocab: Record<string, number> } };
  return Object.keys(model.vocab).filter((token) => /^[a-z]{3,}$/.test(token));
}

/** Writes yearly reports in random words, as common and as rare as in real text (Zipf's law). */
export function writeCorpus(
  folder: string,
  vocabulary: readonly string[],
  passages: number,
  questionCount: number,
): Questions {
  const random = seededRandom("4");
  const word = (): string =>
    random() < 0.35
      ? (FUNCTION_WORDS[Math.floor(random() * FUNCTION_WORDS.length)] ?? "")
      : (vocabulary[Math.floor(10 * (vocabulary.length / 10) ** random())] ?? "");
  const documents = passages / PASSAGES_PER_DOCUMENT;
  const questions: Questions = { plain: [], naming: [] };
  fs.mkdirSync(folder, { recursive: true });
  for (let document = 0; document < documents; document++) {
    const company = `Mc${vocabulary.at(-1 - Math.floor(document / YEARS))}`;
    const year = 2018 + (document % YEARS);
    const paragraphs = Array.from({ length: PASSAGES_PER_DOCUMENT }, () =>
      Array.from({ length: WORDS_PER_PASSAGE }, word),
    );
    fs.writeFileSync(
      path.join(folder, `${company} ${year}.txt`),
      paragraphs.map((words) => `${words.join(" ")}.`).join("\n\n"),
    );
    if (document % Math.floor(documents / questionCount) !== 0) continue;
    const subject = paragraphs[7]?.slice(10, 18).join(" ");
    questions.plain.push(`What is ${subject}?`);
    questions.naming.push(`What is ${company}'s ${year} ${subject}?`);
  }
  return questions;
}
