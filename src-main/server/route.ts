import type { IncomingMessage, ServerResponse } from "node:http";
import type { Visit } from "./gate.ts";
import type { Limits } from "./limits.ts";

export interface RouteContext extends Visit {
  request: IncomingMessage;
  response: ServerResponse;
  url: URL;
  limits: Limits;
}

export type Route = (context: RouteContext) => Promise<void>;

/** By method and path: "POST /v1/search". The last part of a path may be `{id}`. */
export type Routes = Record<string, Route>;
