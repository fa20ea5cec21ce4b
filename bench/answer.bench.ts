import { CellStore } from "../src-main/engine/answer/extract/cell-store.ts";
import { openAnswers } from "../src-main/engine/answer/index.ts";
import { Comparer } from "../src-main/engine/compare/comparer.ts";
import { openServices } from "../src-main/engine/engine.ts";
import { openLibraries } from "../src-main/engine/library/index.ts";
import { openModels } from "../src-main/engine/models/index.ts";
import type { ChatModel } from "../src-main/engine/models/types.ts";
import { CategoryStore } from "../src-main/engine/relations/ledger/category-store.ts";
import { openSearch } from "../src-main/engine/search/index.ts";
import { RightOfWay } from "../src-main/engine/support/right-of-way.ts";
import { seededRandom } from "../src-main/engine/support/seeded.ts";
import { Tables } from "../src-main/engine/tables/tables.ts";
import { TEST_MODELS } from "../tests/support/assets.ts";
import { removeScratchFolders, scratchFolder } from "../tests/support/folders.ts";
import { type Benchmark, type Figure, median, milliseconds } from "./figure.ts";
import { BENCH_GGUF } from "./library/chat-model.ts";
import { paragraphs } from "./library/prose.ts";

const TOWNS = ["Ashby", "Brinton", "Calder", "Dunmore", "Elstow"];
/** The usual recipe: the four best chunks of 1,000 characters, whole. */
const CHUNKS = 4;
const CHUNK_LENGTH = 1000;
/** About 2,000 tokens. */
const FILE_LENGTH = 10_000;
const FOLLOWED_UP = 3;

interface Start {
  ms: number;
  tokens: number;
}

function townFiles(): Record<string, string> {
  const random = seededRandom("5");
  const files = TOWNS.map((town, at) => {
    const fact = `The bridge at ${town} was opened in ${1880 + at * 7} by the county engineer.`;
    return [`notes ${at}.txt`, [...paragraphs(8, random), fact, ...paragraphs(8, random)].join("\n\n")];
  });
  return Object.fromEntries(files);
}

async function startFromChunks(model: ChatModel, question: string, text: string): Promise<Start> {
  const system = `Answer from this context.\n${text.slice(0, CHUNKS * CHUNK_LENGTH)}`;
  const began = performance.now();
  const turns = [{ role: "user" as const, text: question }];
  const { promptTokens } = await model.generate({ system, turns, maxTokens: 1, temperature: 0, thinking: false });
  return { ms: performance.now() - began, tokens: promptTokens };
}

function ratio(what: string, own: number[], other: number[], unit: string, atMost: number): Figure {
  const [ours, theirs] = [median(own), median(other)];
  return {
    what,
    value: ours / theirs,
    target: { atMost },
    detail: `${ours.toFixed(0)} against ${theirs.toFixed(0)} ${unit}`,
  };
}

export const run: Benchmark = async () => {
  const services = openServices({ home: scratchFolder(), models: TEST_MODELS });
  const models = openModels(services);
  const libraries = await openLibraries(services, models, { watch: false });
  try {
    const search = openSearch(services, models, libraries);
    const answers = openAnswers(
      services,
      libraries,
      {
        models,
        search,
        comparer: new Comparer(services.log),
        tables: new Tables(services.log, () => [], new CategoryStore(services.database, services.changes)),
        cells: new CellStore(services.database),
      },
      new RightOfWay(),
    );
    const context = { signal: new AbortController().signal, emit: () => {} };
    const files = townFiles();
    await libraries.handlers["sources.add"]({ path: scratchFolder(files) }, context);
    await libraries.handlers.sync({}, context);
    await models.handlers["models.import"]({ path: BENCH_GGUF }, context);
    await answers.handlers["answers.prepare"]({}, context);
    const model = models.chatModel();
    if (!model) throw new Error("The test model was not imported.");

    const questions = TOWNS.map((town) => `When was the bridge at ${town} opened?`);
    const [own, chunked, repeated]: [Start[], Start[], number[]] = [[], [], []];
    for (const question of questions) {
      const { timings, usage } = await answers.handlers.ask({ question }, context);
      own.push({ ms: timings.firstToken ?? Number.NaN, tokens: usage.promptTokens - (usage.cachedTokens ?? 0) });
      repeated.push(await milliseconds(() => answers.handlers.ask({ question }, context)));
    }
    for (const [at, text] of Object.values(files).entries())
      chunked.push(await startFromChunks(model, questions[at] ?? "", text));

    const [first, second]: [number[], number[]] = [[], []];
    for (const town of TOWNS.slice(0, FOLLOWED_UP)) {
      const text = `${paragraphs(60, seededRandom(town)).join("\n\n").slice(0, FILE_LENGTH)}.\n\nThe ferry to ${town} leaves at 9.`;
      const paths = [scratchFolder({ [`${town} guide.txt`]: text })];
      await libraries.handlers["sources.add"]({ path: paths[0] ?? "" }, context);
      await libraries.handlers.sync({}, context);
      const { id: chatId } = await answers.handlers["chats.create"]({}, context);
      // Thorough, so that the whole file is read whatever the model's speed.
      const request = { chatId, filter: { paths }, effort: "thorough", style: "concise" } as const;
      const opening = await answers.handlers.ask({ ...request, question: "Summarise this in one sentence" }, context);
      const next = await answers.handlers.ask({ ...request, question: "When does the ferry leave?" }, context);
      first.push(opening.timings.firstToken ?? Number.NaN);
      second.push(next.timings.firstToken ?? Number.NaN);
    }

    const [ms, tokens] = [
      (starts: Start[]) => starts.map((start) => start.ms),
      (starts: Start[]) => starts.map((start) => start.tokens),
    ];
    return [
      ratio("first token, search included, against a prompt of four chunks", ms(own), ms(chunked), "ms", 1 / 3),
      ratio("tokens to read against a prompt of four chunks", tokens(own), tokens(chunked), "tokens", 1 / 3),
      ratio("a repeated question against the first asking's first token", repeated, ms(own), "ms", 0.1),
      ratio(
        "first token of a follow-up on a 2,000-token file, against the first question's",
        second,
        first,
        "ms",
        1 / 5,
      ),
    ];
  } finally {
    await libraries.close();
    await models.close();
    services.database.close();
    removeScratchFolders();
  }
};
