// The app as it is shipped: packaged, outside the checkout, with nothing downloaded, and watched for network use.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { FuseV1Options, getCurrentFuseWire } from "@electron/fuses";
import { expect, test } from "@playwright/test";
import { installedElectron, rootFlags } from "../../scripts/electron.ts";
import { ROOT, TEST_GGUF, TEST_MODELS } from "../support/assets.ts";
import { removeScratchFolders, scratchFolder } from "../support/folders.ts";
import { makeDocx } from "../support/office.ts";
import { makePdf, makeScan } from "../support/pdf.ts";
import { speak } from "../support/speech.ts";
import { callEngine, dropFiles, windowOf } from "../support/window.ts";
import { addressesTried, scriptsStarted, traced } from "./network-trace.ts";

test.skip(process.platform !== "linux" || process.arch !== "x64", "It reads the Linux app's layout, and needs strace.");
test.describe.configure({ mode: "serial" });

let unpacked, server, elsewhere;

/** A user's environment: no Node on the path, and nothing of the checkout. */
function userEnvironment() {
  const { DISPLAY, XAUTHORITY } = process.env;
  return { DISPLAY, XAUTHORITY, HOME: scratchFolder(), PATH: scratchFolder(), FOOTNOTE_CORES: "1" };
}

test.beforeAll(async () => {
  test.setTimeout(300_000);
  const output = scratchFolder();
  const electron = installedElectron() ? [] : ["--test-electron"];
  execFileSync(process.execPath, ["scripts/package.ts", "dir", "--output", output, ...electron], {
    cwd: ROOT,
    stdio: "pipe",
  });
  unpacked = path.join(output, "Foot note");
  fs.renameSync(path.join(output, "linux-unpacked"), unpacked);

  server = http.createServer((_, response) => response.end());
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  elsewhere = `http://127.0.0.1:${server.address().port}`;
});

test.afterAll(() => {
  server?.close();
  removeScratchFolders();
});

test("it is under 1,205 MB, and holds no native library of another platform", () => {
  const files = fs
    .readdirSync(unpacked, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => path.relative(unpacked, path.join(entry.parentPath, entry.name)));
  expect(files.reduce((sum, file) => sum + fs.statSync(path.join(unpacked, file)).size, 0)).toBeLessThan(1205e6);
  const native = files.filter((file) => /\.(node|dll|dylib|exe|so(\.[\d.]+)?)$/.test(file));
  expect(native.filter((file) => /darwin|win32|arm|musl|cuda|\.(dll|dylib|exe)$/.test(file))).toEqual([]);
});

test("its fuses are set", async () => {
  const wire = await getCurrentFuseWire(path.join(unpacked, "footnote-desktop"));
  const isOn = (fuse) => String.fromCharCode(wire[FuseV1Options[fuse]]) === "1";
  const fuses = [
    "RunAsNode",
    "EnableNodeOptionsEnvironmentVariable",
    "EnableNodeCliInspectArguments",
    "GrantFileProtocolExtraPrivileges",
  ];
  expect(fuses.filter(isOn)).toEqual(["RunAsNode"]);
});

test("the watch on the network sees a grandchild's connection", async () => {
  const traceFile = path.join(scratchFolder(), "trace");
  const [strace, ...args] = traced(traceFile, [
    "sh",
    "-c",
    '"$0" -e "fetch(process.argv[1])" "$1"; true',
    process.execPath,
    elsewhere,
  ]);
  await once(spawn(strace, args), "exit");
  expect(addressesTried(traceFile)).toEqual([`127.0.0.1 ${server.address().port}`]);
});

test("from dropped files to a clicked citation, no process tries any connection, and the logs hold no text", async () => {
  const folder = scratchFolder({
    "lighthouse.pdf": makePdf(["A guide to the headland.", "The lighthouse on the headland was built in 1874."]),
    "harbour.docx": makeDocx([{ heading: "Harbour" }, "The harbour has berths for ninety yachts."]),
    "ferry.png": (await makeScan("The ferry leaves every morning at seven.")).png,
    "links.md": `The tide tables are at [the tide office](${elsewhere}/link) ![chart](${elsewhere}/chart.png).`,
    "page.html": `<link rel="stylesheet" href="${elsewhere}/a.css"><p>The tide turns twice a day.<img src="${elsewhere}/b.png">`,
    "memo.wav": speak(["Please bring your own coffee."]).bytes,
    "plain.txt": `The tide chart is ![chart](${elsewhere}/c.png) and <img src="${elsewhere}/d.png"> here.`,
  });
  const env = { ...userEnvironment(), FOOTNOTE_MODELS: TEST_MODELS, FOOTNOTE_OCR: process.env.FOOTNOTE_OCR ?? "" };
  const traceFile = path.join(scratchFolder(), "trace");
  const command = [path.join(unpacked, "footnote-desktop"), ...rootFlags(), "--remote-debugging-port=0"];
  const [strace, ...args] = traced(traceFile, [
    "env",
    "-i",
    ...Object.entries(env).map((pair) => pair.join("=")),
    ...command,
  ]);
  const app = spawn(strace, args, { cwd: env.HOME, stdio: ["ignore", "ignore", "pipe"], detached: true });
  const exited = once(app, "exit");
  try {
    const page = await windowOf(app, exited);
    const question = page.getByRole("textbox", { name: "Your question" });
    const ask = async (text) => {
      await question.fill(text);
      await question.press("Enter");
      const turn = page.getByRole("article").filter({ hasText: text });
      await expect(turn).toHaveAttribute("aria-busy", "false", { timeout: 120_000 });
      return turn;
    };

    await question.waitFor();
    await dropFiles(page, [folder]);
    const allReady = Object.fromEntries(fs.readdirSync(folder).map((name) => [name, "ready"]));
    await expect(async () => {
      const { files } = await callEngine(page, "files.list", {});
      expect(Object.fromEntries(files.map((file) => [path.basename(file.path), file.state]))).toEqual(allReady);
      expect(await callEngine(page, "status", {})).toMatchObject({ documents: 7, problems: 0, idle: true });
    }).toPass({ timeout: 120_000 });
    await expect(await ask("When does the ferry leave?")).toContainText("every morning at seven");
    await expect(await ask("How many berths has the harbour?")).toContainText("ninety yachts");
    await expect(await ask("What should I bring?")).toContainText("coffee");
    await expect(await ask("Where is the tide chart?")).toContainText(`${elsewhere}/c.png`);

    await callEngine(page, "models.import", { path: TEST_GGUF });
    const turn = await ask("When was the lighthouse built?");
    expect((await callEngine(page, "models.runtime", {})).state).toBe("ready");
    await turn
      .getByRole("button", { name: /^Source \d+: lighthouse.*p\. 2/ })
      .first()
      .click();
    await expect(page.locator('figure[data-page="2"] img')).toBeVisible();
    const reversed = { answer: "The tide rises after noon.", sources: ["The tide falls after noon."] };
    expect((await callEngine(page, "check", reversed)).sentences[0].contradicts).toHaveLength(1);
    await page.evaluate(() => void setTimeout(window.close));
    await exited;
  } finally {
    if (app.exitCode === null) process.kill(-app.pid, "SIGKILL");
  }

  expect(scriptsStarted(traceFile).join()).toMatch(/(?=.*library\/)(?=.*models\/encode\/)(?=.*models\/chat\/)/);
  expect(addressesTried(traceFile)).toEqual([]);
  const logs = path.join(env.HOME, ".local/share/footnote/logs");
  const logged = fs.readdirSync(logs).map((name) => fs.readFileSync(path.join(logs, name), "utf8"));
  expect(logged.join()).not.toMatch(/lighthouse|harbour|ferry|tide/i);
});

test("adding a web page makes one connection, to its own server, and asking about it makes none", async () => {
  const page = `<link rel="stylesheet" href="${elsewhere}/a.css"><p>The tide turns twice a day.<img src="${elsewhere}/b.png">`;
  const site = http.createServer((_, response) => response.writeHead(200, { "content-type": "text/html" }).end(page));
  await once(site.listen(0, "127.0.0.1").unref(), "listening");
  const env = { ...userEnvironment(), PATH: "/usr/bin:/bin" };
  async function addressesOf(...command) {
    const traceFile = path.join(scratchFolder(), "trace");
    const [strace, ...args] = traced(traceFile, [path.join(unpacked, "footnote"), ...command]);
    expect((await once(spawn(strace, args, { env, stdio: "ignore" }), "exit"))[0]).toBe(0);
    return addressesTried(traceFile);
  }
  expect(await addressesOf("add", `http://127.0.0.1:${site.address().port}/`)).toEqual([
    `127.0.0.1 ${site.address().port}`,
  ]);
  expect(await addressesOf("ask", "How often does the tide turn?")).toEqual([]);
});

test("it provides the footnote command, which needs no display and no Node", () => {
  const env = { ...userEnvironment(), DISPLAY: undefined };
  const link = path.join(env.HOME, "footnote");
  fs.symlinkSync(path.join(unpacked, "footnote"), link);
  const samples = path.join(unpacked, "resources/app/samples");
  const asked = execFileSync(link, ["ask", "--in", samples, "What is the diameter of Neptune?"], {
    env: { ...env, PATH: "/usr/bin:/bin" },
    stdio: "pipe",
  });
  expect(asked.toString()).toMatch(/49,528[\s\S]*Planets\.xlsx/);

  const viaApp = execFileSync(path.join(unpacked, "footnote-desktop"), [...rootFlags(), "--cli", "status", "--json"], {
    env,
  });
  expect(JSON.parse(viaApp)).toMatchObject({ documents: 4 });
});
