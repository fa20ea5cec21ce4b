import { count } from "../../../../src-shared/count.ts";
import { escapeMarkdown } from "../markdown.ts";
import { describeFiles } from "./describe.ts";
import type { CountPagesStep, StepKind } from "./types.ts";

/** Finds nothing for a format that has no pages. */
export const countPages: StepKind<CountPagesStep> = {
  describe: ({ file }) => `Counting the pages of ${describeFiles([file])}`,
  async run({ file }, { texts }) {
    const { pages } = await texts.document(file);
    if (pages === undefined) return {};
    const text = `${escapeMarkdown(describeFiles([file]))} has ${count(pages, "page")}.`;
    return { statement: { method: "catalogue", found: true, text } };
  },
};
