import { randomUUID } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type CallName, type Client, isCallName } from "../../src-shared/contract/index.ts";
import { FootnoteError, isDiskFull, toFailure } from "../../src-shared/errors.ts";
import { isSameSecret, newSecret } from "../engine/access/secrets.ts";
import { type Address, addressFile, isRepeatable, receive, send, type ToOwner } from "./channel.ts";

/** macOS allows 103 bytes and Linux 107. A longer path would be cut short in silence. */
const MAX_SOCKET_PATH_BYTES = 100;
const GOODBYE_MS = 1000;

type RunningCalls = Map<number, { name: CallName; controller: AbortController }>;

export interface Sharing {
  /** Serves on for up to `patienceMs`, while calls are running that could not be made again. */
  close(patienceMs: number): Promise<void>;
}

/** Listens in the data folder where it can, and otherwise in a private folder. Returns the way to remove that. */
async function listen(server: net.Server, home: string): Promise<{ socket: string; tidy?(): void }> {
  const listenAt = async (socket: string): Promise<string> => {
    await once(server.listen(socket), "listening");
    return socket;
  };
  if (process.platform === "win32") return { socket: await listenAt(`\\\\.\\pipe\\footnote-${randomUUID()}`) };
  const atHome = path.join(home, "owner.sock");
  if (Buffer.byteLength(atHome) <= MAX_SOCKET_PATH_BYTES) {
    fs.rmSync(atHome, { force: true });
    // Some file systems, such as exFAT and network shares, hold no sockets.
    const socket = await listenAt(atHome).catch(() => undefined);
    if (socket) return { socket };
  }
  const parent = Buffer.byteLength(os.tmpdir()) < MAX_SOCKET_PATH_BYTES - 30 ? os.tmpdir() : "/tmp";
  const folder = fs.mkdtempSync(path.join(parent, "footnote-"));
  return {
    socket: await listenAt(path.join(folder, "owner.sock")),
    tidy: () => fs.rmSync(folder, { recursive: true, force: true }),
  };
}

function serveGuest(engine: Client, socket: net.Socket, secret: string, running: RunningCalls): void {
  let welcomed = false;

  async function answer(id: number, name: string, input: unknown): Promise<void> {
    try {
      if (!isCallName(name)) {
        throw new FootnoteError("conflict", "Another version of Footnote has the data folder. Quit it and try again.");
      }
      const controller = new AbortController();
      running.set(id, { name, controller });
      const value = await engine.call(name, input as never, {
        signal: controller.signal,
        onEvent: (event) => send(socket, { kind: "event", id, event }),
      });
      send(socket, { kind: "reply", id, value });
    } catch (error) {
      send(socket, { kind: "failure", id, failure: toFailure(error) });
    } finally {
      running.delete(id);
    }
  }

  receive<ToOwner>(socket, (message) => {
    if (!socket.writable) return;
    if (!welcomed) {
      welcomed = message.kind === "hello" && isSameSecret(String(message.secret), secret);
      if (welcomed) send(socket, { kind: "welcome" });
      else socket.destroy();
    } else if (message.kind === "call") void answer(message.id, message.name, message.input);
    else if (message.kind === "cancel") running.get(message.id)?.controller.abort();
  });
  socket.on("close", () => {
    for (const { controller } of running.values()) controller.abort();
  });
}

/** Lets the user's other processes call the engine. The caller holds the folder's lock. */
export async function shareEngine(engine: Client, home: string): Promise<Sharing> {
  const secret = newSecret();
  const guests = new Map<net.Socket, RunningCalls>();
  const server = net.createServer((socket) => {
    const running: RunningCalls = new Map();
    guests.set(socket, running);
    socket.on("close", () => guests.delete(socket));
    serveGuest(engine, socket, secret, running);
  });
  const { socket, tidy } = await listen(server, home);
  const isNeeded = (): boolean =>
    [...guests.values()].some((running) => [...running.values()].some(({ name }) => !isRepeatable(name)));

  async function close(patienceMs: number): Promise<void> {
    const deadline = performance.now() + patienceMs;
    while (isNeeded() && performance.now() < deadline) await sleep(20);
    const closed = once(server.close(), "close");
    for (const [guest, running] of guests) {
      send(guest, { kind: "goodbye", begun: [...running.keys()] });
      guest.end();
      setTimeout(() => guest.destroy(), GOODBYE_MS).unref();
    }
    await closed;
    fs.rmSync(addressFile(home), { force: true });
    tidy?.();
  }

  try {
    fs.writeFileSync(addressFile(home), JSON.stringify({ socket, secret } satisfies Address), { mode: 0o600 });
  } catch (error) {
    // On a full disk this process works alone, and any other waits for it.
    if (isDiskFull(error)) return { close };
    await close(0);
    throw error;
  }
  return { close };
}
