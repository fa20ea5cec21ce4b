import { execFileSync, spawnSync } from "node:child_process";

const RATE = 22_050;
const HEADER_BYTES = 44;

/** The tests install espeak-ng on Linux alone. */
export const CAN_SPEAK = process.platform === "linux" || spawnSync("espeak-ng", ["--version"]).status === 0;

export function wav(samples: Buffer, rate = RATE) {
  const header = Buffer.from("RIFF    WAVEfmt                     data    ");
  for (const [at, value] of [
    [4, samples.length + 36],
    [16, 16],
    [20, 0x10001],
    [24, rate],
    [28, 2 * rate],
    [32, 0x100002],
    [40, samples.length],
  ] as const)
    header.writeUInt32LE(value, at);
  return Buffer.concat([header, samples]);
}

/** Texts are spoken, and numbers are seconds of silence. `times` has when each part begins. */
export function speak(parts: (string | number)[], voice = "en") {
  const pieces = parts.map((part) =>
    typeof part === "number"
      ? Buffer.alloc(2 * Math.round(part * RATE))
      : execFileSync("espeak-ng", ["-v", voice, "-s", "150", "--stdout", part], { maxBuffer: 1e9 }).subarray(
          HEADER_BYTES,
        ),
  );
  const times = pieces.map((_, at) => pieces.slice(0, at).reduce((bytes, piece) => bytes + piece.length, 0) / 2 / RATE);
  return { bytes: wav(Buffer.concat(pieces)), times };
}

/** Plucked notes over a drone. */
export function tune(seconds: number) {
  const samples = Int16Array.from({ length: seconds * RATE }, (_, at) => {
    const time = at / RATE;
    const angle = 2 * Math.PI * time * 220 * 2 ** (((Math.floor(time * 2.5) * 5) % 12) / 12);
    return (
      9000 * Math.exp(-3 * (time % 0.4)) * (Math.sin(angle) + Math.sin(2 * angle) / 2) +
      3000 * Math.sin(2 * Math.PI * 110 * time)
    );
  });
  return wav(Buffer.from(samples.buffer));
}
