import fs from "node:fs";
import net from "node:net";
import type { CallOptions, Client } from "../../src-shared/contract/index.ts";
import { FootnoteError, fromFailure } from "../../src-shared/errors.ts";
import { type Address, addressFile, type FromOwner, receive, send } from "./channel.ts";

const WELCOME_MS = 10_000;

export class OwnerGone extends FootnoteError {
  /** Whether the call may have had an effect. */
  readonly begun: boolean;

  constructor(begun: boolean) {
    super("crashed", "The Footnote process that was doing this has ended. Try again.");
    this.begun = begun;
  }
}

/** The engine of another process. Its calls reject with `OwnerGone` when that process ends. */
export interface Attachment extends Client {
  close(): Promise<void>;
}

interface Waiting {
  resolve(value: unknown): void;
  reject(error: Error): void;
  onEvent: CallOptions["onEvent"];
}

function readAddress(home: string): Address | undefined {
  try {
    return JSON.parse(fs.readFileSync(addressFile(home), "utf8"));
  } catch {
    // An owner that is starting has not written it yet.
    return undefined;
  }
}

/** Gives nothing while no owner answers. `onGone` is called before the calls that were cut off reject. */
export async function attach(home: string, onGone: () => void): Promise<Attachment | undefined> {
  const address = readAddress(home);
  if (!address) return undefined;
  const socket = net.connect(address.socket);
  const waiting = new Map<number, Waiting>();
  let lastId = 0;
  let gone = false;

  const welcomed = await new Promise<boolean>((resolve) => {
    const timer = setTimeout(() => socket.destroy(), WELCOME_MS);
    let attached = false;
    let begun: number[] | undefined;
    receive<FromOwner>(socket, (message) => {
      if (message.kind === "welcome") {
        clearTimeout(timer);
        attached = true;
        resolve(true);
      } else if (message.kind === "goodbye") begun = message.begun;
      else if (message.kind === "event") waiting.get(message.id)?.onEvent?.(message.event as never);
      else if (message.kind === "reply") waiting.get(message.id)?.resolve(message.value);
      else waiting.get(message.id)?.reject(fromFailure(message.failure));
    });
    socket.on("close", () => {
      clearTimeout(timer);
      gone = true;
      resolve(false);
      if (attached) onGone();
      for (const [id, call] of waiting) call.reject(new OwnerGone(begun?.includes(id) ?? true));
    });
    send(socket, { kind: "hello", secret: address.secret });
  });
  if (!welcomed) return undefined;

  return {
    async call(name, input, { signal, onEvent } = {}) {
      if (signal?.aborted) throw new FootnoteError("cancelled", "Stopped.");
      if (gone) throw new OwnerGone(false);
      const id = ++lastId;
      const cancel = (): void => send(socket, { kind: "cancel", id });
      signal?.addEventListener("abort", cancel);
      try {
        return await new Promise<never>((resolve, reject) => {
          waiting.set(id, { resolve, reject, onEvent } as Waiting);
          send(socket, { kind: "call", id, name, input });
        });
      } finally {
        waiting.delete(id);
        signal?.removeEventListener("abort", cancel);
      }
    },
    close: async () => void socket.destroy(),
  };
}
