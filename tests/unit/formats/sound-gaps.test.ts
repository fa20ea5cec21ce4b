import path from "node:path";
import * as media from "mediabunny";
import { expect, test } from "vitest";
import { listen } from "../../../src-main/engine/sound/listen.ts";
import { openRecording } from "../../../src-main/engine/sound/recording.ts";
import { ROOT } from "../../support/assets.ts";
import { scratchFolder } from "../../support/folders.ts";
import { wav } from "../../support/speech.ts";

const open = (bytes: Uint8Array) => openRecording(path.join(scratchFolder({ sound: Buffer.from(bytes) }), "sound"));

/** A fixture's sound, which has a tone 1.5 seconds in, once from each of these times. */
async function repeated(extension: string, starts: number[], changes = {}) {
  const source = new media.FilePathSource(path.join(ROOT, `tests/fixtures/sound/tone.${extension}`));
  const input = new media.Input({ source, formats: media.ALL_FORMATS });
  const track = (await input.getPrimaryAudioTrack()) as media.InputAudioTrack;
  const format = extension === "webm" ? new media.WebMOutputFormat() : new media.Mp4OutputFormat();
  const output = new media.Output({ format, target: new media.BufferTarget() });
  const sound = new media.EncodedAudioPacketSource((await track.getCodec()) as media.AudioCodec);
  const decoderConfig = { ...(await track.getDecoderConfig()), ...changes };
  output.addAudioTrack(sound);
  await output.start();
  for (const start of starts)
    for await (const packet of new media.EncodedPacketSink(track).packets())
      if (packet.timestamp >= 0)
        await sound.add(packet.clone({ timestamp: start + packet.timestamp }), { decoderConfig });
  await output.finalize();
  input.dispose();
  return new Uint8Array(output.target.buffer as ArrayBuffer);
}

test.each([
  ["webm", [0, 35, 110]],
  ["m4a", [0, 35, 110]],
  ["m4a", [40, 80]],
])("%s with sound from %j is heard to its end, each part at its time", async (extension, starts) => {
  const recording = await open(await repeated(extension, starts));
  const times: number[] = [];
  for (let from: number | undefined = 0; from !== undefined; ) {
    const heard = await listen(recording, from, async () => [{ start: 0, end: 2.5, text: "Beep." }]);
    times.push(...heard.lines.map(({ time }) => time));
    from = heard.next;
  }
  recording.close();
  expect(times).toEqual(starts.map((start) => expect.closeTo(start + 1.5, 0)));
});

test.each(["webm", "m4a"])("in %s, the sound on both sides of a short gap keeps its time", async (extension) => {
  const recording = await open(await repeated(extension, [0, 10]));
  const samples = await recording.read(0, 30, 8000);
  recording.close();
  const isLoud = (sample: number) => sample > 0.2;
  expect(samples.findIndex(isLoud) / 8000).toBeCloseTo(1.5, 0);
  expect(samples.findLastIndex(isLoud) / 8000).toBeCloseTo(12, 0);
});

test("a WAV of 8 bits is read", async () => {
  const bytes = wav(Buffer.alloc(8000, 192), 8000);
  bytes.writeUInt32LE(8000, 28);
  bytes.writeUInt32LE(0x80001, 32);
  const recording = await open(bytes);
  const samples = await recording.read(0, 30, 8000);
  recording.close();
  expect([samples.length, samples[4000]]).toEqual([8000, 0.5]);
});

test.each([
  [17, "ADPCM in WAV"],
  [85, "MP3 in WAV"],
])("a WAV with the tag %d is refused as %s", async (tag, name) => {
  const bytes = wav(Buffer.alloc(800)).fill(tag, 20, 21);
  await expect(open(bytes)).rejects.toMatchObject({ code: "unsupported", message: expect.stringContaining(name) });
});

test("surround AAC is refused by its name", async () => {
  const bytes = await repeated("m4a", [0], { numberOfChannels: 6, description: Uint8Array.of(0x11, 0xb0) });
  await expect(open(bytes)).rejects.toThrow(/AAC with 6 channels/);
});
