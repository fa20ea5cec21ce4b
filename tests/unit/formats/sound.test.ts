import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { transcriptOf } from "../../../src-main/engine/read/transcript.ts";
import { listen } from "../../../src-main/engine/sound/listen.ts";
import { openRecording } from "../../../src-main/engine/sound/recording.ts";
import { resample } from "../../../src-main/engine/sound/resample.ts";
import { isSpeech } from "../../../src-main/engine/sound/trust.ts";
import { ROOT } from "../../support/assets.ts";
import { scratchFolder } from "../../support/folders.ts";
import { wav } from "../../support/speech.ts";

/** Each holds 440 Hz from 1.5 to 2 seconds, in 2.5 seconds of silence. */
const fixture = (name: string) => path.join(ROOT, "tests/fixtures/sound", name);
const TONES = ["mp3", "m4a", "flac", "ogg", "opus", "mp4", "mov", "webm"].map((extension) => `tone.${extension}`);

async function hear(file: string, from = 0) {
  const recording = await openRecording(file);
  try {
    return { seconds: await recording.seconds(), samples: await recording.read(from, 30, 16_000) };
  } finally {
    recording.close();
  }
}

test.each(TONES)("%s gives its sound at the right time and pitch, from the middle of the file", async (name) => {
  const { seconds, samples } = await hear(fixture(name), 1);
  expect(seconds).toBeCloseTo(2.5, 0);
  const start = samples.findIndex((sample) => sample > 0.2);
  expect(Math.abs(start / 16_000 - 0.5)).toBeLessThan(0.08);
  const quarter = samples.subarray(start + 1000, start + 5000);
  expect(Math.abs(quarter.filter((sample, at) => sample > 0 && quarter[at - 1] <= 0).length - 110)).toBeLessThan(2);
});

test("an unknown coding, a video without sound, a cut file and one past the limit each get their cause", async () => {
  const folder = scratchFolder({
    "cut.m4a": fs.readFileSync(fixture("tone.m4a")).subarray(0, 900),
    "long.wav": wav(Buffer.alloc(2 * 31 * 3600), 1),
  });
  await expect(hear(fixture("lossless.m4a"))).rejects.toMatchObject({
    code: "unsupported",
    message: expect.stringContaining("(alac)"),
  });
  await expect(hear(fixture("mute.mp4"))).rejects.toThrow(/no sound/);
  await expect(hear(path.join(folder, "cut.m4a"))).rejects.toThrow(/cut short or damaged/);
  await expect(hear(path.join(folder, "long.wav"))).rejects.toThrow(/longer than 30 hours/);
});

test("a cut or corrupt recording gives sound or a problem, and nothing else", async () => {
  const file = path.join(scratchFolder(), "sound");
  const share = fc.double({ min: 0, max: 1, noNaN: true });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...TONES), share, fc.boolean(), async (name, where, isCut) => {
      const bytes = fs.readFileSync(fixture(name));
      const at = Math.floor(where * bytes.length);
      fs.writeFileSync(file, isCut ? bytes.subarray(0, at) : bytes.fill(0xa5, at, Math.min(bytes.length, at + 16)));
      expect(
        await hear(file).then(
          () => "sound",
          ({ code }) => code,
        ),
      ).toMatch(/^(sound|damaged|empty|unsupported|too-large)$/);
    }),
    { numRuns: 60 },
  );
});

test("a lower rate keeps speech, and leaves out the hiss above it", () => {
  const peak = (hertz: number) => {
    const tone = Float32Array.from({ length: 4800 }, (_, at) => Math.sin((2 * Math.PI * hertz * at) / 48_000));
    return Math.max(...resample(tone, 48_000, 16_000).subarray(100, -100));
  };
  expect(peak(1000)).toBeCloseTo(1, 1);
  expect(peak(13_000)).toBeLessThan(0.01);
});

test("a stretch that the model lets run into the next words is gone on from before those", async () => {
  // Sound up to 3 s, and again from 5.5 s.
  const samples = Int16Array.from({ length: 10 * 16_000 }, (_, at) =>
    at < 48_000 || at > 88_000 ? 9000 * Math.sin(at / 5) : 0,
  );
  const recording = await openRecording(
    path.join(scratchFolder({ "a.wav": wav(Buffer.from(samples.buffer), 16_000) }), "a.wav"),
  );
  const { lines, next } = await listen(recording, 0, async () => [
    { start: 0, end: 7, text: "Here I am. [Music] ♪ la la ♪" },
  ]);
  recording.close();
  expect(lines).toEqual([{ time: 0, text: "Here I am." }]);
  expect(next).toSatisfy((time) => time > 3 && time < 5.5);
});

// After what Whisper Base and Tiny report of recorded speech and music.
test.each([
  ["clear speech over the telephone", 0.91, -0.16, 45, true],
  ["speech in noise", 0.85, -0.45, 36, true],
  ["one word", 0.12, -0.77, 3, true],
  ['"Music", of music', 0.21, -0.87, 1, false],
  ["a stock farewell, of music", 0.88, -0.35, 5, false],
  ["a phrase again and again, of music", 0.91, -0.63, 5, false],
  ["made-up sentences, of music", 0.69, -0.91, 20, false],
])("speech is told from what the model makes up: %s", (_, noSpeech, meanLogProbability, variety, expected) => {
  expect(isSpeech({ noSpeech, meanLogProbability, variety })).toBe(expected);
});

test("sound in which no words are made out is named in a warning, and silence is not", async () => {
  const samples = Int16Array.from({ length: 100 * 16_000 }, (_, at) =>
    at < 45 * 16_000 ? 9000 * Math.sin(at / 5) : 0,
  );
  const recording = await openRecording(
    path.join(scratchFolder({ "a.wav": wav(Buffer.from(samples.buffer), 16_000) }), "a.wav"),
  );
  const lines = [];
  for (let from = 0; from !== undefined; ) {
    const said = { 0: [{ start: 0, end: 10, text: "Before." }], 40: [{ start: 0, end: 5, text: "After." }] }[from];
    const heard = await listen(recording, from, async () => said);
    lines.push(...heard.lines);
    from = heard.next;
  }
  recording.close();
  expect(transcriptOf(lines, 100)).toMatchObject({
    blocks: [{ text: "Before." }, { text: "After." }],
    warnings: [expect.stringContaining("from 0:10 to 0:40. ")],
  });
});
