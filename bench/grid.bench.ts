import { buildAll } from "../scripts/build.ts";
import { hasDisplay } from "../scripts/electron.ts";
import { ensureTestElectron } from "../scripts/test-setup/test-electron.ts";
import { STARTING_COLUMNS } from "../src-shared/starting-columns.ts";
import { addFiles, openTestEngine } from "../tests/support/engine.ts";
import { removeScratchFolders } from "../tests/support/folders.ts";
import { launchApp } from "../tests/support/launch-app.ts";
import { type Benchmark, type Figure, milliseconds } from "./figure.ts";

const FILES = 2000;
const FRAMES = 300;
const columns = STARTING_COLUMNS.Invoices ?? [];

function invoice(at: number): string {
  const day = `${1 + (at % 28)} March 2025`;
  return `Invoice\n\nSupplier: Shop ${at % 40}\nInvoice number: N-${at}\nInvoice date: ${day}\n\nCrates £${at}.00\nTotal: £${at + 5}.00`;
}

/** From making the grid until it is full, in a library of just those files. */
async function fill(files: number): Promise<{ time: number; home: string }> {
  const engine = await openTestEngine();
  try {
    await addFiles(engine, Object.fromEntries(Array.from({ length: files }, (_, at) => [`${at}.txt`, invoice(at)])));
    await engine.call("rerank", { query: "warm", texts: ["up"] });
    const time = await milliseconds(async () => {
      const { id } = await engine.call("grids.create", { name: "Invoices", columns });
      while ((await engine.call("grids.get", { id })).due > 0) await new Promise((resolve) => setTimeout(resolve, 500));
    });
    return { time, home: engine.home };
  } finally {
    await engine.close();
  }
}

/** Runs in the page: the mean time of a frame, while the grid moves so far in each. */
const FRAME_TIME = `async (pixels) => {
  const scroller = document.querySelector(".grid-scroller");
  const start = performance.now();
  for (let frame = 0; frame < ${FRAMES}; frame++) {
    scroller.scrollTop += pixels;
    await new Promise(requestAnimationFrame);
  }
  return (performance.now() - start) / ${FRAMES};
}`;

async function scrolling(home: string): Promise<Figure> {
  await Promise.all([buildAll(), ensureTestElectron()]);
  const { page, close } = await launchApp({ home });
  try {
    await page.getByRole("button", { name: "Grids", exact: true }).click();
    await page.getByRole("button", { name: /^Invoices/ }).click();
    await page.getByRole("grid").waitFor();
    const resting: number = await page.evaluate(`(${FRAME_TIME})(0)`);
    const moving: number = await page.evaluate(`(${FRAME_TIME})(80)`);
    const detail = `${moving.toFixed(1)} ms against ${resting.toFixed(1)} ms`;
    return {
      what: "a frame while 2,000 rows scroll, beside one at rest",
      value: moving / resting,
      target: { atMost: 1.5 },
      detail,
    };
  } finally {
    await close();
  }
}

export const run: Benchmark = async () => {
  try {
    const [small, large] = [await fill(FILES / 10), await fill(FILES)];
    const detail = `${(large.time / 1000).toFixed(1)} s against ${(small.time / 1000).toFixed(1)} s`;
    const filling = { what: "ten times the files", value: large.time / small.time, target: { atMost: 12 }, detail };
    if (hasDisplay()) return [filling, await scrolling(large.home)];
    console.log("Scrolling needs a screen. Run this under xvfb-run to measure it too.");
    return [filling];
  } finally {
    removeScratchFolders();
  }
};
