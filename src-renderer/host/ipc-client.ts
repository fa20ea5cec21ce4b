import type { CallName, CallOptions, Client, EventOf, InputOf, OutputOf } from "../../src-shared/contract/index.ts";
import type { DesktopBridge, Reply } from "../../src-shared/desktop-bridge.ts";

/** Throws an error shaped like `FootnoteError`, whose own module would bring zod into the start-up. */
export function unwrap(reply: Reply): unknown {
  if ("error" in reply) throw Object.assign(new Error(reply.error.message), { code: reply.error.code });
  return reply.value;
}

export function createIpcClient(bridge: DesktopBridge<File>): Client {
  let lastId = 0;
  return {
    async call<Name extends CallName>(
      name: Name,
      input: InputOf<Name>,
      { signal, onEvent }: CallOptions<Name> = {},
    ): Promise<OutputOf<Name>> {
      signal?.throwIfAborted();
      const id = ++lastId;
      const cancel = (): void => bridge.cancel(id);
      signal?.addEventListener("abort", cancel);
      try {
        const reply = await bridge.call(id, name, input, (event) => onEvent?.(event as EventOf<Name>));
        return unwrap(reply) as OutputOf<Name>;
      } finally {
        signal?.removeEventListener("abort", cancel);
      }
    },
  };
}
