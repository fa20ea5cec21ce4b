// Fits `answer/select/sureness.ts` on some questions about a folder. `docs/fitting.md` says which are held out.
import path from "node:path";
import { judge } from "../../src-main/engine/answer/select/judge.ts";
import { type Signs, surenessSigns } from "../../src-main/engine/answer/select/sureness.ts";
import { openLibraries } from "../../src-main/engine/library/index.ts";
import { openSearch } from "../../src-main/engine/search/index.ts";
import { chanceBy } from "../../src-main/engine/support/logistic.ts";
import { words } from "../../src-main/engine/text/words.ts";
import { readRows, withModels } from "./data.ts";
import { type Example, fitLogistic } from "./regression.ts";

interface Row {
  question: string;
  answers?: string[];
  /** `near-miss` is a question that only looks answerable. */
  unanswerable?: string;
}

/** Of the answerable questions, the share whose best sentence is called sure. */
const CALLED_SURE = 0.7;

function plain(text: string): string {
  return ` ${words(text)
    .map((word) => word.text)
    .join(" ")} `;
}

export function fitSureness([questions = "", documents = ""]: string[]): Promise<void> {
  const rows = readRows<Row>(questions);
  const answerable = rows
    .filter(({ answers, unanswerable }) => answers && !unanswerable)
    .filter((_, at) => at % 3 !== 0);
  const nearMisses = rows.filter(({ unanswerable }) => unanswerable === "near-miss").filter((_, at) => at % 2 !== 0);
  return withModels(async (models, services) => {
    const libraries = await openLibraries(services, models, { watch: false });
    const context = { signal: new AbortController().signal, emit: (): void => {} };
    await libraries.handlers["sources.add"]({ path: path.resolve(documents) }, context);
    await libraries.handlers.sync({}, context);
    const [library, search] = [libraries.get(), openSearch(services, models, libraries)];
    const examples: (Example<keyof Signs> & { isAnswerable: boolean })[] = [];
    for (const { question: query, answers = [], unanswerable } of [...answerable, ...nearMisses]) {
      const found = await search.find(library, { query, limit: 6, mode: "hybrid" });
      const judgement = await judge({ query, history: [], found }, { library, style: "standard", ...context }, models);
      const [signs, best] = [surenessSigns(judgement), plain(judgement.ranked[0]?.text ?? "")];
      const label = !unanswerable && answers.some((answer) => best.includes(plain(answer)));
      if (signs) examples.push({ signs, label, weight: unanswerable ? 2 : 1, isAnswerable: !unanswerable });
    }
    await libraries.close();
    const model = fitLogistic(examples);
    const chances = examples.filter(({ isAnswerable }) => isAnswerable).map(({ signs }) => chanceBy(model, signs));
    console.log({
      ...model,
      sure: chances.sort((a, b) => b - a)[Math.floor(answerable.length * CALLED_SURE)]?.toFixed(2),
    });
  });
}
