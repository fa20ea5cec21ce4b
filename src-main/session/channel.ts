import type { Socket } from "node:net";
import path from "node:path";
import { type CallName, contract } from "../../src-shared/contract/index.ts";
import type { Failure } from "../../src-shared/errors.ts";

/** What the owner leaves in the data folder, so that other processes of the same user can reach it. */
export interface Address {
  /** A Unix socket or a named pipe. */
  socket: string;
  /** Other users can open a named pipe, but can't read the data folder. */
  secret: string;
}

export type ToOwner =
  | { kind: "hello"; secret: string }
  | { kind: "call"; id: number; name: string; input: unknown }
  | { kind: "cancel"; id: number };

export type FromOwner =
  | { kind: "welcome" }
  | { kind: "event"; id: number; event: unknown }
  | { kind: "reply"; id: number; value: unknown }
  | { kind: "failure"; id: number; failure: Failure }
  /** The owner's last word. A call that has no reply and is not in `begun` had no effect. */
  | { kind: "goodbye"; begun: number[] };

export function addressFile(home: string): string {
  return path.join(home, "owner.json");
}

const IDEMPOTENT: ReadonlySet<CallName> = new Set([
  "sync",
  "watch",
  "sources.add",
  "models.download",
  "settings.update",
  "tokens.verify",
]);

/** Whether a call that was cut off can be made again without the caller noticing. An answer can't: it has been streamed. */
export function isRepeatable(name: CallName): boolean {
  const { access, route } = contract[name];
  return name !== "ask" && (access === "read" || route.startsWith("GET") || IDEMPOTENT.has(name));
}

export function send(socket: Socket, message: ToOwner | FromOwner): void {
  if (socket.writable) socket.write(`${JSON.stringify(message)}\n`);
}

/** A line of JSON is a message. Anything else ends the connection. */
export function receive<Message>(socket: Socket, onMessage: (message: Message) => void): void {
  let unfinished = "";
  socket.setEncoding("utf8");
  // "close" follows every error, and is where both sides act.
  socket.on("error", () => {});
  socket.on("data", (chunk: string) => {
    const lines = chunk.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    for (const line of lines) {
      const message = parse(line);
      if (!message) socket.destroy();
      if (!socket.destroyed) onMessage(message as Message);
    }
  });
}

function parse(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}
