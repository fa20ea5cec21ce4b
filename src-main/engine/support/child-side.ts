import { type Failure, toFailure } from "../../../src-shared/errors.ts";

export interface MethodContext {
  signal: AbortSignal;
  /** Reports to the caller, which also shows that the method is still alive. */
  emit(event: unknown): void;
}

export type Methods<Api> = Record<keyof Api, (input: never, context: MethodContext) => unknown>;

export type ToChild = { id: number } & ({ method: string; input: unknown } | { cancel: true });
export type FromChild = { id: number } & ({ event: unknown } | { value: unknown } | { error: Failure });

/** Answers a `Child`'s requests, from inside its process. */
export function serveParent<Api extends Methods<Api>>(methods: Api): void {
  const running = new Map<number, AbortController>();
  const send = (message: FromChild): void => void process.send?.(message, undefined, {}, () => {});

  process.on("message", async (message: ToChild) => {
    const { id } = message;
    if ("cancel" in message) return running.get(id)?.abort();
    const controller = new AbortController();
    running.set(id, controller);
    try {
      const context: MethodContext = { signal: controller.signal, emit: (event) => send({ id, event }) };
      send({ id, value: await methods[message.method as keyof Api](message.input as never, context) });
    } catch (error) {
      send({ id, error: toFailure(error) });
    } finally {
      running.delete(id);
    }
  });
  // An orphan must not wait for native threads, or go on writing beside the next owner.
  process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
  // These reach the whole process group. The parent decides when a child ends, or it would blame the file being read.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => {});
}
