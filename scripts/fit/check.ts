// Fits `answer/check/doubt.ts` on half of some labelled answers, and reports on the other half.
import { createHash } from "node:crypto";
import { Checker } from "../../src-main/engine/answer/check/checker.ts";
import { splitClaims } from "../../src-main/engine/answer/check/claims.ts";
import type { Signs } from "../../src-main/engine/answer/check/doubt.ts";
import { SourceIndex } from "../../src-main/engine/answer/check/source-index.ts";
import type { Embedder } from "../../src-main/engine/models/types.ts";
import { chanceBy } from "../../src-main/engine/support/logistic.ts";
import { overlaps } from "../../src-main/engine/text/ranges.ts";
import { readRows, withModels } from "./data.ts";
import { type Example, fitLogistic, share } from "./regression.ts";

interface Row {
  answer: string;
  sources: string[];
  /** The stretches of the answer that are labelled so. */
  unsupported: string[];
}

interface Judged {
  isFitted: boolean;
  label: boolean;
  /** Nothing where a rule decides. */
  signs?: Signs;
  isMarked: boolean;
}

/** Of the first file's sound sentences in the fitted half. */
const FALSE_ALARMS = 0.04;
/** Sets are labelled more or less strictly, so each is weighted as if this share of it were unsupported. */
const PREVALENCE = 0.1;

async function judgeAll(file: string, embedder: Embedder): Promise<Judged[]> {
  const judged: Judged[] = [];
  for (const { answer, sources, unsupported } of readRows<Row>(file)) {
    // Answers to the same sources stay together.
    const isFitted = createHash("sha256").update(sources.join("\n")).digest().readUInt8() % 2 === 0;
    const index = await SourceIndex.of(
      sources.map((text) => ({ text })),
      new AbortController().signal,
    );
    const checker = new Checker(index, embedder, { alwaysEmbeds: true });
    const spans = unsupported.map((span) => ({ start: answer.indexOf(span), end: answer.indexOf(span) + span.length }));
    for (const claim of splitClaims(answer)) {
      const { fault, signs } = await checker.judge(claim);
      judged.push({
        isFitted,
        signs,
        isMarked: fault !== undefined,
        label: spans.some((span) => span.start >= 0 && overlaps(span, claim)),
      });
    }
  }
  return judged;
}

function examplesOf(set: readonly Judged[]): Example<keyof Signs>[] {
  const own = set.flatMap(({ isFitted, signs, label }) => (isFitted && signs ? [{ signs, label }] : []));
  const unsupported = own.filter(({ label }) => label).length / own.length;
  return own.map((each) => ({
    ...each,
    weight: each.label ? PREVALENCE / unsupported : (1 - PREVALENCE) / (1 - unsupported),
  }));
}

export function fitCheck(files: string[]): Promise<void> {
  return withModels(async (models) => {
    const embedder = await models.embedder(models.defaultEmbedder);
    const sets: Judged[][] = [];
    for (const file of files) sets.push(await judgeAll(file, embedder));
    const model = fitLogistic(sets.flatMap(examplesOf));
    const doubtOf = ({ signs, isMarked }: Judged): number => (signs ? chanceBy(model, signs) : Number(isMarked));
    const sound = (sets[0] ?? []).filter(({ isFitted, label }) => isFitted && !label).map(doubtOf);
    const most = Number(sound.sort((a, b) => b - a)[Math.floor(sound.length * FALSE_ALARMS)]?.toFixed(3));
    console.log({ ...model, mostDoubt: most });
    for (const [at, set] of sets.entries()) {
      for (const part of [true, false]) {
        const marked = (label: boolean): string =>
          share(
            set.filter((each) => each.isFitted === part && each.label === label),
            (each) => doubtOf(each) > most,
          );
        console.log(
          `${files[at]}, ${part ? "fitted" : "held out"}: caught ${marked(true)}, false alarms ${marked(false)}`,
        );
      }
    }
  });
}
