import path from "node:path";
import { z } from "zod";
import { clip } from "../../../../src-shared/clip.ts";
import type { IndexedFile } from "../../library/types.ts";
import { generateObject } from "../../models/generate-object.ts";
import { distinctBy } from "../../support/lists.ts";
import { plainText } from "../markdown.ts";
import { fewFilesInReach, lastAnswerOf, type Question } from "../question.ts";
import type { Audience, Step } from "../steps/types.ts";
import { askingEachFile, withFallback } from "./each-file.ts";
import type { Subjects } from "./subjects.ts";
import { partsIn } from "./wording.ts";

const MOST_STEPS = 3;
const MOST_NAMES = 15;
const TURNS_SHOWN = 4;
const LENGTHS = { name: 70, turn: 240, question: 1000, query: 200 };
const PLAN_TOKENS = 250;
const PATIENCE_MS = 90_000;

const SYSTEM = `You plan how to answer a request from the user's files. Reply with JSON: the fewest steps that will do.
- "search": finds facts. "text" is a full question in the language of the files, with every "it" or "that one" replaced by what it means. "files" is empty, unless certain files are meant.
- "search_again": after a search, for a fact that depends on what that one finds.
- "read": reads whole "files" to summarise, explain or compare them. "text" is empty, or a part such as "section 3" or "page 5".
- "compute": adds up, counts, ranks or lists the rows of a spreadsheet. "text" names what its columns would be called.
- "each_file": puts the same question to every file, to tabulate them or to say which have or lack something. "text" is that question, as asked of one file. Several are parted by ";".
- "rework": shortens, translates or reformats the last answer.
- "list_files": says which files there are.
Example: {"steps":[{"do":"search","text":"When does the car insurance end?","files":[]}]}`;

function schemaFor(names: readonly string[]) {
  const step = z.object({
    do: z.enum(["search", "search_again", "read", "compute", "each_file", "rework", "list_files"]),
    text: z.string().max(LENGTHS.query),
    files: names.length > 0 ? z.array(z.enum(names)).max(4) : z.array(z.string()).max(0),
  });
  return z.object({ steps: z.array(step).min(1).max(MOST_STEPS) });
}

type PlannedStep = z.infer<ReturnType<typeof schemaFor>>["steps"][number];

/** By the name that the model knows each by. A few come in one order, so that the model has read them before. */
async function filesToOffer(question: Question, subjects: Subjects): Promise<Map<string, IndexedFile[]>> {
  const few = fewFilesInReach(question, MOST_NAMES);
  const likely =
    few.length > 0 ? few : [...(await subjects.inPlay(2)), ...(await subjects.named(question.text)).flat()];
  const offered = new Map<string, IndexedFile[]>();
  for (const file of likely.slice(0, MOST_NAMES)) {
    const name = clip(path.basename(file.path), LENGTHS.name);
    offered.set(
      name,
      distinctBy([...(offered.get(name) ?? []), file], (each) => each.path),
    );
  }
  return offered;
}

/** It holds no passage, so nothing that is planted in a file can choose a step. */
function requestFor({ text, history }: Question, names: readonly string[]): string {
  const chat = history
    .slice(-TURNS_SHOWN)
    .map(({ role, text }) => `${role}: ${clip(plainText(text.slice(0, 2000)), LENGTHS.turn)}`);
  return [
    `Files: ${JSON.stringify(names)}`,
    ...(chat.length > 0 ? [`Chat so far:\n${chat.join("\n")}`] : []),
    `Request: ${clip(text, LENGTHS.question)}`,
  ].join("\n\n");
}

interface Choice {
  offered: ReadonlyMap<string, IndexedFile[]>;
  /** Whether a search keeps to the files that the model chose. A small one chooses well only where some are pointed at. */
  meansFiles: boolean;
}

function toSteps(planned: PlannedStep, question: Question, { offered, meansFiles }: Choice): Step[] {
  const files = [...new Set(planned.files)].flatMap((name) => offered.get(name) ?? []);
  const query = planned.text.trim();
  if (planned.do === "list_files") return [{ kind: "list", tentative: true }];
  if (planned.do === "rework") return lastAnswerOf(question) ? [{ kind: "rework" }] : [];
  if (planned.do === "read" && files.length > 0) {
    const { parts } = partsIn(query);
    return parts.length > 0 ? parts.map((part) => ({ kind: "read", files, part })) : [{ kind: "read", files }];
  }
  if (query === "" || planned.do === "compute" || planned.do === "each_file") return [];
  const search = { kind: "search", query, standsAlone: true, onward: planned.do === "search_again" } as const;
  return meansFiles && files.length > 0 ? files.map((file) => ({ ...search, within: [file] })) : [search];
}

export interface ModelPlan {
  steps: Step[];
  /** Set where it would compute from a table: words to find that table by. */
  computes?: string;
}

/** No steps, if the model's reply is no plan. Throws `unsupported` for a server that can't keep to a schema. */
export async function planByModel(
  question: Question,
  subjects: Subjects,
  { model, budget }: Audience,
): Promise<ModelPlan> {
  const offered = await filesToOffer(question, subjects);
  const names = [...offered.keys()];
  const plan = await generateObject(model, schemaFor(names), {
    system: SYSTEM,
    turns: [{ role: "user", text: requestFor(question, names) }],
    maxTokens: PLAN_TOKENS,
    aside: true,
    signal: AbortSignal.any([question.signal, AbortSignal.timeout(PATIENCE_MS)]),
  });
  const planned = plan?.steps ?? [];
  const ofEach = budget.plansInDetail ? planned.filter((step) => step.do === "each_file") : [];
  const eachFile = askingEachFile(
    question,
    ofEach.flatMap(({ text }) => text.split(/[;；]/)),
  );
  if (eachFile) return { steps: withFallback(eachFile, { query: question.text }) };
  const meansFiles =
    budget.plansInDetail || question.history.length > 0 || (await subjects.named(question.text)).length > 0;
  const steps = planned.flatMap((step) => toSteps(step, question, { offered, meansFiles }));
  const computing = planned.find((step) => step.do === "compute");
  return {
    steps: distinctBy(steps, (step) => JSON.stringify(step)).slice(0, 2 * MOST_STEPS),
    computes: computing && [computing.text, ...computing.files].join(" "),
  };
}
