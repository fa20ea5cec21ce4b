import { createCanvas, loadImage } from "@napi-rs/canvas";
import { seededRandom } from "../src-main/engine/support/seeded.ts";
import { scratchFolder } from "../tests/support/folders.ts";
import { type Benchmark, milliseconds } from "./figure.ts";
import { until, withEngine } from "./library/scratch-engine.ts";

const PHOTOS = 60;
const [WIDTH, HEIGHT] = [4000, 3000];
const random = seededRandom("photos");

/** A sky over a field of small shapes, which stand in rows here and there as leaves and gravel do. */
function photo(): Buffer {
  const canvas = createCanvas(WIDTH, HEIGHT);
  const pen = canvas.getContext("2d");
  const sky = pen.createLinearGradient(0, 0, 0, HEIGHT);
  for (const stop of [0, 0.5, 1]) sky.addColorStop(stop, `hsl(${random() * 360} 40% ${80 - stop * 40}%)`);
  pen.fillStyle = sky;
  pen.fillRect(0, 0, WIDTH, HEIGHT);
  for (let shape = 0; shape < 12_000; shape++) {
    pen.fillStyle = `hsl(${60 + random() * 80} 45% ${10 + random() * 60}%)`;
    pen.beginPath();
    pen.ellipse(
      random() * WIDTH,
      HEIGHT * (1 - 0.6 * random() ** 2),
      4 + random() * 25,
      4 + random() * 25,
      random() * 3,
      0,
      7,
    );
    pen.fill();
  }
  return canvas.toBuffer("image/jpeg", 85);
}

export const run: Benchmark = async () => {
  const photos = Array.from({ length: PHOTOS }, photo);
  const decoding = await milliseconds(async () => {
    for (const bytes of photos)
      createCanvas(200, 150)
        .getContext("2d")
        .drawImage(await loadImage(bytes), 0, 0, 200, 150);
  });
  const folder = scratchFolder(Object.fromEntries(photos.map((bytes, at) => [`IMG_${at}.jpg`, bytes])));
  return withEngine(async (engine) => {
    const estimates: { at: number; seconds: number }[] = [];
    const start = performance.now();
    await engine.call("sources.add", { path: folder });
    await until(async () => {
      const { idle, secondsLeft } = await engine.call("status", {});
      if (secondsLeft !== undefined) estimates.push({ at: performance.now(), seconds: secondsLeft });
      return idle;
    }, 250);
    const end = performance.now();
    // In the last seconds, rounding alone would be a factor of two.
    const errors = estimates
      .filter(({ at }) => end - at > 3000)
      .map(({ at, seconds }) => (seconds * 1000) / (end - at));
    return [
      {
        what: "finding that photos hold no text, against decoding them",
        value: (end - start) / decoding,
        target: { atMost: 5 },
        detail: `${((end - start) / PHOTOS).toFixed(0)} ms a photo against ${(decoding / PHOTOS).toFixed(0)} ms`,
      },
      {
        what: "the factor by which the time left is out, at worst",
        value: Math.max(...errors.map((error) => Math.max(error, 1 / error))),
        target: { atMost: 2 },
        detail: `${errors.length} estimates`,
      },
    ];
  });
};
