import fs from "node:fs/promises";
import path from "node:path";
import type { Handlers } from "../handlers.ts";
import type { Libraries } from "../library/types.ts";
import { PACKAGE_ROOT } from "../support/folders.ts";

const SAMPLE_FOLDER = path.join(PACKAGE_ROOT, "samples");
const QUESTIONS = [
  "What did Voyager 1 discover at Jupiter?",
  "How are the Voyagers powered?",
  "How many languages are on the Golden Record?",
];

export function sampleHandlers(libraries: Libraries): Handlers<"samples.add"> {
  return {
    // They are copied in, because the app's own folder moves when it is updated.
    "samples.add": async ({ library }, { signal }) => {
      const context = { signal, emit: (): void => {} };
      const paths: string[] = [];
      for (const name of await fs.readdir(SAMPLE_FOLDER)) {
        const base64 = await fs.readFile(path.join(SAMPLE_FOLDER, name), "base64");
        paths.push(
          (await libraries.handlers["files.upload"]({ library, name, base64, tags: ["sample"] }, context)).path,
        );
      }
      return { paths, questions: QUESTIONS };
    },
  };
}
