import { seededRandom } from "../src-main/engine/support/seeded.ts";
import { removeScratchFolders, scratchFolder } from "../tests/support/folders.ts";
import type { Benchmark } from "./figure.ts";
import { paragraphs } from "./library/prose.ts";
import { residentMegabytes } from "./library/resident.ts";
import { millisecondsToIdle } from "./library/run-engine.ts";

const FEW_FILES = 1000;
const SAMPLE_MS = 250;

async function peakMegabytes(files: number): Promise<number> {
  const texts = paragraphs(files, seededRandom(String(files)));
  const folder = scratchFolder(
    Object.fromEntries(texts.map((text, at) => [`${Math.floor(at / 100)}/${at}.txt`, text])),
  );
  let peak = 0;
  let sampler: NodeJS.Timeout | undefined;
  await millisecondsToIdle(scratchFolder(), folder, (pid) => {
    sampler = setInterval(() => {
      peak = Math.max(peak, residentMegabytes(pid));
    }, SAMPLE_MS);
  }).finally(() => clearInterval(sampler));
  return peak;
}

export const run: Benchmark = async () => {
  try {
    const [few, many] = [await peakMegabytes(FEW_FILES), await peakMegabytes(FEW_FILES * 10)];
    return [
      {
        what: "peak memory of all processes while indexing ten times the files",
        value: many / few,
        target: { atMost: 1.3 },
        detail: `${many.toFixed(0)} MB for ${FEW_FILES * 10} files against ${few.toFixed(0)} MB`,
      },
    ];
  } finally {
    removeScratchFolders();
  }
};
