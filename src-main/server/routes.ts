import { VERSION } from "../session/version.ts";
import { contractRoutes } from "./contract-routes.ts";
import { sendJson } from "./replies.ts";
import type { Routes } from "./route.ts";

/** Every route. None is reached without a token. */
export function allRoutes(): Routes {
  return {
    ...contractRoutes(),
    "GET /health": async ({ response }) => sendJson(response, 200, { status: "ok", version: VERSION }),
  };
}
