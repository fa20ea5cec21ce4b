import { openEngine } from "../src-main/engine/engine.ts";
import { TEST_MODELS } from "../tests/support/assets.ts";
import { removeScratchFolders, scratchFolder } from "../tests/support/folders.ts";
import { type Benchmark, type Figure, median } from "./figure.ts";
import { BENCH_GGUF } from "./library/chat-model.ts";

const FILES = {
  "lease.txt": `The flat is let for three years from 1 March 2024. The rent is £1,150 a month, paid on the first day.
The tenant may end the lease after the first year, with two months of written notice. The deposit of £1,325 is returned within ten days of leaving, less the cost of any damage.
The landlord keeps the roof, the drains and the boiler in repair. The tenant looks after the garden and replaces light bulbs.
Pets need the landlord's written consent. Smoking is not allowed indoors.`,
  "policy.txt": `The policy covers fire, theft and escape of water, up to £40,000. Bicycles are covered only while they are locked.
The excess is £150, or £350 for escape of water. A theft must be reported to the police within 24 hours, and a claim must be made within 30 days.
Cover stops when the home has stood empty for more than 45 days.`,
};
const QUESTIONS = [
  "Who has to repair what in the flat?",
  "How can I end the lease, and what happens to the deposit?",
  "What do I do if my bike is stolen?",
  "What does the policy cover, and what is the excess?",
  "What are the rules on pets and smoking?",
  "What should I know before I leave the flat empty for two months?",
  "How much is the rent?",
];

/** Give it a model of a real size with `FOOTNOTE_BENCH_GGUF`: the tests' own writes far faster than any that people use. */
export const run: Benchmark = async (): Promise<Figure[]> => {
  const engine = await openEngine({ folders: { home: scratchFolder(), models: TEST_MODELS }, watch: false });
  try {
    await engine.call("sources.add", { path: scratchFolder(FILES) });
    await engine.call("sync", {});
    await engine.call("models.import", { path: BENCH_GGUF });
    await engine.call("answers.prepare", {});
    const [writing, waiting]: [number[], number[]] = [[], []];
    for (const question of QUESTIONS) {
      const [words, verdicts]: [number[], number[]] = [[], []];
      await engine.call(
        "ask",
        { question },
        {
          onEvent: ({ type }) => {
            if (type === "token") words.push(performance.now());
            if (type === "sentence") verdicts.push(performance.now());
          },
        },
      );
      const lastWord = words.at(-1) ?? Number.NaN;
      writing.push(lastWord - (words[0] ?? Number.NaN));
      waiting.push((verdicts.at(-1) ?? Number.NaN) - lastWord);
    }
    const shares = waiting.map((wait, at) => wait / (writing[at] ?? Number.NaN));
    return [
      {
        what: "the wait for the last verdict after the last word, against the writing",
        value: median(shares),
        target: { atMost: 0.1 },
        detail: waiting.map((wait, at) => `${wait.toFixed(0)} of ${writing[at]?.toFixed(0)} ms`).join(", "),
      },
    ];
  } finally {
    await engine.close();
    removeScratchFolders();
  }
};
