import { execFileSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import https from "node:https";
import net from "node:net";
import path from "node:path";
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { downloadFile } from "../../../src-main/engine/models/download/download-file.ts";
import { proxySettings } from "../../../src-main/engine/network/proxy-settings.ts";
import { retryAfterMs } from "../../../src-main/engine/network/retry-after.ts";
import { scratchFolder } from "../../support/folders.ts";
import { serveLocally } from "../../support/models.ts";

beforeEach(() => {
  for (const name of ["HTTP_PROXY", "HTTPS_PROXY", "NO_PROXY"])
    for (const spelling of [name, name.toLowerCase()]) vi.stubEnv(spelling, "");
});
afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

async function portOf(server: http.Server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return (server.address() as net.AddressInfo).port;
}

async function download(url: string, more = {}) {
  const target = path.join(scratchFolder(), "weights");
  await downloadFile({ urls: [url], target, ...more });
  return fs.readFileSync(target, "utf8");
}

/** A site that only the proxy can reach, under a certificate of the company's own. */
async function company(login?: string) {
  const folder = scratchFolder();
  const making =
    "req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=hub.test -addext subjectAltName=DNS:hub.test";
  execFileSync("openssl", making.split(" "), { cwd: folder, stdio: "ignore" });
  const [key, cert] = ["key", "cert"].map((name) => fs.readFileSync(path.join(folder, name)));
  const site = await portOf(https.createServer({ key, cert }, (_, reply) => reply.end("weights")));
  const proxy = http.createServer().on("connect", ({ headers }, client) => {
    if (login && headers["proxy-authorization"] !== `Basic ${btoa(login)}`)
      return client.end("HTTP/1.1 407 No\r\n\r\n");
    client.on("error", () => {}).write("HTTP/1.1 200 OK\r\n\r\n");
    client.pipe(net.connect(site, "127.0.0.1").on("error", () => {})).pipe(client);
  });
  return { proxy: `127.0.0.1:${await portOf(proxy)}`, certificate: path.join(folder, "cert") };
}

test("a download goes through the proxy, and names a login or a certificate that is missing", async () => {
  const { proxy, certificate } = await company("me:secret");
  vi.stubEnv("HTTPS_PROXY", proxy);
  await expect(download("https://hub.test/a")).rejects.toThrow(/proxy refused the way to hub.test \(407\)/);
  vi.stubEnv("HTTPS_PROXY", `http://me:secret@${proxy}`);
  await expect(download("https://hub.test/a")).rejects.toThrow(/certificate of hub.test is not trusted/);
  vi.stubEnv("SSL_CERT_FILE", certificate);
  expect(await download("https://hub.test/a")).toBe("weights");
});

test("the proxy in the settings of Windows and macOS is read", async () => {
  const registry = (enabled: string, server: string) => async () =>
    `HKEY_CURRENT_USER\r\n    ProxyEnable    REG_DWORD    ${enabled}\r\n    ProxyServer    REG_SZ    ${server}\r\n    ProxyOverride    REG_SZ    *.corp;wiki\r\n`;
  const expected = { httpsProxy: "http://gate:8080", noProxy: "*.corp,wiki" };
  expect(await proxySettings({}, "win32", registry("0x1", "gate:8080"))).toMatchObject(expected);
  expect(await proxySettings({}, "win32", registry("0x1", "http=a:1;https=gate:8080"))).toMatchObject(expected);
  expect(await proxySettings({}, "win32", registry("0x0", "gate:8080"))).toEqual({});
  const scutil = async () =>
    "<dictionary> {\n  ExceptionsList : <array> {\n    0 : *.corp\n    1 : wiki\n  }\n  HTTPEnable : 0\n  HTTPSEnable : 1\n  HTTPSPort : 8080\n  HTTPSProxy : gate\n}";
  expect(await proxySettings({}, "darwin", scutil)).toEqual(expected);
  expect(await proxySettings({ https_proxy: "own:1" }, "darwin", scutil)).toEqual({ httpsProxy: "http://own:1" });
});

test("a download outlasts a time offline, waits as long as it is asked to, and reads its partial file once", async () => {
  const times: number[] = [];
  const url = await serveLocally((request, reply) => {
    if (times.push(Date.now()) === 1) reply.writeHead(429, { "retry-after": "2" }).end();
    else if (times.length <= 4) request.destroy();
    else reply.writeHead(206).end("ghts");
  });
  const target = path.join(scratchFolder({ "weights.part": "wei" }), "weights");
  const reading = vi.spyOn(fs, "createReadStream");
  await downloadFile({ urls: [url], target });
  expect([fs.readFileSync(target, "utf8"), reading.mock.calls.length]).toEqual(["weights", 1]);
  expect(times[1] - times[0]).toBeGreaterThanOrEqual(1990);
});

test("a download that gives up says why", async () => {
  const url = await serveLocally((request) => request.destroy());
  await expect(download(url, { patienceMs: 0 })).rejects.toThrow(/could not be reached \(\w+\).*it will resume/);
});

test("Retry-After may be a date, or nonsense", () => {
  expect(retryAfterMs(new Date(Date.now() + 3_600_000).toUTCString())).toBeGreaterThan(3_000_000);
  expect(["soon", "", null, "Thu, 01 Jan 1970 00:00:00 GMT"].map(retryAfterMs)).toEqual([0, 0, 0, 0]);
});
