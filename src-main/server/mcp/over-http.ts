import { toNodeHandler } from "@modelcontextprotocol/node";
import { createMcpHandler } from "@modelcontextprotocol/server";
import type { Client } from "../../../src-shared/contract/index.ts";
import { readJson } from "../bodies.ts";
import type { RouteContext } from "../route.ts";
import { createMcpServer } from "./mcp-server.ts";

/** Each request gets a server of its own, which reaches only as far as its token. No session is kept. */
export async function serveMcpRequest(engine: Client, context: RouteContext): Promise<void> {
  const { request, response, client, rights, limits, signal } = context;
  const body = await readJson(request, limits.bodyBytes);
  const mayAdd = async (): Promise<boolean> => !rights.readOnly && (await engine.call("settings.get", {})).mcpCanAdd;
  const handler = createMcpHandler(() => createMcpServer(client, mayAdd), { keepAliveMs: limits.heartbeatMs });
  // Ends a subscription when its token is revoked.
  signal.addEventListener("abort", () => void handler.close());
  await toNodeHandler(handler)(request, response, body);
}
