import fs from "node:fs";
import path from "node:path";
import { describeTime } from "../../../src-shared/describe-place.ts";
import type { Document } from "../../../src-shared/document.ts";
import type { SpokenLine } from "../sound/listen.ts";
import { DocumentBuilder } from "./base/builder.ts";
import { checkEntry, explainingFaults, glanceAtFile, readSlice } from "./load-file.ts";
import { readerOf } from "./readers.ts";
import { RECORDING } from "./signs.ts";

const MOST_GAPS_NAMED = 8;

/** Whether a file's text is to be had by transcribing it. It is never loaded whole. */
export function isRecording(file: string): boolean {
  return explainingFaults(() => {
    checkEntry(path.basename(file), fs.statSync(file));
    return RECORDING.test(readSlice(file, 0, 16).toString("hex")) && !readerOf(glanceAtFile(file));
  });
}

/** A block for each sentence, so that a citation has its own time. */
export function transcriptOf(lines: readonly SpokenLine[], seconds: number): Document {
  const builder = new DocumentBuilder();
  for (const { time, text } of lines) {
    builder.place = { time: Math.round(time * 10) / 10 };
    builder.add("paragraph", text);
  }
  const gaps = lines.flatMap(({ time, text }, at) => {
    if (text || lines[at - 1]?.text === "") return [];
    const end = lines.slice(at).find((line) => line.text)?.time ?? seconds;
    return `${describeTime(time)} to ${describeTime(end)}`;
  });
  if (gaps.length > 0) {
    const more = gaps.length > MOST_GAPS_NAMED ? ` and ${gaps.length - MOST_GAPS_NAMED} more` : "";
    builder.warn(
      `No words could be made out in the sound from ${gaps.slice(0, MOST_GAPS_NAMED).join(", ")}${more}. It may be music, or unclear speech.`,
    );
  }
  return { ...builder.finish("recording"), seconds };
}
