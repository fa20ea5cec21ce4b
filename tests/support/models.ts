import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { onTestFinished } from "vitest";
import { openModels, type Surroundings } from "../../src-main/engine/models/index.ts";
import { SettingsStore } from "../../src-main/engine/settings/settings-store.ts";
import { DATABASE_FILE, openDatabase } from "../../src-main/engine/storage/database.ts";
import { Changes } from "../../src-main/engine/support/changes.ts";
import { Cores } from "../../src-main/engine/support/cores.ts";
import { openLog } from "../../src-main/engine/support/log.ts";
import { scratchFolder } from "./folders.ts";

type Options = Surroundings & { home?: string; cores?: number };

/** The models part alone, on a data folder of its own. The caller closes it. */
export function openTestModels({ home = scratchFolder(), cores = 1, ...surroundings }: Options = {}) {
  const database = openDatabase(path.join(home, DATABASE_FILE));
  const changes = new Changes();
  const services = {
    folders: { home, models: path.join(home, "models") },
    database,
    changes,
    settings: new SettingsStore(database, changes),
    cores: new Cores(cores),
    log: openLog(path.join(home, "logs")),
  };
  const models = openModels(services, surroundings);
  type Calls = typeof models.handlers;
  const call = async <Name extends keyof Calls>(
    name: Name,
    input: Parameters<Calls[Name]>[0],
    context: Partial<Parameters<Calls[Name]>[1]> = {},
  ) => {
    const whole = { signal: new AbortController().signal, emit: () => {}, ...context };
    return (await models.handlers[name](input as never, whole as never)) as Awaited<ReturnType<Calls[Name]>>;
  };
  const chat = () => {
    const model = models.chatModel();
    if (!model) throw new Error("No chat model is chosen.");
    return model;
  };
  return { ...services, home, models, call, chat, close: () => models.close() };
}

/** As `openTestModels`, closed when the test ends. */
export function modelsForTest(options: Options = {}) {
  const opened = openTestModels(options);
  onTestFinished(opened.close);
  return opened;
}

/** A server on the loopback address until the test ends. Returns its URL. */
export async function serveLocally(handler: http.RequestListener) {
  const server = http.createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

export function question(text: string, more = {}) {
  const turns = [{ role: "user" as const, text }];
  return { system: "Answer briefly.", turns, maxTokens: 12, temperature: 0, thinking: false, ...more };
}
