import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import http from "node:http";
import path from "node:path";
import readline from "node:readline";
import { Client as McpClient, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { onTestFinished } from "vitest";
import { type ServerOptions, startServer } from "../../../src-main/server/start-server.ts";
import type { Client } from "../../../src-shared/contract/index.ts";
import { createHttpClient } from "../../../src-shared/http-client.ts";
import { ROOT, TEST_MODELS } from "../../support/assets.ts";

export const CLI = path.join(ROOT, "src-main/cli/main.ts");
export const OWNER_TOKEN = "the-owner's-token";
export const SOON = { timeout: 30_000 };

export const LEASE =
  "# Lease\n\nThe tenant must give sixty days of notice before moving out. The rent is 900 euros a month.";
export const NOTICE_QUESTION = "How many days of notice must the tenant give?";

export function environment(home: string) {
  return { ...process.env, FOOTNOTE_HOME: home, FOOTNOTE_MODELS: TEST_MODELS } as Record<string, string>;
}

export function startCli(home: string, args: string[], cwd?: string) {
  const child = spawn(process.execPath, [CLI, ...args], { env: environment(home), cwd });
  onTestFinished(() => stop(child));
  return child;
}

export async function stop(child: ChildProcess, signal: NodeJS.Signals = "SIGTERM") {
  if (child.exitCode === null && child.signalCode === null)
    await Promise.all([once(child, "exit"), child.kill(signal)]);
}

export async function runCli(home: string, args: string[], { cwd, stdin }: { cwd?: string; stdin?: string } = {}) {
  const child = startCli(home, args, cwd);
  child.stdin.end(stdin);
  const collect = async (stream) => Buffer.concat(await stream.toArray()).toString();
  const [stdout, stderr, [code]] = await Promise.all([
    collect(child.stdout),
    collect(child.stderr),
    once(child, "close"),
  ]);
  return { stdout, stderr, code };
}

/** `footnote serve`, in a process of its own. */
export async function startServeCommand(home: string, ...args: string[]) {
  const child = startCli(home, ["serve", "--port", "0", "--json", ...args]);
  for await (const line of readline.createInterface(child.stdout)) return { child, ...JSON.parse(line) };
  throw new Error("serve printed nothing");
}

/** A server that lasts until the test ends. */
export async function serve(engine: Client, options: Partial<ServerOptions> = {}) {
  const server = await startServer(engine, { port: 0, ownerToken: OWNER_TOKEN, ...options });
  onTestFinished(() => server.close());
  const { url } = server;
  return { ...server, clientFor: (token = OWNER_TOKEN) => createHttpClient({ url, token }) };
}

/** Unlike `fetch`, this sends any `Host`, and the path as it is written. */
export async function request(
  url: string,
  route: string,
  { token = OWNER_TOKEN, headers = {}, body = undefined as unknown } = {},
) {
  const [method, path] = route.split(" ");
  const sent = http.request(url, {
    method,
    path,
    headers: { ...(token && { authorization: `Bearer ${token}` }), ...headers },
  });
  sent.end(method === "GET" || body === undefined ? undefined : typeof body === "string" ? body : JSON.stringify(body));
  const [response] = await once(sent, "response");
  const text = Buffer.concat(await response.toArray()).toString();
  const json = response.headers["content-type"]?.includes("json") ? JSON.parse(text) : undefined;
  return { status: response.statusCode, headers: response.headers, text, json };
}

export function post(
  url: string,
  route: string,
  body: object,
  { token = OWNER_TOKEN, signal = undefined as AbortSignal | undefined } = {},
) {
  return fetch(url + route, {
    method: "POST",
    headers: { authorization: `Bearer ${token}` },
    body: JSON.stringify(body),
    signal,
  });
}

/** The real engine, but each question waits until it is let go or stopped: a model as slow as a test needs. */
export function withSlowAnswers(engine: Client) {
  const begun: { question: string; signal: AbortSignal; release(): void }[] = [];
  const call = async (name, input, options) => {
    if (name === "ask") {
      await new Promise<void>((release) => {
        begun.push({ question: input.question, signal: options.signal, release });
        options.signal.addEventListener("abort", () => release());
      });
    }
    return engine.call(name, input, options);
  };
  return { call, begun } as Client & { begun: typeof begun };
}

export async function connectMcp(transport, options = {}) {
  const client = new McpClient({ name: "test", version: "1" }, options);
  await client.connect(transport);
  onTestFinished(() => client.close());
  return client;
}

export function connectOverHttp(url: string, token = OWNER_TOKEN, options = {}) {
  const requestInit = { headers: { authorization: `Bearer ${token}` } };
  return connectMcp(new StreamableHTTPClientTransport(new URL("/mcp", url), { requestInit }), options);
}
