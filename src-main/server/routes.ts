import type { Client } from "../../src-shared/contract/index.ts";
import { VERSION } from "../session/version.ts";
import { contractRoutes } from "./contract-routes.ts";
import { openAiRoutes } from "./openai/routes.ts";
import { sendJson } from "./replies.ts";
import type { Routes } from "./route.ts";

/** Every route. None is reached without a token. */
export function allRoutes(engine: Client): Routes {
  return {
    ...contractRoutes(),
    ...openAiRoutes,
    "GET /health": async ({ response }) => sendJson(response, 200, { status: "ok", version: VERSION }),
    "GET /openapi.json": async ({ response, request }) => {
      const { openApiDocument } = await import("./reference/openapi.ts");
      sendJson(response, 200, { ...openApiDocument(), servers: [{ url: `http://${request.headers.host}` }] });
    },
    "POST /mcp": async (context) => (await import("./mcp/over-http.ts")).serveMcpRequest(engine, context),
  };
}
