import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { openEngine } from "../../../src-main/engine/engine.ts";
import { attach } from "../../../src-main/session/attach.ts";
import { ROOT, TEST_MODELS, TEST_SPEECH_MODEL } from "../../support/assets.ts";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import { scratchFolder } from "../../support/folders.ts";
import { filesHolding } from "../../support/on-disk.ts";
import { CAN_SPEAK, speak, tune, wav } from "../../support/speech.ts";
import { startServeCommand, stop } from "../hosts/support.ts";

const PATIENT = { timeout: 90_000, interval: 20 };
const SONG = fs.readFileSync(path.join(ROOT, "tests/fixtures/sound/song.mp3"));
const silence = (seconds: number, rate = 8000) => wav(Buffer.alloc(2 * seconds * rate), rate);

async function engineForTest(options = {}) {
  const engine = await openTestEngine(options);
  onTestFinished(engine.close);
  return engine;
}
async function filesOf(engine) {
  return Object.fromEntries(
    (await engine.call("files.list", {})).files.map((file) => [path.basename(file.path), file]),
  );
}

test.runIf(CAN_SPEAK)(
  "a transcription lets other files by, goes on after a kill, and gives each sentence its time",
  async () => {
    const { bytes, times } = speak([
      3,
      "Good morning everyone. Please bring your own coffee.",
      40,
      "Thank you all for coming today.",
      "The garden behind the museum is closed in winter.",
    ]);
    const [home, folder] = [scratchFolder(), scratchFolder({ "talk.wav": bytes, "note.txt": "Bees swarm in May." })];
    const { child } = await startServeCommand(home);
    const first = await attach(home, () => {});
    await first.call("sources.add", { path: folder });
    await expect.poll(async () => (await filesOf(first))["talk.wav"]?.recording?.heard, PATIENT).toBeGreaterThan(10);
    expect(await first.call("status", {})).toMatchObject({
      documents: 1,
      waiting: 1,
      idle: false,
      secondsLeft: expect.any(Number),
    });
    await stop(child, "SIGKILL");
    await first.close();

    const engine = await engineForTest({ home });
    expect((await filesOf(engine))["talk.wav"]).toMatchObject({
      state: "waiting",
      recording: { heard: expect.toSatisfy((heard) => heard > 10) },
    });
    // It leaves its folder halfway, and goes on where it was.
    const [file, away] = [path.join(folder, "talk.wav"), path.join(scratchFolder(), "talk.wav")];
    fs.renameSync(file, away);
    await engine.call("sync", {});
    fs.renameSync(away, file);
    const synced = engine.call("sync", {});
    await expect.poll(async () => (await filesOf(engine))["talk.wav"]?.recording, PATIENT).toBeDefined();
    expect((await filesOf(engine))["talk.wav"].recording.heard).toBeGreaterThan(10);
    expect(await synced).toMatchObject({ documents: 2, problems: [] });
    const { blocks } = await engine.call("documents.blocks", { path: file });
    expect(blocks.map(({ text }) => text).join(" ")).toMatch(
      /^Good morning[^.!]*[.!] Please bring[^.]*\. Thank you[^.]*\. The garden[^.]*winter\.$/,
    );
    const [citation] = (await engine.call("ask", { question: "When is the garden closed?" })).sentences[0].citations;
    expect(Math.abs(citation.time - times[4])).toBeLessThan(1);

    fs.renameSync(file, away);
    expect(await engine.call("sync", {})).toMatchObject({ documents: 1 });
    fs.renameSync(away, path.join(folder, "moved.wav"));
    await engine.call("sync", {});
    const moved = (await filesOf(engine))["moved.wav"];
    // It has the transcript that there was, and none has been made for it.
    expect([moved.state, moved.format, moved.recording]).toEqual(["ready", "recording", undefined]);
    const { rate, base64 } = await engine.call("documents.sound", {
      path: path.join(folder, "moved.wav"),
      from: citation.time,
      seconds: 1,
    });
    expect(Buffer.from(base64, "base64")).toHaveLength(2 * rate);

    fs.rmSync(path.join(folder, "moved.wav"));
    await engine.call("sync", {});
    await engine.close();
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 35 * 60_000 });
    onTestFinished(() => void vi.useRealTimers());
    await (await engineForTest({ home })).close();
    expect(filesHolding(home, "museum")).toEqual([]);
  },
);

test.runIf(CAN_SPEAK)("the language is detected, and silence and music yield no text", async () => {
  const engine = await engineForTest();
  const french = speak(["Bonjour à tous. Merci beaucoup, et à demain matin."], "fr").bytes;
  const folder = await addFiles(engine, { "french.wav": french, "silence.wav": silence(90), "tune.wav": tune(12) });
  expect(await filesOf(engine)).toMatchObject({
    "silence.wav": { state: "no-text" },
    "tune.wav": { state: "no-text" },
  });
  expect(
    (await engine.call("documents.blocks", { path: path.join(folder, "french.wav") })).blocks
      .map(({ text }) => text)
      .join(" "),
  ).toMatch(/bonjour|merci/i);
});

test("songs and hours of sound wait to be asked for, and subtitles stand in for their recording", async () => {
  const engine = await engineForTest();
  const subtitles = "1\n00:00:01,000 --> 00:00:02,000\nThe tide is out.\n";
  const folder = await addFiles(engine, {
    "song.mp3": SONG,
    "day.wav": silence(3 * 3600, 10),
    "film.wav": silence(5),
    "film.en.srt": subtitles,
  });
  expect(await filesOf(engine)).toMatchObject({
    "song.mp3": { state: "problem" },
    "day.wav": { problem: { message: expect.stringContaining("footnote transcribe") } },
    "film.wav": { state: "no-text", recording: { heard: 0, subtitles: path.join(folder, "film.en.srt") } },
  });
  expect(await engine.call("files.untranscribed", {})).toMatchObject({ recordings: 1, seconds: 3 * 3600, songs: 1 });
  expect((await engine.call("documents.open", { path: path.join(folder, "film.en.srt") })).recording).toEqual({
    path: path.join(folder, "film.wav"),
    seconds: 5,
    times: [1],
  });

  for (const name of ["day.wav", "film.en.srt"]) fs.rmSync(path.join(folder, name));
  expect(await engine.call("files.transcribe", { paths: [path.join(folder, "song.mp3")] })).toEqual({ recordings: 1 });
  expect((await engine.call("sync", {})).problems).toEqual([]);
  expect(await filesOf(engine)).toMatchObject({
    "song.mp3": { state: "no-text" },
    "film.wav": { recording: { heard: 5 } },
  });
});

test("without a speech model a recording is listed with its remedy, and it is taken up once there is one", async () => {
  const folders = { home: scratchFolder(), models: scratchFolder() };
  const engine = await openEngine({ folders, watch: false });
  onTestFinished(engine.close);
  await addFiles(engine, { "memo.wav": silence(60) });
  expect((await engine.call("sync", {})).problems).toMatchObject([
    { code: "unsupported", message: expect.stringContaining("speech model") },
  ]);
  expect(await engine.call("files.untranscribed", {})).toEqual({
    recordings: 1,
    seconds: 60,
    secondsOfWork: 21,
    songs: 0,
    model: "whisper-base",
  });
  await expect(engine.call("files.transcribe", {})).rejects.toThrow(/models download whisper-base/);

  fs.symlinkSync(path.join(TEST_MODELS, TEST_SPEECH_MODEL), path.join(folders.models, TEST_SPEECH_MODEL), "junction");
  await engine.call("models.download", { id: TEST_SPEECH_MODEL });
  await expect.poll(() => filesOf(engine), PATIENT).toMatchObject({ "memo.wav": { state: "no-text" } });
});
