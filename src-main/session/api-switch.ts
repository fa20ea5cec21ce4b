import type { Client } from "../../src-shared/contract/index.ts";
import { toFailure } from "../../src-shared/errors.ts";
import type { Connections } from "../engine/access/types.ts";
import type { Server } from "../server/start-server.ts";

type ApiState = Pick<Connections, "url" | "obstacle">;

export interface ApiSwitch {
  /** Brings the API in line with the settings first. */
  state(): Promise<ApiState>;
  close(): Promise<void>;
}

/** Starts, moves and stops the local API as the settings change. */
export function followApiSettings(client: Client): ApiSwitch {
  const closing = new AbortController();
  let running: { server: Server; port: number } | undefined;
  let latest: Promise<ApiState> = Promise.resolve({});

  async function apply(): Promise<ApiState> {
    const settings = closing.signal.aborted ? undefined : await client.call("settings.get", {});
    const port = settings?.apiEnabled ? settings.apiPort : undefined;
    if (running && running.port !== port) {
      await running.server.close();
      running = undefined;
    }
    if (!running && port !== undefined) {
      const { startServer } = await import("../server/start-server.ts");
      running = { server: await startServer(client, { port }), port };
    }
    return { url: running?.server.url };
  }

  function state(): Promise<ApiState> {
    latest = latest.then(apply).catch((error: unknown) => ({ obstacle: toFailure(error).message }));
    return latest;
  }

  client
    .call("watch", {}, { signal: closing.signal, onEvent: ({ topic }) => void (topic === "settings" && state()) })
    // It fails only with the engine, and then `state` says why.
    .catch(() => {});
  void state();

  return {
    state,
    close: async () => {
      closing.abort();
      await state();
    },
  };
}
