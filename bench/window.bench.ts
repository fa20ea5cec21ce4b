import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import readline from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath, pathToFileURL } from "node:url";
import { buildAll, ROOT } from "../scripts/build.ts";
import { hasDisplay, rootFlags } from "../scripts/electron.ts";
import { ensureTestElectron } from "../scripts/test-setup/test-electron.ts";
import { appEnvironment, ELECTRON } from "../tests/support/electron.ts";
import { removeScratchFolders, scratchFolder } from "../tests/support/folders.ts";
import { makePdf } from "../tests/support/pdf.ts";
import { type Benchmark, type Figure, median } from "./figure.ts";

const STARTS = 7;
const MAIN = pathToFileURL(path.join(ROOT, "dist/src-main/desktop/main.js")).href;

/** Runs in front of both apps. It reports once a question box is on the screen, and the longest stall when asked. */
const PROBE = `
import { app } from "electron";
const usable = \`new Promise(function look(done) {
  requestAnimationFrame(() => (document.querySelector("textarea") ? setTimeout(done) : look(done)));
})\`;
const indexed = \`(async () => {
  const call = async (name, input) => (await footnote.call(-Math.random(), name, input, () => {})).value;
  await call("sources.add", { path: \${JSON.stringify(process.env.FOLDER_TO_INDEX)} });
  return call("sync", {});
})()\`;
app.on("browser-window-created", (_, { webContents }) => webContents.once("dom-ready", async () => {
  await webContents.executeJavaScript(usable);
  if (!process.env.FOLDER_TO_INDEX) return console.log("{}"), app.quit();
  await webContents.executeJavaScript('footnote.call(-1, "status", {}, () => {})');
  let [last, stall] = [performance.now(), 0];
  setInterval(() => ([last, stall] = [performance.now(), Math.max(stall, performance.now() - last)]), 2);
  console.log(JSON.stringify({ ...(await webContents.executeJavaScript(indexed)), stall }));
  app.quit();
}));
`;

const EMPTY_APP = `
app.setPath("userData", process.env.FOOTNOTE_HOME);
void app.whenReady().then(async () => {
  const { BrowserWindow } = await import("electron");
  void new BrowserWindow({ width: 1280, height: 820 }).loadURL("data:text/html,<textarea></textarea>");
});
`;

function probedApp(main: string): string {
  return scratchFolder({
    "package.json": JSON.stringify({ name: "probed", version: "1.0.0", type: "module", main: "main.js" }),
    "main.js": PROBE + main,
  });
}

async function launch(app: string, env: NodeJS.ProcessEnv): Promise<{ ms: number; report: Record<string, number> }> {
  const start = performance.now();
  const electron = spawn(ELECTRON, [...rootFlags(), app], { env, stdio: ["ignore", "pipe", "ignore"] });
  const [line] = await once(readline.createInterface(electron.stdout), "line");
  const ms = performance.now() - start;
  await once(electron, "exit");
  return { ms, report: JSON.parse(line) };
}

/** Many small files, a long PDF and a long table: each strains the main process in its own way. */
function mixedFolder(): string {
  const sentence = (n: number): string =>
    `Consignment ${n} of crate ${n % 97} reached depot ${n % 13} on day ${n % 365}.`;
  const many = (count: number, make: (n: number) => string): string[] =>
    Array.from({ length: count }, (_, n) => make(n));
  return scratchFolder({
    ...Object.fromEntries(many(2000, sentence).map((text, n) => [`notes/${n % 20}/${n}.txt`, text])),
    "report.pdf": makePdf(many(500, (page) => many(20, (line) => sentence(page * 20 + line)).join(" "))),
    "ledger.csv": ["crate,depot,weight", ...many(20_000, (n) => `${n},${n % 13},${n % 977}`)].join("\n"),
  });
}

async function measure(): Promise<Figure[]> {
  const [footnote, empty] = [probedApp(`await import(${JSON.stringify(MAIN)});`), probedApp(EMPTY_APP)];
  const environment = (): NodeJS.ProcessEnv => ({ ...appEnvironment(scratchFolder()), FOOTNOTE_CORES: undefined });
  const [ours, theirs] = [environment(), environment()];
  const starts: { footnote: number; empty: number }[] = [];
  for (let round = 0; round <= STARTS; round++) {
    starts.push({ footnote: (await launch(footnote, ours)).ms, empty: (await launch(empty, theirs)).ms });
    await sleep(200);
  }
  // The first round makes the profiles and fills the disk cache.
  const [usable = 0, bare = 0] = (["footnote", "empty"] as const).map((app) =>
    median(starts.slice(1).map((round) => round[app])),
  );
  const { report } = await launch(footnote, { ...environment(), FOLDER_TO_INDEX: mixedFolder() });
  return [
    {
      what: "start until the question box shows, against an empty Electron app",
      value: usable / bare,
      target: { atMost: 1.5 },
      detail: `${usable.toFixed(0)} ms against ${bare.toFixed(0)} ms`,
    },
    {
      what: "longest stall of the main process while indexing, in ms",
      value: report.stall ?? Number.NaN,
      target: { atMost: 100 },
      detail: `${report.documents} files, ${report.passages} passages`,
    },
  ];
}

export const run: Benchmark = async () => {
  await buildAll();
  await ensureTestElectron();
  if (!hasDisplay()) {
    // It prints its own figures.
    const again = [process.execPath, fileURLToPath(new URL("main.ts", import.meta.url)), "window"];
    spawnSync("xvfb-run", ["-a", "-s", "-screen 0 1920x1200x24", ...again], { stdio: "inherit" });
    return [];
  }
  return measure().finally(removeScratchFolders);
};
