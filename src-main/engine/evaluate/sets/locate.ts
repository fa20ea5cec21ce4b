import type { Evidence, LabelledQuestion, LabelProblem } from "../../../../src-shared/contract/evaluate.ts";
import type { Source } from "../../../../src-shared/contract/library.ts";
import { documentText } from "../../../../src-shared/document-text.ts";
import type { IndexedFile, Library } from "../../library/types.ts";
import { pacedMap } from "../../support/paced.ts";
import type { Stretch, Target } from "../scores/finding.ts";
import { fileFinder } from "./file-names.ts";

/** A question with the places in the library that its evidence stands for. */
export interface Located extends LabelledQuestion {
  targets: Target[];
}

/** Spaces and punctuation, on which two readings of a file may differ. It takes in all that is special in a pattern. */
const BETWEEN_WORDS = "[\\s!-/:-@[-`{-~\\u00a0-\\u00bf\\u2000-\\u206f\\u3000-\\u303f]";
const WORDS_MATCHED = 60;
const MOST_PLACES = 50;

function patternOf(words: readonly string[]): RegExp {
  return new RegExp(words.join(`${BETWEEN_WORDS}*`), "gi");
}

/** Where a quote stands, whatever its case, spaces and punctuation. A long one is found by its two ends. */
export function placesOf(quote: string, text: string): Stretch[] {
  const words = quote.split(new RegExp(BETWEEN_WORDS)).flatMap((word) => word.match(/.{1,20}/gs) ?? []);
  if (words.length === 0) return [];
  const tail = words.length > WORDS_MATCHED ? patternOf(words.slice(-WORDS_MATCHED)) : undefined;
  const places: Stretch[] = [];
  for (const { 0: head, index: start } of text.matchAll(patternOf(words.slice(0, WORDS_MATCHED)))) {
    const [ending] = tail ? text.slice(start, start + 2 * quote.length).matchAll(tail) : [];
    if (tail && !ending) continue;
    if (places.push({ start, end: start + (ending ? ending.index + ending[0].length : head.length) }) === MOST_PLACES)
      break;
  }
  return places;
}

interface Label {
  evidence: Evidence;
  keep(target: Target): void;
  report(code: LabelProblem["code"], message: string): void;
}

async function locateInFile(library: Library, file: IndexedFile, labels: readonly Label[]): Promise<void> {
  const { version } = file;
  const needsText = labels.some(({ evidence }) => evidence.page || evidence.quote);
  const { blocks, pages } = needsText ? await library.document(file) : { blocks: [], pages: 0 };
  const text = documentText(blocks);
  const lastPage = pages ?? blocks.at(-1)?.page ?? 0;
  await pacedMap(labels, ({ evidence: { file: name, page: given, quote }, keep, report }) => {
    const places = quote ? placesOf(quote, text) : [];
    const page = given !== undefined && given <= lastPage ? given : undefined;
    if (page !== given && places.length === 0) {
      return report("unknown-page", `"${name}" has no page ${given}. This evidence is left out.`);
    }
    if (quote && places.length === 0) {
      report(
        "unknown-quote",
        `The quote is not in "${name}". Any passage of the ${page ? "page" : "file"} counts instead.`,
      );
    }
    keep({ version, page, places });
  });
}

/** Evidence that does not fit the library is reported and left out, so that it never counts as a miss. */
export async function locate(
  library: Library,
  sources: readonly Source[],
  questions: readonly LabelledQuestion[],
  signal: AbortSignal,
): Promise<{ located: Located[]; problems: LabelProblem[] }> {
  const find = await fileFinder(await library.allFiles(), sources);
  const byContent = new Map<number, { file: IndexedFile; labels: Label[] }>();
  const entries = await pacedMap(questions, (question) => {
    const targets = new Map<string, Target>();
    const problems: LabelProblem[] = [];
    const keep = (target: Target): void => void targets.set(JSON.stringify(target), target);
    const report: Label["report"] = (code, message) => void problems.push({ questionId: question.id, code, message });
    if (question.unanswerable) return { question, targets, problems };
    if (question.evidence.length === 0) report("no-evidence", "It names no evidence, so its search is not scored.");
    for (const evidence of question.evidence) {
      const [file, ...others] = find(evidence.file);
      if (!file)
        report("unknown-file", `"${evidence.file}" is not an indexed file of this library. This evidence is left out.`);
      else if (others.some(({ version }) => version !== file.version)) {
        report(
          "ambiguous-file",
          `Several files are called "${evidence.file}". Give more of the path. This evidence is left out.`,
        );
      } else {
        const entry = byContent.get(file.content) ?? { file, labels: [] };
        entry.labels.push({ evidence, keep, report });
        byContent.set(file.content, entry);
      }
    }
    return { question, targets, problems };
  });
  for (const { file, labels } of byContent.values()) {
    signal.throwIfAborted();
    await locateInFile(library, file, labels);
  }
  return {
    located: entries.map(({ question, targets }) => ({ ...question, targets: [...targets.values()] })),
    problems: entries.flatMap(({ problems }) => problems),
  };
}
