import { type CallName, contract } from "../../src-shared/contract/index.ts";
import { type JsonObject, readJsonObject, readUpload } from "./bodies.ts";
import { streamEvents } from "./event-stream.ts";
import { permit } from "./permissions.ts";
import { sendJson } from "./replies.ts";
import type { Route, RouteContext, Routes } from "./route.ts";

async function readInput(name: CallName, { request, url, limits }: RouteContext): Promise<JsonObject> {
  if (request.method === "GET") return Object.fromEntries(url.searchParams);
  const body = await (name === "files.upload"
    ? readUpload(request, limits.uploadBytes)
    : readJsonObject(request, limits.bodyBytes));
  return { library: url.searchParams.get("library") ?? undefined, ...body };
}

function routeFor(name: CallName): Route {
  const { events, status = 200 } = contract[name];
  return async (context) => {
    const { request, response, client, rights, signal } = context;
    permit(rights, name, {});
    const input = await readInput(name, context);
    // `watch` says nothing but events, so without a stream it would only hang.
    const wantsStream =
      input.stream === true || name === "watch" || request.headers.accept?.includes("text/event-stream");
    const run = async (onEvent?: (event: { type: string }) => void): Promise<object> => {
      const output = await client.call(name, input as never, { onEvent });
      signal.throwIfAborted();
      return output;
    };
    if (!events || !wantsStream) return sendJson(response, status, await run());
    return streamEvents(context, async (send) => send(await run(({ type, ...data }) => send(data, type)), "done"));
  };
}

export function contractRoutes(): Routes {
  const names = Object.keys(contract) as CallName[];
  return Object.fromEntries(names.map((name) => [contract[name].route, routeFor(name)]));
}
