// Electron's security checklist, point by point, as far as it can be seen in a running window. The fuses are
// tested on the packaged app.
import http from "node:http";
import path from "node:path";
import { expect, test } from "@playwright/test";
import { removeScratchFolders, scratchFolder } from "../../support/folders.ts";
import { launchApp } from "../../support/launch-app.ts";
import { callEngine } from "../../support/window.ts";

let app, page, server, elsewhere, folder;
let connections = 0;

test.describe.configure({ mode: "serial" });

test.beforeAll(async () => {
  server = http.createServer((_, response) => response.end("<p>elsewhere"));
  server.on("connection", () => connections++);
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  elsewhere = `http://127.0.0.1:${server.address().port}/`;
  folder = scratchFolder({ "notes.txt": "The boiler was serviced in March.", "tidy.py": "print('tidying up')" });
  ({ app, page } = await launchApp({ args: [folder] }));
});

test.afterAll(async () => {
  await app.close();
  server.close();
  removeScratchFolders();
});

test("the page is sandboxed and isolated, with web security on and nothing experimental", async () => {
  const preferences = await app.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
  );
  expect(preferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
    nodeIntegrationInSubFrames: false,
    webSecurity: true,
    allowRunningInsecureContent: false,
    experimentalFeatures: false,
    webviewTag: false,
  });
  expect(preferences.enableBlinkFeatures).toBeFalsy();
  expect(await page.evaluate(() => [typeof require, typeof process, typeof Buffer])).toEqual([
    "undefined",
    "undefined",
    "undefined",
  ]);
});

test("the page comes from a secure custom protocol that serves the interface alone", async () => {
  expect(await page.evaluate(() => [location.origin, isSecureContext])).toEqual(["app://footnote", true]);
  const statuses = await app.evaluate(({ net }) =>
    Promise.all(
      ["", "../src-main/desktop/main.js", "..%2Fsrc-main/desktop/main.js", "%2e%2e/src-main/desktop/main.js"].map(
        async (name) => (await net.fetch(`app://footnote/${name}`)).status,
      ),
    ),
  );
  expect(statuses).toEqual([200, 404, 404, 404]);
});

test("the bridge is narrow, and checks what it is given", async () => {
  expect(await page.evaluate(() => Object.keys(window.footnote).sort())).toEqual([
    "call",
    "cancel",
    "onMenu",
    "openApiReference",
    "openFile",
    "pathOf",
    "pick",
    "pickBackupTarget",
    "platform",
    "saveFile",
  ]);
  await expect(callEngine(page, "constructor", {})).rejects.toMatchObject({ code: "not-found" });
  await expect(callEngine(page, "search", { query: 7 })).rejects.toMatchObject({ code: "invalid" });
  await expect(page.evaluate(() => window.footnote.pick("toString"))).rejects.toThrow();
});

test("the content security policy stops inline script, foreign script, images, frames and requests", async () => {
  const outcome = await page.evaluate(async (url) => {
    const violated = new Set();
    document.addEventListener("securitypolicyviolation", (event) => violated.add(event.effectiveDirective));
    const added = [
      ["script", { text: "window.ran = true" }],
      ["script", { src: url }],
      ["img", { src: url }],
      ["iframe", { src: url }],
    ].map(([tag, properties]) => document.body.appendChild(Object.assign(document.createElement(tag), properties)));
    await fetch(url).catch(() => {});
    while (violated.size < 4) await new Promise((resolve) => setTimeout(resolve, 20));
    for (const element of added) element.remove();
    return { ran: window.ran, violated: [...violated].sort() };
  }, elsewhere);
  expect(outcome).toEqual({ ran: undefined, violated: ["connect-src", "frame-src", "img-src", "script-src-elem"] });
  expect(connections).toBe(0);
});

test("Chromium itself reaches no server, and the spell checker is off", async () => {
  await expect(app.evaluate(({ net }, url) => net.fetch(url), elsewhere)).rejects.toThrow(/ERR_BLOCKED_BY_CLIENT/);
  expect(await app.evaluate(({ session }) => session.defaultSession.isSpellCheckerEnabled())).toBe(false);
  expect(connections).toBe(0);
});

test("permissions are refused", async () => {
  expect(await page.evaluate(() => Notification.requestPermission())).toBe("denied");
  const states = await page.evaluate(() =>
    Promise.all(
      ["camera", "microphone", "geolocation"].map(async (name) => (await navigator.permissions.query({ name })).state),
    ),
  );
  expect(states).toEqual(["denied", "denied", "denied"]);
});

test("only a library's documents are handed to the system, and a script is shown, not run", async () => {
  await expect.poll(async () => (await callEngine(page, "status", {})).documents).toBe(2);
  await app.evaluate(({ shell }) => {
    globalThis.handed = [];
    for (const how of ["openPath", "showItemInFolder", "openExternal"])
      shell[how] = (what) => void globalThis.handed.push([how, what]);
  });
  const open = (file) => page.evaluate((file) => window.footnote.openFile(undefined, file, "open"), file);
  const [notes, script] = [path.join(folder, "notes.txt"), path.join(folder, "tidy.py")];
  const stranger = path.join(scratchFolder({ "other.txt": "Not in the library." }), "other.txt");
  for (const refused of [stranger, folder, elsewhere])
    expect(await open(refused)).toMatchObject({ error: { code: "not-found" } });
  await open(notes);
  await open(script);
  expect(await app.evaluate(() => globalThis.handed)).toEqual([
    ["openPath", notes],
    ["showItemInFolder", script],
  ]);
});

test("a page that is not Footnote's own gets no answer, even with the bridge", async () => {
  const outcome = await app.evaluate(async ({ app, BrowserWindow }) => {
    const preload = `${app.getAppPath()}/dist/src-main/desktop/preload.cjs`;
    const stranger = new BrowserWindow({ show: false, webPreferences: { preload } });
    await stranger.loadURL("data:text/html,stranger");
    const reply = await stranger.webContents.executeJavaScript(
      `footnote.call(1, "settings.get", {}, () => {}).catch((error) => error.message)`,
    );
    stranger.destroy();
    return reply;
  });
  expect(outcome).toContain("Only Footnote's own page");
});

test("the window opens no other, and goes nowhere else", async () => {
  expect(await page.evaluate((url) => window.open(url), elsewhere)).toBeNull();
  const outcome = await app.evaluate(async ({ BrowserWindow }, url) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    const prevented = new Promise((resolve) =>
      webContents.once("will-frame-navigate", (event) => resolve(event.defaultPrevented)),
    );
    void webContents.executeJavaScript(`location.href = ${JSON.stringify(url)}`);
    return { prevented: await prevented, windows: BrowserWindow.getAllWindows().length, url: webContents.getURL() };
  }, elsewhere);
  expect(outcome).toEqual({ prevented: true, windows: 1, url: expect.stringMatching(/^app:\/\/footnote\//) });
  expect(connections).toBe(0);
});
