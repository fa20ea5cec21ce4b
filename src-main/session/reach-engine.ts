import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { CallName, CallOptions, Client, InputOf, OutputOf } from "../../src-shared/contract/index.ts";
import { Change } from "../../src-shared/contract/settings.ts";
import { FootnoteError } from "../../src-shared/errors.ts";
import type { EngineOptions } from "../engine/engine.ts";
import { attach, OwnerGone } from "./attach.ts";
import { addressFile, isRepeatable } from "./channel.ts";
import { type FolderLock, tryLock } from "./folder-lock.ts";
import { shareEngine } from "./share-engine.ts";

const WAIT_FOR_OWNER_MS = 60_000;
const PATIENCE_MS = { hurried: 5000, unhurried: 120_000 };

export interface Footnote extends Client {
  /** An owner first lets other processes' answers and writes finish, but only briefly if it is in a `hurry`. */
  close(options?: { hurry: boolean }): Promise<void>;
}

async function own(lock: FolderLock, options: EngineOptions): Promise<Footnote> {
  let engine: Footnote | undefined;
  const letGo = async (): Promise<void> => {
    try {
      await engine?.close();
    } finally {
      lock.release();
    }
  };
  try {
    fs.rmSync(addressFile(options.folders.home), { force: true });
    // A process that only attaches never loads the engine.
    const { openEngine } = await import("../engine/engine.ts");
    engine = await openEngine(options);
    const sharing = await shareEngine(engine, options.folders.home);
    return {
      call: engine.call,
      // What watches the disk runs until its user quits it, and that user is waiting.
      close: ({ hurry } = { hurry: options.watch }) =>
        sharing.close(PATIENCE_MS[hurry ? "hurried" : "unhurried"]).finally(letGo),
    };
  } catch (error) {
    await letGo();
    throw error;
  }
}

async function ownOrAttach(options: EngineOptions, onOwnerGone: () => void): Promise<Footnote> {
  const { home } = options.folders;
  const deadline = performance.now() + WAIT_FOR_OWNER_MS;
  while (performance.now() < deadline) {
    const lock = tryLock(home);
    const footnote = lock ? await own(lock, options) : await attach(home, onOwnerGone);
    if (footnote) return footnote;
    // Two processes that ask for the lock in step could each keep the other from it.
    await sleep(20 + Math.random() * 40);
  }
  throw new FootnoteError("busy", `Another Footnote process has ${home} and does not answer. Quit it and try again.`);
}

/** The engine of a data folder, in this process or in the one that owns it, through any change of owner. */
export async function reachEngine(options: EngineOptions): Promise<Footnote> {
  let current: Promise<Footnote> | undefined;
  let closed: Promise<void> | undefined;

  function reach(): Promise<Footnote> {
    current ??= ownOrAttach(options, onOwnerGone).catch((error: unknown) => {
      current = undefined;
      throw error;
    });
    return current;
  }

  function onOwnerGone(): void {
    current = undefined;
    // Somebody has to go on watching the disk. If this fails, the next call tries again and reports why.
    if (options.watch && !closed) reach().catch(() => {});
  }

  async function call<Name extends CallName>(
    name: Name,
    input: InputOf<Name>,
    { signal, onEvent }: CallOptions<Name> = {},
  ): Promise<OutputOf<Name>> {
    let heard = false;
    const hear: typeof onEvent = (event) => {
      heard = true;
      onEvent?.(event);
    };
    for (let again = false; ; again = true) {
      if (closed) throw new FootnoteError("cancelled", "Footnote is closing.");
      const engine = await reach();
      if (again && name === "watch") {
        for (const topic of Change.shape.topic.options) hear({ type: "change", topic } as never);
      }
      try {
        return await engine.call(name, input, { signal, onEvent: hear });
      } catch (error) {
        if (!(error instanceof OwnerGone)) throw error;
        const canRepeat = !error.begun || isRepeatable(name) || (name === "ask" && !heard);
        if (!canRepeat) throw error;
      }
    }
  }

  await reach();
  return {
    call,
    close: (how) => {
      closed ??= Promise.resolve(current).then(
        (engine) => engine?.close(how),
        () => {},
      );
      return closed;
    },
  };
}
