import { once, setMaxListeners } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CONTENT_SECURITY_POLICY } from "../../src-shared/content-security-policy.ts";
import type { Client } from "../../src-shared/contract/index.ts";
import { FootnoteError } from "../../src-shared/errors.ts";
import { newSecret } from "../engine/access/secrets.ts";
import { PACKAGE_ROOT } from "../engine/support/folders.ts";
import { Gate } from "./gate.ts";
import { LIMITS, type Limits } from "./limits.ts";
import { findPublicFile } from "./public-files.ts";
import { sendBody, sendFailure } from "./replies.ts";
import type { Route, RouteContext, Routes } from "./route.ts";
import { allRoutes } from "./routes.ts";
import { requireSameOrigin } from "./same-origin.ts";

const LAST_WORDS_MS = 1000;

const EVERY_REPLY = new Map([
  ["content-security-policy", CONTENT_SECURITY_POLICY],
  ["cross-origin-resource-policy", "same-origin"],
  ["x-content-type-options", "nosniff"],
  ["referrer-policy", "no-referrer"],
  ["cache-control", "no-store"],
]);

export interface ServerOptions {
  /** 0 picks a free one. */
  port: number;
  /** A token with every right, which lasts as long as this server. */
  ownerToken?: string;
  limits?: Partial<Limits>;
  interfaceFolder?: string;
}

export interface Server {
  url: string;
  /** A link that redirects to `target` the first time that it is opened, and never again. */
  oneTimeLink(target: string): string;
  close(): Promise<void>;
}

async function dispatch(routes: Routes, context: RouteContext): Promise<void> {
  const { request, response, url } = context;
  const paths = [url.pathname, url.pathname.replace(/[^/]+$/, "{id}")];
  const routeFor = (method = ""): Route | undefined => paths.map((path) => routes[`${method} ${path}`]).find(Boolean);
  const route = routeFor(request.method);
  if (route) return route(context);
  const methods = ["GET", "POST"].filter(routeFor);
  if (methods.length === 0) throw new FootnoteError("not-found", "There is no such route. /docs lists them all.");
  response.setHeader("allow", methods.join(", "));
  sendFailure(response, new FootnoteError("invalid", `Use ${methods.join(" or ")} on this route.`), 405);
}

async function listen(server: http.Server, port: number): Promise<string> {
  try {
    await once(server.listen(port, "127.0.0.1"), "listening");
  } catch (error) {
    const why = (error as NodeJS.ErrnoException).code === "EADDRINUSE" ? "is in use" : "can't be opened";
    throw new FootnoteError("conflict", `Port ${port} ${why}. Choose another.`, { cause: error });
  }
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** Serves the API and the interface on the loopback address. */
export async function startServer(engine: Client, options: ServerOptions): Promise<Server> {
  const { interfaceFolder = path.join(PACKAGE_ROOT, "dist", "renderer") } = options;
  const limits = { ...LIMITS, ...options.limits };
  const call: Client["call"] = async (name, input, callOptions) => {
    const output = await engine.call(name, input, callOptions);
    return name === "connections" ? { ...output, url: address } : output;
  };
  const gate = new Gate({ call }, limits, options.ownerToken);
  const routes = allRoutes(engine);
  const oneTimeLinks = new Map<string, string>();
  const serving = new Map<AbortController, Promise<void>>();

  async function serve(
    request: http.IncomingMessage,
    response: http.ServerResponse,
    stop: AbortController,
  ): Promise<void> {
    response.setHeaders(EVERY_REPLY);
    await requireSameOrigin(request, async () => (await engine.call("settings.get", {})).apiHosts);
    if (!request.url?.startsWith("/")) throw new FootnoteError("invalid", "Ask for a path that starts with a slash.");
    const url = new URL(address + request.url);
    const location = oneTimeLinks.get(url.pathname);
    if (oneTimeLinks.delete(url.pathname)) return void response.writeHead(303, { location }).end();
    const isRead = request.method === "GET" || request.method === "HEAD";
    const file = isRead && (await findPublicFile(interfaceFolder, url.pathname));
    if (file) return sendBody(response, 200, file.type, file.body);
    return gate.admit(request.headers.authorization, stop, (visit) =>
      dispatch(routes, { ...visit, request, response, url, limits }),
    );
  }

  const server = http.createServer({ keepAliveTimeout: 65_000 }, (request, response) => {
    const stop = new AbortController();
    setMaxListeners(0, stop.signal);
    response.on("close", () => response.writableEnded || stop.abort());
    const served = serve(request, response, stop)
      .catch((error: unknown) => sendFailure(response, stop.signal.aborted ? stop.signal.reason : error))
      .finally(() => serving.delete(stop));
    serving.set(stop, served);
  });
  const address = await listen(server, options.port);

  const watching = new AbortController();
  const onEvent = ({ topic }: { topic: string }): void => {
    if (topic === "access" || topic === "libraries") void gate.dismissRevoked();
  };
  // It fails only with the engine, and then every request says why.
  engine.call("watch", {}, { signal: watching.signal, onEvent }).catch(() => {});

  return {
    url: address,
    oneTimeLink(target) {
      const pathname = `/${newSecret()}`;
      oneTimeLinks.set(pathname, target);
      return address + pathname;
    },
    async close() {
      watching.abort();
      const closed = once(server.close(), "close");
      for (const stop of serving.keys()) stop.abort(new FootnoteError("cancelled", "The server is closing."));
      await Promise.race([Promise.all(serving.values()), sleep(LAST_WORDS_MS, undefined, { ref: false })]);
      server.closeAllConnections();
      await closed;
    },
  };
}
