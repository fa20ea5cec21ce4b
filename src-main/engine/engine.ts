import { setMaxListeners } from "node:events";
import fs from "node:fs";
import path from "node:path";
import {
  type CallName,
  type CallOptions,
  type Client,
  contract,
  type InputOf,
  type OutputOf,
  type RequestOf,
} from "../../src-shared/contract/index.ts";
import { parseRequest } from "../../src-shared/contract/parse-request.ts";
import { FootnoteError, fromFailure, toFailure } from "../../src-shared/errors.ts";
import { openAccess } from "./access/index.ts";
import type { Access, Connections } from "./access/types.ts";
import { CellStore } from "./answer/extract/cell-store.ts";
import { openAnswers } from "./answer/index.ts";
import { Comparer } from "./compare/comparer.ts";
import { compareHandlers } from "./compare/handlers.ts";
import { openErasing } from "./erase/index.ts";
import { openEvaluations } from "./evaluate/index.ts";
import { GridStore } from "./grids/grid-store.ts";
import { gridTables, openGrids } from "./grids/index.ts";
import type { Handler, Handlers } from "./handlers.ts";
import { openLibraries } from "./library/index.ts";
import { openModels } from "./models/index.ts";
import { overviewHandlers } from "./overview/index.ts";
import { ocrHandlers } from "./read/ocr-handlers.ts";
import { CategoryStore } from "./relations/ledger/category-store.ts";
import { categoryHandlers } from "./relations/ledger/handlers.ts";
import { sampleHandlers } from "./samples/handlers.ts";
import { openSearch } from "./search/index.ts";
import type { Services } from "./services.ts";
import { settingsHandlers } from "./settings/handlers.ts";
import { SettingsStore } from "./settings/settings-store.ts";
import { Copies } from "./storage/copies.ts";
import { DATABASE_FILE, openDatabase } from "./storage/database.ts";
import { noteClosed, prepareDatabase } from "./storage/start-up.ts";
import { Changes } from "./support/changes.ts";
import { Cores } from "./support/cores.ts";
import type { Folders } from "./support/folders.ts";
import { errorFields, openLog } from "./support/log.ts";
import { checkProcessor } from "./support/processor.ts";
import { RightOfWay } from "./support/right-of-way.ts";
import { tableHandlers } from "./tables/handlers.ts";
import { Tables } from "./tables/tables.ts";

export interface EngineOptions {
  folders: Folders;
  /** Catch up with the disk at the start and watch it from then on. A command that ends soon does not. */
  watch: boolean;
  /** What the host knows of its own API and command line. */
  connections?: () => Connections;
}

export interface Engine extends Client {
  access: Access;
  /** Stops the calls that are running, waits for them, and ends every child process. */
  close(): Promise<void>;
}

export function openServices(folders: Folders): Services {
  fs.mkdirSync(folders.home, { recursive: true, mode: 0o700 });
  const database = openDatabase(path.join(folders.home, DATABASE_FILE));
  fs.chmodSync(folders.home, 0o700);
  const changes = new Changes();
  const settings = new SettingsStore(database, changes);
  const log = openLog(path.join(folders.home, "logs"));
  const copies = new Copies(folders.home, database, log);
  return { folders, database, copies, settings, changes, cores: new Cores(), log };
}

/** The caller must own the data folder: see `openFootnote`. */
export async function openEngine({ folders, watch, connections }: EngineOptions): Promise<Engine> {
  checkProcessor();
  await prepareDatabase(folders.home);
  const services = openServices(folders);
  const models = openModels(services);
  const libraries = await openLibraries(services, models, { watch });
  const search = openSearch(services, models, libraries);
  const gridMeans = { grids: new GridStore(services.database), cells: new CellStore(services.database), models };
  const tables = new Tables(
    services.log,
    gridTables(gridMeans),
    new CategoryStore(services.database, services.changes),
  );
  const comparer = new Comparer(services.log);
  const rightOfWay = new RightOfWay();
  const answers = openAnswers(
    services,
    libraries,
    { models, search, tables, comparer, cells: gridMeans.cells },
    rightOfWay,
  );
  const grids = openGrids(services, libraries, { ...gridMeans, search, tables, rightOfWay }, { watch });
  const access = openAccess(services, libraries, connections);
  const evaluations = openEvaluations(services, models, libraries, search, answers);
  const erasing = openErasing(services, libraries, answers);
  const handlers: Handlers = {
    ...settingsHandlers(services),
    ...ocrHandlers(services),
    ...models.handlers,
    ...libraries.handlers,
    ...sampleHandlers(libraries),
    ...search.handlers,
    ...overviewHandlers(libraries, search),
    ...tableHandlers(libraries, tables),
    ...categoryHandlers(libraries, tables),
    ...compareHandlers(libraries, search, comparer),
    ...answers.handlers,
    ...grids.handlers,
    ...evaluations.handlers,
    ...erasing.handlers,
    ...access.handlers,
  };
  const running = new Map<Promise<unknown>, AbortController>();
  let closed: Promise<void> | undefined;

  async function call<Name extends CallName>(
    name: Name,
    input: InputOf<Name>,
    { signal, onEvent }: CallOptions<Name> = {},
  ): Promise<OutputOf<Name>> {
    if (closed) throw new FootnoteError("cancelled", "Footnote is closing.");
    if (signal?.aborted) throw new FootnoteError("cancelled", "Stopped.");
    const request = parseRequest(contract[name].input, input) as RequestOf<Name>;
    const controller = new AbortController();
    setMaxListeners(0, controller.signal);
    const abort = (): void => controller.abort();
    signal?.addEventListener("abort", abort);
    const handler: Handler<Name> = handlers[name];
    const reply = (async () => handler(request, { signal: controller.signal, emit: (event) => onEvent?.(event) }))();
    running.set(reply, controller);
    try {
      return await reply;
    } catch (error) {
      const failure = toFailure(error);
      if (failure.code === "internal") services.log.warn("call-failed", { name, ...errorFields(error) });
      throw error instanceof FootnoteError ? error : Object.assign(fromFailure(failure), { cause: error });
    } finally {
      running.delete(reply);
      signal?.removeEventListener("abort", abort);
    }
  }

  async function shutDown(): Promise<void> {
    for (const controller of running.values()) controller.abort();
    await Promise.allSettled(running.keys());
    await erasing.close();
    await evaluations.close();
    await grids.close();
    await tables.close();
    await libraries.close();
    await models.close();
    await services.copies.close();
    services.database.close();
    if (!services.copies.sawDamage) noteClosed(folders.home);
  }

  return {
    call,
    access,
    close: () => {
      closed ??= shutDown();
      return closed;
    },
  };
}
