import fs from "node:fs";
import path from "node:path";
import { openRecording } from "../src-main/engine/sound/recording.ts";
import { TEST_MODELS, TEST_SPEECH_MODEL } from "../tests/support/assets.ts";
import { scratchFolder } from "../tests/support/folders.ts";
import { speak } from "../tests/support/speech.ts";
import { type Benchmark, milliseconds } from "./figure.ts";
import { until, withEngine } from "./library/scratch-engine.ts";

const [SHORT_SENTENCES, TIMES_LONGER] = [14, 10];
const PEOPLE = [
  "My brother",
  "The teacher",
  "Our neighbour",
  "The manager",
  "A young doctor",
  "Her mother",
  "The captain",
];
const DEEDS = [
  "opened the window",
  "paid for the dinner",
  "walked to the station",
  "read the report",
  "painted the garden wall",
];
const TIMES = ["on Monday morning", "after the meeting", "last summer", "before the children came home"];

function talk(sentences: number): Buffer {
  const pick = (words: string[], at: number): string => words[at % words.length] ?? "";
  return speak(
    Array.from({ length: sentences }, (_, at) => `${pick(PEOPLE, at)} ${pick(DEEDS, at)} ${pick(TIMES, at)}.`),
  ).bytes;
}

/** The peak of the process that transcribes, in bytes. It reads Linux's `/proc`. */
function listenerPeak(): number {
  const children = fs.readFileSync(`/proc/${process.pid}/task/${process.pid}/children`, "utf8").trim().split(" ");
  const read = (pid: string, name: string): string =>
    fs.existsSync(`/proc/${pid}`) ? fs.readFileSync(`/proc/${pid}/${name}`, "utf8") : "";
  const pid = children.find((each) => each && read(each, "cmdline").includes("speech-worker"));
  return pid ? 1024 * Number(/VmHWM:\s*(\d+)/.exec(read(pid, "status"))?.[1] ?? 0) : 0;
}

/** From adding the file until it can be searched by meaning. */
function inLibrary(sound: Buffer): Promise<{ ms: number; bytes: number }> {
  return withEngine(async (engine, models) => {
    fs.cpSync(path.join(TEST_MODELS, TEST_SPEECH_MODEL), path.join(models, TEST_SPEECH_MODEL), { recursive: true });
    const folder = scratchFolder({ "talk.wav": sound });
    let bytes = 0;
    const ms = await milliseconds(async () => {
      await engine.call("sources.add", { path: folder });
      await until(async () => {
        bytes = Math.max(bytes, listenerPeak());
        const { idle, problems } = await engine.call("status", {});
        if (idle && problems > 0) throw new Error("The recording was not transcribed.");
        return idle;
      }, 250);
    });
    return { ms, bytes };
  });
}

/** transformers.js's own pipeline, on one thread and on sound that is decoded already, in windows that don't overlap. */
async function bare(sound: Buffer): Promise<{ ms: number; seconds: number }> {
  const recording = await openRecording(path.join(scratchFolder({ "talk.wav": sound }), "talk.wav"));
  const seconds = await recording.seconds();
  const samples = await recording.read(0, seconds, 16_000);
  recording.close();
  const { pipeline } = await import("#transformers");
  const ms = await milliseconds(async () => {
    const whisper = await pipeline("automatic-speech-recognition", path.join(TEST_MODELS, TEST_SPEECH_MODEL), {
      local_files_only: true,
      dtype: { encoder_model: "fp32", decoder_model_merged: "q8" },
      session_options: { intraOpNumThreads: 1, interOpNumThreads: 1 },
    });
    for (let at = 0; at < samples.length; at += 30 * 16_000)
      await whisper(samples.subarray(at, at + 30 * 16_000), {
        language: "en",
        return_timestamps: true,
        max_new_tokens: 224,
      });
    await whisper.dispose();
  });
  return { ms, seconds };
}

export const run: Benchmark = async () => {
  const [shortSound, longSound] = [talk(SHORT_SENTENCES), talk(SHORT_SENTENCES * TIMES_LONGER)];
  const [short, long, model] = [await inLibrary(shortSound), await inLibrary(longSound), await bare(longSound)];
  const [inSeconds, inMegabytes] = [
    (ms: number): string => `${(ms / 1000).toFixed(0)} s`,
    (bytes: number): string => `${(bytes / 1e6).toFixed(0)} MB`,
  ];
  return [
    {
      what: "transcribing and indexing, against the bare model",
      value: long.ms / model.ms,
      target: { atMost: 1.2 },
      detail: `${inSeconds(long.ms)} against ${inSeconds(model.ms)}, for ${model.seconds.toFixed(0)} s of speech`,
    },
    {
      what: "peak memory for ten times the length",
      value: long.bytes / short.bytes,
      target: { atMost: 1.3 },
      detail: `${inMegabytes(long.bytes)} against ${inMegabytes(short.bytes)}`,
    },
  ];
};
