import { execFile } from "node:child_process";
import { promisify } from "node:util";

export interface ProxySettings {
  httpProxy?: string;
  httpsProxy?: string;
  /** Hosts that are reached directly, with commas between. */
  noProxy?: string;
}

type Run = (program: string, args: string[]) => Promise<string>;

const WINDOWS_KEY = "HKCU\\Software\\Microsoft\\Windows\\CurrentVersion\\Internet Settings";

const runProgram: Run = async (program, args) =>
  (await promisify(execFile)(program, args, { timeout: 5000, windowsHide: true })).stdout;

const asUrl = (proxy: string | undefined): string | undefined =>
  proxy ? (proxy.includes("://") ? proxy : `http://${proxy}`) : undefined;

async function ofWindows(run: Run): Promise<ProxySettings> {
  const listing = await run("reg", ["query", WINDOWS_KEY]);
  const value = (name: string): string =>
    new RegExp(`^\\s*${name}\\s+REG_\\w+ +(.*)`, "m").exec(listing)?.[1]?.trim() ?? "";
  if (Number(value("ProxyEnable")) !== 1) return {};
  const servers = value("ProxyServer");
  const serverFor = (scheme: string): string | undefined =>
    asUrl(servers.includes("=") ? new RegExp(`(?:^|;)${scheme}=([^;]+)`).exec(servers)?.[1] : servers);
  return {
    httpProxy: serverFor("http"),
    httpsProxy: serverFor("https"),
    noProxy: value("ProxyOverride").replaceAll(";", ","),
  };
}

async function ofMac(run: Run): Promise<ProxySettings> {
  const listing = await run("/usr/sbin/scutil", ["--proxy"]);
  const value = (name: string): string | undefined => new RegExp(`^\\s*${name} : (.*)`, "m").exec(listing)?.[1];
  const serverFor = (scheme: string): string | undefined =>
    value(`${scheme}Enable`) === "1" ? asUrl(`${value(`${scheme}Proxy`)}:${value(`${scheme}Port`)}`) : undefined;
  const exceptions = [...listing.matchAll(/^\s*\d+ : (.+)/gm)].map(([, host]) => host);
  return { httpProxy: serverFor("HTTP"), httpsProxy: serverFor("HTTPS"), noProxy: exceptions.join(",") };
}

/** The environment's proxy, or else the one in the system's settings. A script that chooses one (PAC) is not run. */
export async function proxySettings(
  env: NodeJS.ProcessEnv = process.env,
  platform: NodeJS.Platform = process.platform,
  run: Run = runProgram,
): Promise<ProxySettings> {
  const variable = (name: string): string | undefined => env[name.toLowerCase()] || env[name];
  const [httpProxy, httpsProxy] = ["HTTP_PROXY", "HTTPS_PROXY"].map((name) => asUrl(variable(name)));
  if (httpProxy || httpsProxy) return { httpProxy, httpsProxy, noProxy: variable("NO_PROXY") };
  // Settings that can't be read leave the direct way to be tried.
  return platform === "win32" || platform === "darwin"
    ? (platform === "win32" ? ofWindows : ofMac)(run).catch(() => ({}))
    : {};
}
